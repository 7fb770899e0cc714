package dev.biquadc.codegen;

import java.util.List;
import java.util.Optional;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.AroundTryHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import net.jqwik.api.lifecycle.TryExecutionResult;
import net.jqwik.api.lifecycle.TryExecutor;
import net.jqwik.api.lifecycle.TryLifecycleContext;
import org.opentest4j.TestAbortedException;

/**
 * Skips a property whose tool is missing, as JUnit skips a test. Left alone, jqwik would discard
 * every try and then fail.
 */
final class SkipWithoutTool implements AroundPropertyHook, AroundTryHook {
  private Optional<Throwable> skip = Optional.empty();
  private boolean falsified;

  @Override
  public PropagationMode propagateTo() {
    return PropagationMode.ALL_DESCENDANTS;
  }

  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) throws Throwable {
    skip = Optional.empty();
    falsified = false;
    PropertyExecutionResult result = property.execute();
    return skip.isPresent() && !falsified
        ? result.mapTo(PropertyExecutionResult.Status.ABORTED, skip.get())
        : result;
  }

  @Override
  public TryExecutionResult aroundTry(
      TryLifecycleContext context, TryExecutor attempt, List<Object> parameters) {
    TryExecutionResult result = attempt.execute(parameters);
    falsified |= result.isFalsified();
    skip = skip.or(() -> result.throwable().filter(TestAbortedException.class::isInstance));
    return result;
  }
}
