package dev.biquadc.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.biquadc.codegen.internal.TestVectors;
import dev.biquadc.core.BandType;
import dev.biquadc.core.ByOrder;
import dev.biquadc.core.Coefficients;
import dev.biquadc.core.Design;
import dev.biquadc.core.Family;
import dev.biquadc.core.SpecificationException;
import dev.biquadc.quantize.Arithmetic;
import dev.biquadc.quantize.QuantizedFilter;
import dev.biquadc.quantize.Quantizer;
import dev.biquadc.quantize.Width;
import dev.biquadc.quantize.datapath.Datapath;
import dev.biquadc.quantize.datapath.Node;
import dev.biquadc.quantize.datapath.Op;
import dev.biquadc.quantize.datapath.Range;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Generated Verilog under a simulator, a linter and synthesis. */
class GeneratedVerilogTest extends TargetProperties {
  private static final QuantizedFilter SMALL =
      Quantizer.quantize(
          Design.of(1000, ByOrder.of(BandType.LOWPASS, Family.BUTTERWORTH, 3).cutoffHz(80)),
          Arithmetic.builder().coefficientBits(Width.of(12)).build());

  private void write(QuantizedFilter filter, CodeOptions options, VerilogArchitecture architecture)
      throws IOException {
    new Trial(filter, new long[0])
        .write(
            folder,
            options
                .withTargets(Set.of(Target.VERILOG))
                .withVerilogArchitecture(architecture)
                .withSelftest(true));
  }

  private Tool.Result simulate(String name) {
    Tool.require("iverilog").run(folder, "-g2005", "-o", "bench", name + ".v", name + "_tb.v");
    return Tool.require("vvp").attempt(folder, List.of("-N", "bench"));
  }

  private void assertPassesAndIsClean(String name) {
    assertThat(simulate(name).out()).startsWith(name + ": PASS");
    assertThat(Tool.require("verilator").run(folder, "--lint-only", "-Wall", name + ".v").err())
        .isEmpty();
  }

  private void assertBothPass(QuantizedFilter filter, String name) throws IOException {
    for (VerilogArchitecture architecture : VerilogArchitecture.values()) {
      write(filter, CodeOptions.named(name), architecture);
      assertPassesAndIsClean(name);
    }
  }

  @Property(tries = 24, seed = "3")
  void bothArchitecturesEqualTheSimulator(@ForAll Design design, @ForAll Arithmetic arithmetic)
      throws IOException {
    assertBothPass(Quantizer.quantize(design, arithmetic), "f");
  }

  @ParameterizedTest
  @CsvSource({"-1000, 20000", "-32768, 99", "7, 32767", "-9, -3"})
  void aClampKeepsToLimitsInsideItsWord(long least, long most) throws IOException {
    Datapath datapath = SMALL.datapath();
    Range limits = new Range(least, most);
    List<Node> nodes = new ArrayList<>(datapath.nodes());
    nodes.set(
        datapath.outputNode(),
        datapath
            .node(datapath.outputNode())
            .withOp(new Op.Clamp(datapath.output().source(), 16, limits))
            .withRange(limits, 0));
    QuantizedFilter limited =
        new QuantizedFilter(
            SMALL.design(),
            SMALL.arithmetic(),
            datapath.with(nodes, datapath.primes()),
            SMALL.verdict());
    assertThat(TestVectors.of(limited).output()).contains((double) least, (double) most);
    assertBothPass(limited, "f");
  }

  @ParameterizedTest
  @EnumSource(names = {"DF1", "SVF"})
  void sumsAndResiduesMayBeWiderThanAnyState(Arithmetic.Structure structure) throws IOException {
    QuantizedFilter filter =
        Quantizer.quantize(
            Design.of(1e6, ByOrder.of(BandType.HIGHPASS, Family.BUTTERWORTH, 2).cutoffHz(1)),
            Arithmetic.builder()
                .inputBits(32)
                .structure(structure)
                .coefficientBits(Width.of(64))
                .stateBits(Width.of(64))
                .errorFeedback(1)
                .build());
    assertThat(filter.datapath().stateBits()).isEqualTo(64);
    assertThat(filter.datapath().nodes())
        .filteredOn(Node::isWide)
        .extracting(Node::op)
        .hasAtLeastOneElementOfType(
            structure == Arithmetic.Structure.SVF ? Op.Residue.class : Op.Sum.class);
    assertBothPass(filter, "f");
  }

