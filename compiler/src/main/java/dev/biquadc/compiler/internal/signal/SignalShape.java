package dev.biquadc.compiler.internal.signal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an input file says about its signal, for the output to keep.
 *
 * @param names one for each channel, or none
 * @param timeName of the column that is passed through, if there is one
 * @param wav the input's format, if it is a WAV file
 */
record SignalShape(
    int channels, List<String> names, @Nullable String timeName, @Nullable WavFormat wav) {}
