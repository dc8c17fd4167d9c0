package org.doubler.status;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.Map;
import org.doubler.model.Fields;

/** The bounded fields of this package's messages. A text that is too long is cut, not refused. */
final class Parts {
  static final int WORD_CHARS = 64;
  static final int NAME_CHARS = 255;
  static final int TEXT_CHARS = 1000;

  private Parts() {}

  static String cut(String text, int chars) {
    return text.length() <= chars ? text : text.substring(0, chars - 3) + "...";
  }

  static void writeText(DataOutput out, String text, int chars) throws IOException {
    out.writeUTF(cut(text, chars));
  }

  static String readText(DataInputStream in, int chars) throws IOException {
    return cut(in.readUTF(), chars);
  }

  static <E extends Enum<E>> E readEnum(DataInputStream in, Class<E> type) throws IOException {
    try {
      return Enum.valueOf(type, in.readUTF());
    } catch (IllegalArgumentException e) {
      throw new ProtocolException("a message is from a later release of DoubleR");
    }
  }

  /** By name, so that a later release can add some. */
  static void writeCounts(DataOutput out, Map<String, Long> counts) throws IOException {
    out.writeShort(counts.size());
    for (Map.Entry<String, Long> count : counts.entrySet()) {
      writeText(out, count.getKey(), NAME_CHARS);
      out.writeLong(count.getValue());
    }
  }

  static void readCounts(DataInputStream in, int most, Map<String, Long> into) throws IOException {
    int size = in.readUnsignedShort();
    Fields.require(size <= most, "a message has " + size + " counts, and the limit is " + most);
    for (int left = size; left > 0; left--) {
      String name = readText(in, NAME_CHARS);
      long count = in.readLong();
      Fields.require(count >= 0, "a count is negative");
      into.put(name, count);
    }
  }
}
