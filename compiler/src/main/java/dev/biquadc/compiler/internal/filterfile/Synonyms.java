package dev.biquadc.compiler.internal.filterfile;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** The spellings that other tools have for our words. */
final class Synonyms {
  /** Each word, then its other names. Case, hyphens, underscores and spaces never matter. */
  private static final List<String> GROUPS =
      List.of(
          "butterworth butter",
          "chebyshev1 cheby1 cheb1 chebyshevi chebyshevtype1 chebyshevtypei",
          "chebyshev2 cheby2 cheb2 chebyshevii chebyshevtype2 chebyshevtypeii inversechebyshev",
          "elliptic ellip cauer elliptical",
          "bessel besself thomson besselthomson",
          "lowpass low lp lpf",
          "highpass high hp hpf",
          "bandpass band pass bp bpf",
          "bandstop stop bs bsf bandreject bandelimination",
          "peak peaking peakingeq bell",
          "bilinear tustin",
          "impulse impinvar impulseinvariance",
          "magnitude mag",
          "float32 float single",
          "float64 double",
          "sos numpy scipy csv",
          "matlab python",
          "minidsp rew",
          "equalizer-apo apo");

  private Synonyms() {}

  /** The one of {@code words} that a user's word means. */
  static Optional<String> meant(String typed, Collection<String> words) {
    String letters = Spelling.letters(typed);
    return words.stream()
        .filter(
            word ->
                Spelling.letters(word).equals(letters)
                    || GROUPS.stream()
                        .anyMatch(
                            group ->
                                group.startsWith(word + " ")
                                    && List.of(group.split(" ")).contains(letters)))
        .findFirst();
  }
}
