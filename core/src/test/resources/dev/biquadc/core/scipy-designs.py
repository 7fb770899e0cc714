"""Prints scipy-designs.csv: python3 scipy-designs.py > scipy-designs.csv

Frequencies are fractions of Nyquist. A row is a design by order, or by mask with SciPy's order.
"""

import itertools

import numpy as np
import scipy
from scipy import signal

FAMILIES = {
    "BUTTERWORTH": ("butter", signal.buttord),
    "CHEBYSHEV1": ("cheby1", signal.cheb1ord),
    "CHEBYSHEV2": ("cheby2", signal.cheb2ord),
    "ELLIPTIC": ("ellip", signal.ellipord),
}
BESSELS = {"PHASE": "bessel_phase", "DELAY": "bessel_delay", "MAGNITUDE": "bessel_mag"}
# Which of four rising edges belong to the pass band, and which to the stop band.
BANDS = {
    "LOWPASS": ([1], [2]),
    "HIGHPASS": ([2], [1]),
    "BANDPASS": ([1, 2], [0, 3]),
    "BANDSTOP": ([0, 3], [1, 2]),
}
random = np.random.default_rng(1)


def short(values):
    return np.array([float(f"{v:.4g}") for v in values])


def draw(band):
    """Pass edges, stop edges, ripple and attenuation."""
    analog = 10 ** random.uniform(-2.5, 0) * np.cumprod(1 + 10 ** random.uniform(-0.8, 0.5, 4))
    edges = short(2 / np.pi * np.arctan(analog))
    levels = short([10 ** random.uniform(-2, 0.5), random.uniform(15, 110)])
    return edges[BANDS[band][0]], edges[BANDS[band][1]], *levels


def text(values):
    return " ".join(f"{v:.4g}" for v in values)


def probes(zpk, edges):
    """The response at the edges, and close beside them, where it changes fastest."""
    at = short(sorted(f * scale for f in edges for scale in (0.7, 1)) + [0.999])
    _, response = signal.freqz_zpk(*zpk, at, fs=2)
    return " ".join(f"{f:.4g} {h.real:.11g} {h.imag:.11g}" for f, h in zip(at, response))


def row(band, family, norm, order, edges, stop, ripple, attenuation, response):
    print(band, family, norm, order, text(edges), text(stop), ripple, attenuation, response, sep=",")


def design(band, ftype, order, cutoff, ripple, attenuation):
    return signal.iirfilter(
        order, np.squeeze(cutoff), ripple, attenuation, band.lower(), ftype=ftype, output="zpk"
    )


print(f"# SciPy {scipy.__version__}")
print("# type, family, norm, order, cutoff or pass edges, stop edges, ripple, attenuation,")
print("# then the frequency and the real and imaginary part of each probe")
for band in BANDS:
    kinds = [(family, "", ftype) for family, (ftype, _) in FAMILIES.items()]
    kinds += [("BESSEL", norm, ftype) for norm, ftype in BESSELS.items()]
    for (family, norm, ftype), order in itertools.product(kinds, [*range(1, 11), 13, 16, 24, 40]):
        if family == "ELLIPTIC" and order > 13:
            continue  # at these levels the poles are too near the circle for a probe at the edge
        cutoff, _, ripple, attenuation = draw(band)
        zpk = design(band, ftype, order, cutoff, ripple, attenuation)
        row(band, family, norm, order, cutoff, [], ripple, attenuation, probes(zpk, cutoff))
    for (family, (ftype, least_order)), _ in itertools.product(FAMILIES.items(), range(15)):
        order = np.inf
        while order > 50:
            edges, stop, ripple, attenuation = draw(band)
            order, cutoff = least_order(np.squeeze(edges), np.squeeze(stop), ripple, attenuation)
        zpk = design(band, ftype, order, cutoff, ripple, attenuation)
        # SciPy places a band-stop's edges by a numerical search, so only its order compares.
        response = "" if band == "BANDSTOP" else probes(zpk, [*edges, *stop])
        row(band, family, "", order, edges, stop, ripple, attenuation, response)
