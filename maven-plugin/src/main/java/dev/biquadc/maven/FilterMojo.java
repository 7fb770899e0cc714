package dev.biquadc.maven;

import dev.biquadc.compiler.CheckedFilter;
import dev.biquadc.compiler.Compiler;
import dev.biquadc.compiler.Diagnostic;
import dev.biquadc.compiler.FilterFile;
import dev.biquadc.compiler.InputException;
import dev.biquadc.quantize.Finding;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;

/** A goal that reads every filter file under a folder. */
abstract class FilterMojo extends AbstractMojo {
  /** Where the .toml filter files are. Subfolders are searched too. */
  @Parameter(
      property = "biquadc.sourceDirectory",
      defaultValue = "${project.basedir}/src/main/filters")
  File sourceDirectory = new File("");

  /** Overrides for every file, each as the command line's --set takes it. */
  @Parameter(property = "biquadc.settings")
  List<String> settings = new ArrayList<>();

  /** Whether to do nothing. */
  @Parameter(property = "biquadc.skip", defaultValue = "false")
  boolean skip;

  @Override
  public final void execute() throws MojoExecutionException, MojoFailureException {
    if (skip) {
      getLog().info("Skipped");
      return;
    }
    try {
      run(files());
    } catch (InputException e) {
      e.abridged().forEach(error -> getLog().error(error.toString()));
      throw new MojoFailureException(e.diagnostics().get(0).toString(), e);
    } catch (IOException | UncheckedIOException e) {
      throw new MojoExecutionException("A file cannot be read or written: " + e.getMessage(), e);
    }
  }

  abstract void run(List<Path> files) throws IOException;

  private List<Path> files() throws IOException {
    if (!sourceDirectory.isDirectory()) {
      getLog().warn("There are no filters: " + sourceDirectory + " is not a folder");
      return List.of();
    }
    try (Stream<Path> files = Files.walk(sourceDirectory.toPath(), FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(
              file ->
                  file.toString().toLowerCase(Locale.ROOT).endsWith(".toml")
                      && Files.isRegularFile(file))
          .sorted()
          .toList();
    }
  }

  /** Checks all of them, and then throws the errors of all. */
  final List<CheckedFilter> check(List<FilterFile> files) {
    List<CheckedFilter> filters = files.stream().map(Compiler::check).toList();
    List<Diagnostic> errors = new ArrayList<>();
    for (CheckedFilter filter : filters) {
      getLog().info(filter.file().name() + (filter.verdict().ok() ? ": PASS" : ": FAIL"));
      filter.file().readings().forEach(reading -> reading.describe().forEach(getLog()::info));
      for (Finding finding : filter.verdict().findings()) {
        Diagnostic located = filter.file().locate(finding);
        switch (finding.severity()) {
          case ERROR -> errors.add(located);
          case WARNING -> getLog().warn(located.toString());
          case NOTE -> getLog().info(located.toString());
        }
      }
    }
    if (!errors.isEmpty()) {
      throw new InputException(errors);
    }
    return filters;
  }
}
