package dev.biquadc.compatibility;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import dev.biquadc.testkit.Checkout;
import dev.biquadc.testkit.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Java that used the released library, and a POM that used the released plugin, still work. */
class PublicApiTest {
  @Test
  void theLibraryKeepsItsSignatures() throws IOException {
    Surface surface = new Surface();
    Product.CLASSES
        .that(
            resideInAnyPackage(
                "dev.biquadc.core..",
                "dev.biquadc.quantize..",
                "dev.biquadc.codegen..",
                "dev.biquadc.compiler.."))
        .that(resideOutsideOfPackages("..internal..", "..spi.."))
        .stream()
        .map(JavaClass::reflect)
        .filter(JavaSignatures::isVisible)
        .forEach(type -> JavaSignatures.add(surface, type.getName(), type));
    surface.assertKeeps("api.txt");
  }

  @Test
  void thePluginKeepsItsGoalsAndParameters() throws Exception {
    Path descriptor = Checkout.file("maven-plugin/target/classes/META-INF/maven/plugin.xml");
    if (!Files.exists(descriptor)) {
      throw Tool.missing("the plugin's descriptor, which mvn package makes,");
    }
    Element plugin =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(descriptor.toFile())
            .getDocumentElement();
    Surface surface = new Surface();
    for (Element mojo : all(plugin, "mojo")) {
      String goal = text(plugin, "goalPrefix") + ":" + text(mojo, "goal");
      surface.offers(goal, "runs in " + text(mojo, "phase"));
      for (Element parameter : all(mojo, "parameter")) {
        if (text(parameter, "editable").equals("true")) {
          addParameter(surface, goal, parameter, all(mojo, "configuration").get(0));
        }
      }
    }
    surface.assertKeeps("maven-plugin.txt");
  }

  private static void addParameter(
      Surface surface, String goal, Element parameter, Element configuration) {
    String name = text(parameter, "name");
    surface.offers(goal, name + " is a " + text(parameter, "type"));
    boolean required = text(parameter, "required").equals("true");
    for (Element setting : all(configuration, name)) {
      if (!setting.getTextContent().isEmpty()) {
        surface.offers(goal, name + " is set by " + setting.getTextContent());
      }
      if (setting.hasAttribute("default-value")) {
        surface.offers(goal, name + " defaults to " + setting.getAttribute("default-value"));
        required = false;
      }
    }
    if (required) {
      surface.requires(goal, name);
    }
  }

  private static List<Element> all(Element parent, String tag) {
    NodeList nodes = parent.getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength()).mapToObj(n -> (Element) nodes.item(n)).toList();
  }

  private static String text(Element parent, String tag) {
    return all(parent, tag).get(0).getTextContent();
  }

  /** A released record. */
  public record Pole(double radius) {}

  /** It with one more component. */
  public record WiderPole(double radius, double angle) {}

  /** The same, with the old constructor. */
  public record CompatiblePole(double radius, double angle) {
    public CompatiblePole(double radius) {
      this(radius, 0);
    }
  }

  /** A released interface. */
  public interface Source {
    long next();
  }

  /** It with one more method of each kind. */
  public interface WiderSource {
    long next();

    void reset();

    default void close() {}
  }

  @Test
  void aRecordMayGrowIfItKeepsItsConstructor() {
    assertThat(breaks(Pole.class, CompatiblePole.class)).isEmpty();
    assertThat(breaks(Pole.class, WiderPole.class)).containsExactly("T lost: new(double)");
  }

  @Test
  void anOpenInterfaceMayGainOnlyDefaultMethods() {
    assertThat(breaks(Source.class, WiderSource.class))
        .containsExactly("T now requires void reset()");
  }

  private static List<String> breaks(Class<?> before, Class<?> after) {
    Surface released = new Surface();
    Surface today = new Surface();
    JavaSignatures.add(released, "T", before);
    JavaSignatures.add(today, "T", after);
    return today.breaksOf(released);
  }
}
