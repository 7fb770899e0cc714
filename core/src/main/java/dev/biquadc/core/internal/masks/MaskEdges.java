package dev.biquadc.core.internal.masks;

import dev.biquadc.core.BandType;
import dev.biquadc.core.Mask;
import dev.biquadc.core.internal.specification.BandTypes;
import dev.biquadc.core.internal.specification.Labels;
import dev.biquadc.core.internal.specification.SpecificationCheck;
import dev.biquadc.core.internal.transforms.BandMap;
import dev.biquadc.core.spi.NumberText;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The frequencies of a mask, as they were given. Side 0 is the lower transition. */
public record MaskEdges(BandType type, List<Double> passbandHz, List<Double> stopbandHz) {
  public void validate(SpecificationCheck check) {
    boolean passbandIsSound = check.edges("passband", passbandHz, type);
    if (!check.edges("stopband", stopbandHz, type) || !passbandIsSound) {
      return;
    }
    boolean sound = true;
    for (int side = 0; side < BandTypes.edges(type); side++) {
      double outward = stopbandHz.get(side) - passbandHz.get(side);
      sound &= BandTypes.passesDc(type) == (side == 0) ? outward > 0 : outward < 0;
    }
    if (sound) {
      return;
    }
    String relation =
        switch (type) {
          case LOWPASS -> "lie above";
          case HIGHPASS -> "lie below";
          case BANDPASS -> "enclose";
          case BANDSTOP -> "lie inside";
        };
    check.reject(
        "stopband",
        stopband() + " does not " + relation + " passband " + NumberText.list(passbandHz) + " Hz",
        "the stop edges of a "
            + Labels.of(type)
            + " must "
            + relation
            + " its pass edges, with a gap; move them, or change the type");
  }

  /** The subject of a complaint. */
  String stopband() {
    return "stopband " + NumberText.list(stopbandHz) + " Hz";
  }

  public String describe(MaskLevels levels) {
    return levels.describePassband()
        + " "
        + where(passbandHz, BandTypes.passesDc(type))
        + ", "
        + levels.describeStopband()
        + " "
        + where(stopbandHz, !BandTypes.passesDc(type));
  }

  public Mask mask(MaskLevels levels, double sampleRateHz) {
    List<Double> edgesHz =
        Stream.of(List.of(0.0, sampleRateHz / 2), passbandHz, stopbandHz)
            .flatMap(List::stream)
            .sorted()
            .toList();
    List<Mask.Band> bands = new ArrayList<>();
    for (int i = 0; i <= BandTypes.edges(type); i++) {
      double lowHz = edgesHz.get(2 * i);
      double highHz = edgesHz.get(2 * i + 1);
      bands.add(
          BandTypes.passesDc(type) == (i % 2 == 0)
              ? new Mask.Band(lowHz, highHz, levels.passMin(i / 2), levels.passMax(i / 2))
              : new Mask.Band(lowHz, highHz, 0, levels.stopMax(i / 2)));
    }
    return new Mask(bands);
  }

  /** The mask on an analog axis, with the transformation that makes it easiest. */
  public AnalogMask onAxis(MaskLevels levels, UnaryOperator<Double> fromHz) {
    List<Double> passEdges = passbandHz.stream().map(fromHz).toList();
    List<Double> stopEdges = stopbandHz.stream().map(fromHz).toList();
    BandMap map = BandMap.forMask(type, passEdges, stopEdges);
    List<PrototypeMask.Edge> passes = new ArrayList<>();
    List<PrototypeMask.Edge> stops = new ArrayList<>();
    for (int side = 0; side < BandTypes.edges(type); side++) {
      // But for a band-stop's, the map puts the pass edges at 1 rad/s by construction.
      double pass = type == BandType.BANDSTOP ? map.toPrototype(passEdges.get(side)) : 1;
      double stop = map.toPrototype(stopEdges.get(side));
      passes.add(new PrototypeMask.Edge(StrictMath.log(pass), levels.rippleDbOn(side)));
      stops.add(new PrototypeMask.Edge(StrictMath.log(stop), levels.attenuationDbOn(side)));
    }
    return new AnalogMask(map, new PrototypeMask(passes, stops), levels.peak());
  }

  private String where(List<Double> edgesHz, boolean includesDc) {
    if (BandTypes.edges(type) == 1) {
      return (includesDc ? "to " : "from ") + NumberText.join(edgesHz, ", ") + " Hz";
    }
    return includesDc
        ? "to " + NumberText.join(edgesHz, " Hz and from ") + " Hz"
        : "from " + NumberText.join(edgesHz, " to ") + " Hz";
  }
}