  @Test
  void anUnsignedOutputIsOffsetBinary() throws IOException {
    QuantizedFilter filter =
        Quantizer.quantize(
            SMALL.design(), Arithmetic.builder().outputBits(10).outputUnsigned(true).build());
    assertBothPass(filter, "f");
    assertThat(folder.resolve("f.v")).content().contains("output reg  [9:0] out_data");
    assertThat(folder.resolve("f_tb.v"))
        .content()
        .contains("= 10'd0;", "= 10'd512;", "= 10'd1023;");
  }

  @Test
  void aModuleMayHaveTheNameOfOneOfItsSignals() throws IOException {
    assertBothPass(
        Quantizer.quantize(
            SMALL.design(), Arithmetic.builder().structure(Arithmetic.Structure.SVF).build()),
        "u1");
    assertThat(folder.resolve("u1.v")).content().contains("module u1 (", "u1_net");
  }

  @ParameterizedTest
  @EnumSource(VerilogArchitecture.class)
  void aFilterWithNoProductsOrNoStateWorks(VerilogArchitecture architecture) throws IOException {
    for (double[] row :
        new double[][] {{0.5, 0, 0, 1, -0.5, 0}, {-0.3, 0, 0, 1, 0, 0}, {1, 0, 0, 1, -1, 0}}) {
      write(
          Quantizer.quantize(Design.of(1000, Coefficients.ofSections(row)), Arithmetic.defaults()),
          CodeOptions.named("f"),
          architecture);
      assertPassesAndIsClean("f");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "PARALLEL # x_z1 <= x; # x_z1 <= ~x; # the result is wrong",
        "PARALLEL # advance = !out_valid || out_ready # advance = 1 # FAIL",
        "PARALLEL # if (valid[1]) begin # begin # the result is wrong",
        "SERIAL # (finish || (out_valid && !out_ready)) # finish # it withdrew a result",
        "SERIAL # in_ready ? in_valid # in_ready ? 0 # it hangs"
      })
  void theTestbenchFailsAWrongModule(
      VerilogArchitecture architecture, String right, String wrong, String reason)
      throws IOException {
    write(SMALL, CodeOptions.named("f"), architecture);
    String module = Files.readString(folder.resolve("f.v"));
    assertThat(module).contains(right);
    Files.writeString(folder.resolve("f.v"), module.replace(right, wrong));
    Tool.Result result = simulate("f");
    assertThat(result.out()).contains(reason);
    assertThat(result.status()).isNotZero();
  }

  @ParameterizedTest
  @EnumSource(VerilogArchitecture.class)
  void synthesisMakesNoLatchAndOnlySerialMultiplies(VerilogArchitecture architecture)
      throws IOException {
    write(SMALL, CodeOptions.named("f"), architecture);
    String dsp = architecture == VerilogArchitecture.SERIAL ? "-assert-any" : "-assert-none";
    Tool.Result result =
        Tool.require("yosys")
            .run(
                folder,
                "-q",
                "-p",
                "read_verilog f.v; proc; select -assert-none t:*latch*; synth_ice40 -dsp; check -assert; select "
                    + dsp
                    + " t:SB_MAC16");
    assertThat(result.out() + result.err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "module, module_filter",
    "logic, logic_filter",
    "low-pass, low_pass",
    "50 Hz, filter_50_Hz",
    "clk, clk_filter",
    "y1, y1_filter",
    "*/ `define /* synthesis translate_off, define_synthesis_translate_off"
  })
  void anyNameIsHarmless(String name, String module) throws IOException {
    write(SMALL, CodeOptions.named(name).withSource(name + ".toml"), VerilogArchitecture.PARALLEL);
    assertPassesAndIsClean(module);
  }

  @ParameterizedTest
  @EnumSource(names = "FIXED", mode = EnumSource.Mode.EXCLUDE)
  void otherFormatsAreRefused(Arithmetic.Format format) {
    QuantizedFilter filter =
        Quantizer.quantize(SMALL.design(), Arithmetic.builder().format(format).build());
    assertThatThrownBy(() -> write(filter, CodeOptions.named("f"), VerilogArchitecture.SERIAL))
        .isInstanceOf(SpecificationException.class)
        .hasMessageContaining("Verilog");
  }
}
