package dev.biquadc.compiler.internal.filterfile;

/** A key of the filter file, with all that a schema or a reference page needs to say about it. */
record Key<T>(String name, ValueType<T> type, String description) {
  /** The same key, where it takes other values. */
  Key<T> as(ValueType<T> other) {
    return new Key<>(name, other, description);
  }
}
