package dev.biquadc.compiler.internal.signal;

import java.nio.ByteBuffer;

/** How a WAV file stores one sample. The buffers are little-endian. */
enum WavEncoding {
  PCM_8(8, 8),
  PCM_16(16, 16),
  PCM_24(24, 24),
  PCM_32(32, 32),
  FLOAT_32(32, 25),
  FLOAT_64(64, 54);

  static final int PCM_TAG = 1;
  static final int FLOAT_TAG = 3;

  final int bits;

  /** The widest signed code that it holds exactly. */
  final int exactBits;

  WavEncoding(int bits, int exactBits) {
    this.bits = bits;
    this.exactBits = exactBits;
  }

  int tag() {
    return bits == exactBits ? PCM_TAG : FLOAT_TAG;
  }

  int bytes() {
    return bits / Byte.SIZE;
  }

  double get(ByteBuffer from) {
    return switch (this) {
      case PCM_8 -> (Byte.toUnsignedInt(from.get()) - 128) * 0x1p-7;
      case PCM_16 -> from.getShort() * 0x1p-15;
      case PCM_24 -> (Short.toUnsignedInt(from.getShort()) | (from.get() << 16)) * 0x1p-23;
      case PCM_32 -> from.getInt() * 0x1p-31;
      case FLOAT_32 -> from.getFloat();
      case FLOAT_64 -> from.getDouble();
    };
  }

  /** Stores a sample in [-1, 1) of at most {@link #exactBits}, so nothing is rounded here. */
  void put(ByteBuffer to, double sample) {
    switch (this) {
      case PCM_8 -> to.put((byte) ((int) (sample * 0x1p7) + 128));
      case PCM_16 -> to.putShort((short) (int) (sample * 0x1p15));
      case PCM_24 -> {
        int code = (int) (sample * 0x1p23);
        to.putShort((short) code).put((byte) (code >> 16));
      }
      case PCM_32 -> to.putInt((int) (sample * 0x1p31));
      case FLOAT_32 -> to.putFloat((float) sample);
      case FLOAT_64 -> to.putDouble(sample);
    }
  }
}
