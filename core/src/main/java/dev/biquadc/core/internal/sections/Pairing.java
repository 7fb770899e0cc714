package dev.biquadc.core.internal.sections;

import dev.biquadc.core.Biquad;
import dev.biquadc.core.internal.numerics.Roots;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * Groups roots into sections by Jackson's rule: the poles nearest the unit circle choose their
 * zeros first, which flattens the sharpest peaks, and come last in the cascade.
 */
final class Pairing {
  /** The rounding that a root on the unit circle picks up on its way through the transforms. */
  private static final double ON_CIRCLE = 8 * Math.ulp(1.0);

  private final List<Complex> zeroPairs;
  private final List<Double> realZeros;

  private Pairing(Roots zeros) {
    zeroPairs = new ArrayList<>(zeros.pairs());
    realZeros = new ArrayList<>(zeros.reals());
  }

  /** Sections whose leading numerator coefficient is 1. Zeros may not outnumber poles. */
  static List<Biquad> sections(Roots zeros, Roots poles) {
    // With delays counted as real zeros at infinity, an odd pole always finds a real zero, and the
    // real zeros that remain come in twos.
    Roots delays = Roots.repeated(Double.POSITIVE_INFINITY, poles.count() - zeros.count());
    Pairing unused = new Pairing(zeros.plus(delays));
    List<Roots> groups = groups(poles);
    Roots forOddPole = Roots.NONE;
    for (Roots group : groups) {
      if (group.count() == 1) {
        forOddPole = Roots.repeated(unused.takeRealZero(leader(group)), 1);
      }
    }
    List<Biquad> sections = new ArrayList<>();
    for (Roots group : groups) {
      double[] b = polynomial(group.count() == 1 ? forOddPole : unused.takeTwoZeros(group));
      double[] a = polynomial(group);
      sections.add(new Biquad(b[0], b[1], b[2], a[1], a[2]));
    }
    Collections.reverse(sections);
    return sections;
  }

  /** The poles of each section, nearest the circle first. */
  private static List<Roots> groups(Roots poles) {
    List<Roots> groups = new ArrayList<>();
    poles.pairs().forEach(pair -> groups.add(new Roots(List.of(pair), List.of())));
    List<Double> reals = new ArrayList<>(poles.reals());
    reals.sort(Comparator.comparingDouble(real -> Math.abs(1 - Math.abs(real))));
    for (int i = 0; i < reals.size(); i += 2) {
      groups.add(new Roots(List.of(), reals.subList(i, Math.min(i + 2, reals.size()))));
    }
    groups.sort(Comparator.comparingDouble(group -> Math.abs(1 - leader(group).abs())));
    return groups;
  }

  /** The group's pole that is nearest the circle. */
  private static Complex leader(Roots group) {
    return group.pairs().isEmpty() ? new Complex(group.reals().get(0)) : group.pairs().get(0);
  }

  private Roots takeTwoZeros(Roots group) {
    Complex pole = leader(group);
    if (!zeroPairs.isEmpty()) {
      Complex pair =
          Collections.min(zeroPairs, Comparator.comparingDouble(zero -> distance(zero, pole)));
      if (realZeros.isEmpty()
          || distance(pair, pole) <= distance(new Complex(nearestRealZero(pole)), pole)) {
        zeroPairs.remove(pair);
        return new Roots(List.of(pair), List.of());
      }
    }
    Complex otherPole = group.all().get(1);
    return new Roots(List.of(), List.of(takeRealZero(pole), takeRealZero(otherPole)));
  }

  private double takeRealZero(Complex pole) {
    Double zero = nearestRealZero(pole);
    realZeros.remove(zero);
    return zero;
  }

  private double nearestRealZero(Complex pole) {
    return Collections.min(
        realZeros, Comparator.comparingDouble(zero -> Math.abs(zero - pole.getReal())));
  }

  /** The square of the distance to the nearer conjugate. */
  private static double distance(Complex zero, Complex pole) {
    double across = zero.getReal() - pole.getReal();
    double up = Math.abs(zero.getImaginary()) - Math.abs(pole.getImaginary());
    return across * across + up * up;
  }

  /** The three coefficients, in rising powers of 1/z, that one or two roots give. */
  private static double[] polynomial(Roots roots) {
    if (!roots.pairs().isEmpty()) {
      double real = roots.pairs().get(0).getReal();
      double imaginary = roots.pairs().get(0).getImaginary();
      double square = Math.fma(real, real, imaginary * imaginary);
      return new double[] {1, 0 - 2 * real, Math.abs(square - 1) <= ON_CIRCLE ? 1 : square};
    }
    double[] c = {1, 0, 0};
    for (double real : roots.reals()) {
      c =
          Double.isInfinite(real)
              ? new double[] {0, c[0], c[1]}
              : new double[] {c[0], c[1] - real * c[0], c[2] - real * c[1]};
    }
    return c;
  }
}
