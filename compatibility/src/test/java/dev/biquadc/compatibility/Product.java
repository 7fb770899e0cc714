package dev.biquadc.compatibility;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;

/** The compiled classes of every module, without the tests. */
final class Product {
  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains(testFolder()))
          .importPackages("dev.biquadc");

  private Product() {}

  private static String testFolder() {
    return Product.class.getProtectionDomain().getCodeSource().getLocation().getPath();
  }
}
