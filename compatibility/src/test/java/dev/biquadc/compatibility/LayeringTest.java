package dev.biquadc.compatibility;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Which package may use which. */
class LayeringTest {
  private static final String ROOT = "dev.biquadc.";

  /** Each pair of our packages of which one uses the other, with one place where it does. */
  private static final Map<Use, String> USES = uses();

  private record Use(String from, String to) {
    boolean crossesModules() {
      return !module(from).equals(module(to));
    }

    /** A module's public classes call the packages that do its work, which use its public types. */
    boolean isDelegation() {
      return !crossesModules() && !isHidden(from) && isHidden(to);
    }

    private static String module(String name) {
      return name.split("\\.", 2)[0];
    }

    private static boolean isHidden(String name) {
      return name.matches(".*\\.(internal|spi)\\b.*");
    }

    @Override
    public String toString() {
      return from + " -> " + to;
    }
  }

  @Test
  void aModuleUsesOnlyThoseBeforeIt() {
    LayeredArchitecture layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String module : List.of("core", "quantize", "codegen", "compiler", "cli", "testkit")) {
      layers = layers.layer(module).definedBy(ROOT + module + "..");
    }
    layers
        .optionalLayer("maven")
        .definedBy(ROOT + "maven..")
        .optionalLayer("bench")
        .definedBy(ROOT + "bench..")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("quantize")
        .mayOnlyAccessLayers("core")
        .whereLayer("codegen")
        .mayOnlyAccessLayers("core", "quantize")
        .whereLayer("compiler")
        .mayOnlyAccessLayers("core", "quantize", "codegen")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("maven")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("bench")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("testkit")
        .mayNotAccessAnyLayer()
        .whereLayer("testkit")
        .mayOnlyBeAccessedByLayers("bench")
        .check(Product.CLASSES);
  }

  @Test
  void noClassUsesAnotherModulesInternalPackage() {
    assertNone(use -> use.crossesModules() && use.to().matches(".*\\.internal\\b.*"));
  }

  @Test
  void packagesFormNoCycle() {
    assertNone(use -> !use.isDelegation() && reaches(use.to(), use.from(), new HashSet<>()));
  }

  private static boolean reaches(String from, String goal, Set<String> seen) {
    return from.equals(goal)
        || (seen.add(from)
            && USES.keySet().stream()
                .filter(use -> use.from().equals(from) && !use.isDelegation())
                .anyMatch(use -> reaches(use.to(), goal, seen)));
  }

  private static void assertNone(Predicate<Use> forbidden) {
    assertThat(
            USES.keySet().stream()
                .filter(forbidden)
                .map(use -> "\n" + use + ", as in " + USES.get(use)))
        .as("forbidden uses")
        .isEmpty();
  }

  private static Map<Use, String> uses() {
    Map<Use, String> uses = new TreeMap<>(Comparator.comparing(Use::toString));
    for (JavaClass type : Product.CLASSES) {
      String from = type.getPackageName();
      for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
        String to = dependency.getTargetClass().getBaseComponentType().getPackageName();
        if (to.startsWith(ROOT) && !to.equals(from)) {
          uses.putIfAbsent(
              new Use(from.substring(ROOT.length()), to.substring(ROOT.length())),
              dependency.getSourceCodeLocation().toString());
        }
      }
    }
    return uses;
  }
}
