package dev.biquadc.compiler.internal.signal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.biquadc.compiler.InputException;
import dev.biquadc.compiler.internal.io.Excerpt;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * The "ds64" chunk of an RF64 or BW64 file, which holds sizes in 64 bits: that of the file, that of
 * the samples, a count of frames that PCM does not need, and then a table for any other chunks.
 */
record WideSizes(Path file, long riffBytes, Map<String, Long> chunkBytes) {
  /** Room for a table of thousands of chunks. */
  static final int MAX_CHUNK_BYTES = 1 << 16;

  /** A chunk's own size where the true one is here. */
  private static final long SEE_DS64 = 0xFFFFFFFFL;

  private static final int TABLE_START = 28;
  private static final int ENTRY_BYTES = 12;

  static WideSizes parse(Path file, ByteBuffer chunk) {
    if (chunk.limit() < 3 * Long.BYTES) {
      throw damaged(file, "its ds64 chunk has only " + chunk.limit() + " bytes");
    }
    Map<String, Long> sizes = new HashMap<>();
    int entries = chunk.limit() < TABLE_START ? 0 : chunk.getInt(TABLE_START - Integer.BYTES);
    for (int i = 0; i < Math.min(entries, (chunk.limit() - TABLE_START) / ENTRY_BYTES); i++) {
      int at = TABLE_START + i * ENTRY_BYTES;
      sizes.put(ISO_8859_1.decode(chunk.slice(at, 4)).toString(), chunk.getLong(at + 4));
    }
    sizes.put("data", chunk.getLong(Long.BYTES));
    return new WideSizes(file, chunk.getLong(0), sizes);
  }

  /** The size of a chunk whose own header says {@code narrow}. */
  long of(String id, long narrow) {
    long wide = chunkBytes.getOrDefault(id, -1L);
    if (narrow == SEE_DS64 || (id.equals("data") && wide > 0 && narrow == (wide & SEE_DS64))) {
      if (wide < 0) {
        throw damaged(file, "its ds64 chunk gives no size for the chunk " + Excerpt.quoted(id));
      }
      return wide;
    } else if (id.equals("data") && wide != 0) {
      throw damaged(
          file,
          "its ds64 chunk promises " + wide + " bytes of samples, and its data chunk " + narrow);
    }
    return narrow;
  }

  static InputException damaged(Path file, String message) {
    return new InputException(file, message, "the file is damaged or cut short; save it again");
  }
}
