package dev.biquadc.codegen;

/**
 * One file of generated code.
 *
 * @param path relative to the output folder, with forward slashes
 */
public record GeneratedFile(String path, String text) {}
