package org.doubler.model;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/**
 * The fields that messages are made of. A message is read from memory, so a length that it claims
 * is checked against what is left before anything is allocated.
 */
public final class Fields {
  /** Reads one value. */
  public interface Reader<T> {
    T readFrom(DataInputStream in) throws IOException;
  }

  /** A value that can write itself. */
  public interface Writable {
    void writeTo(DataOutput out) throws IOException;
  }

  /** Numbers are read byte by byte, and the JDK's stream would take a lock for each. */
  @SuppressWarnings({"UnsynchronizedOverridesSynchronized", "InputStreamSlowMultibyteRead"})
  private static final class UnsharedBytes extends ByteArrayInputStream {
    UnsharedBytes(byte[] bytes) {
      super(bytes);
    }

    @Override
    public int read() {
      return pos < count ? buf[pos++] & 0xFF : -1;
    }
  }

  private Fields() {}

  public static byte[] encode(Writable value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      value.writeTo(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Reads a value that must fill {@code bytes}. */
  public static <T> T decode(byte[] bytes, Reader<T> reader) throws IOException {
    DataInputStream in = new DataInputStream(new UnsharedBytes(bytes));
    T value = reader.readFrom(in);
    require(in.available() == 0, "the message goes on past its last field");
    return value;
  }

  public static void require(boolean condition, String otherwise) throws ProtocolException {
    if (!condition) {
      throw new ProtocolException(otherwise);
    }
  }

  public static byte[] readBytes(DataInputStream in, long length) throws IOException {
    require(length <= in.available(), "a field is longer than its message");
    byte[] bytes = new byte[(int) length];
    in.readFully(bytes);
    return bytes;
  }

  public static int[] readNumbers(DataInputStream in) throws IOException {
    int count = in.readUnsignedShort();
    require(count <= in.available() / Short.BYTES, "a field is longer than its message");
    int[] numbers = new int[count];
    for (int i = 0; i < count; i++) {
      numbers[i] = in.readUnsignedShort();
    }
    return numbers;
  }

  public static void writeNumbers(DataOutput out, int[] numbers) throws IOException {
    out.writeShort(numbers.length);
    for (int number : numbers) {
      out.writeShort(number);
    }
  }

  public static <T> List<T> readList(DataInputStream in, Reader<T> reader) throws IOException {
    return readList(in, Integer.MAX_VALUE, "items", reader);
  }

  /** For values that take many times their size once read. {@code what} names them in a refusal. */
  public static <T> List<T> readList(DataInputStream in, int most, String what, Reader<T> reader)
      throws IOException {
    int count = in.readUnsignedShort();
    if (count > most) {
      throw new ProtocolException(
          "a message has " + count + " " + what + ", and the limit is " + most);
    }
    List<T> values = new ArrayList<>();
    for (int left = count; left > 0; left--) {
      values.add(reader.readFrom(in));
    }
    return Collections.unmodifiableList(values);
  }

  public static void writeList(DataOutput out, Collection<? extends Writable> values)
      throws IOException {
    out.writeShort(values.size());
    for (Writable value : values) {
      value.writeTo(out);
    }
  }
}
