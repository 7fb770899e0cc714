package dev.biquadc.compiler.internal.io;

/** Undoes what word processors and web pages do to code. */
public final class Typography {
  private Typography() {}

  /** With ASCII's minus, quotes and space, and every character where it was. */
  public static String plain(String text) {
    return text.replaceAll("[\\u2212\\u2010-\\u2014\\ufe63\\uff0d]", "-")
        .replaceAll("[\\u201c-\\u201e]", "\"")
        .replaceAll("[\\u2018\\u2019]", "'")
        .replaceAll("[\\p{Zs}\\u200b\\u2060]", " ");
  }
}
