package dev.biquadc.maven;

import dev.biquadc.compiler.Compiler;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/** Fails the build if a filter fails its check. It writes nothing. */
@Mojo(name = "check", defaultPhase = LifecyclePhase.VALIDATE, threadSafe = true)
public final class CheckMojo extends FilterMojo {
  @Override
  void run(List<Path> files) {
    check(Compiler.readAll(files, settings, List.of()));
  }
}
