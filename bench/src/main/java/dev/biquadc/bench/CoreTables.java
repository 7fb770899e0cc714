package dev.biquadc.bench;

import dev.biquadc.compiler.Compiler;
import dev.biquadc.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Instructions and flash on each emulated core, beside CMSIS-DSP's. */
final class CoreTables {
  private record Profile(
      String name, List<String> settings, String sampleType, String kernel, int filters) {}

  private static final List<Profile> PROFILES =
      List.of(
          new Profile("exact", List.of(), "int16_t", "df1_q31", 6),
          new Profile("q31", List.of("input_bits=32"), "int32_t", "df1_q31", 6),
          new Profile(
              "lean",
              List.of("coefficient_bits=16", "state_bits=16"),
              "int16_t",
              "df1_fast_q15",
              4),
          new Profile("float", List.of("format=float32"), "float", "df2T_f32", 6));

  private final Path folder;
  private final Map<String, Emulation.Figures> peer = new HashMap<>();
  private final StringBuilder ratios =
      new StringBuilder(
          Tables.heading("core", "profile", "blocks of 64", "one at a time", "flash"));
  private final StringBuilder counts =
      new StringBuilder(
          Tables.heading(
              Stream.concat(Stream.of("core", "profile", "code"), Tables.FILTERS.stream())
                  .toArray(String[]::new)));

  private CoreTables(Path folder) throws IOException {
    this.folder = folder;
    List<String> lines = Files.readAllLines(Checkout.file("bench/cmsis-dsp-cost.csv"));
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      peer.put(
          cells[0] + cells[1] + cells[2],
          new Emulation.Figures(
              Double.parseDouble(cells[3]),
              Double.parseDouble(cells[4]),
              Double.parseDouble(cells[5])));
    }
  }

  static String of(Path folder) throws IOException {
    CoreTables tables = new CoreTables(folder);
    for (String cpu : List.of("cortex-m4", "cortex-m3", "cortex-m0", "rv32")) {
      for (Profile profile : PROFILES) {
        if (cpu.equals("cortex-m4") || !profile.name.equals("float")) {
          tables.measure(cpu, profile);
        }
      }
    }
    return tables.ratios + "\n" + tables.counts;
  }

  private void measure(String cpu, Profile profile) throws IOException {
    System.err.println("measuring " + cpu + " " + profile.name);
    List<String> settings =
        Stream.concat(profile.settings.stream(), Stream.of("cpu=" + cpu))
            .map(setting -> "arithmetic." + setting)
            .toList();
    List<Emulation.Figures> ours = new ArrayList<>();
    List<Emulation.Figures> theirs = new ArrayList<>();
    for (String name : Tables.FILTERS.subList(0, profile.filters)) {
      Compiler.generate(
              List.of(Compiler.check(Compiler.read(Tables.filter(name), settings))), false)
          .write(folder);
      ours.add(new Emulation(folder, cpu, name, profile.sampleType).measure());
      Optional.ofNullable(peer.get(name + profile.kernel + cpu)).ifPresent(theirs::add);
    }
    counts.append(row(List.of(cpu, profile.name, "biquadc"), ours));
    if (!theirs.isEmpty()) {
      counts.append(row(List.of("", "", profile.kernel), theirs));
      ratios.append(
          Tables.row(
              List.of(
                  cpu,
                  profile.name,
                  ratio(theirs, ours, Emulation.Figures::block),
                  ratio(theirs, ours, Emulation.Figures::step),
                  ratio(theirs, ours, Emulation.Figures::flashBytes))));
    }
  }

  private static String row(List<String> labels, List<Emulation.Figures> figures) {
    List<String> cells = new ArrayList<>(labels);
    figures.forEach(
        f ->
            cells.add(
                Tables.figure(f.block(), 1)
                    + " / "
                    + Tables.figure(f.step(), 0)
                    + " / "
                    + Tables.figure(f.flashBytes(), 0)));
    cells.addAll(Collections.nCopies(Tables.FILTERS.size() - figures.size(), ""));
    return Tables.row(cells);
  }

  /** The geometric mean over the filters. */
  private static String ratio(
      List<Emulation.Figures> theirs,
      List<Emulation.Figures> ours,
      ToDoubleFunction<Emulation.Figures> figure) {
    double logs =
        theirs.stream().mapToDouble(figure).map(Math::log).sum()
            - ours.stream().mapToDouble(figure).map(Math::log).sum();
    return Tables.figure(Math.exp(logs / ours.size()), 2);
  }
}
