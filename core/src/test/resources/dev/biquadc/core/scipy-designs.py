"""Prints scipy-designs.csv: python3 scipy-designs.py > scipy-designs.csv"""

import numpy as np
import scipy
from scipy import signal

RATE = 1000
PROBES = [3, 45, 101, 170, 260, 480]
FAMILIES = {"BUTTERWORTH": "butter", "CHEBYSHEV1": "cheby1", "CHEBYSHEV2": "cheby2", "ELLIPTIC": "ellip"}
CUTOFFS = {"LOWPASS": [100], "HIGHPASS": [160], "BANDPASS": [90, 180], "BANDSTOP": [4, 470]}

print(f"# SciPy {scipy.__version__} iirfilter at {RATE} Hz, 0.5 dB ripple, 50 dB attenuation")
print("# type, family, order, cutoff, gain, then Hz, real and imaginary part of each probe")
for band, cutoff in CUTOFFS.items():
    for family, ftype in FAMILIES.items():
        for order in (1, 4, 7):
            z, p, k = signal.iirfilter(
                order, np.squeeze(cutoff), 0.5, 50, band.lower(), ftype=ftype, output="zpk", fs=RATE
            )
            _, h = signal.freqz_zpk(z, p, k, np.array(PROBES, float), fs=RATE)
            probes = " ".join(f"{f} {v.real:.12g} {v.imag:.12g}" for f, v in zip(PROBES, h))
            print(band, family, order, " ".join(map(str, cutoff)), f"{k:.12g}", probes, sep=",")
