package org.doubler.wire;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.security.SaslInputStream;
import org.doubler.model.Fields;

/**
 * Messages on one connection: a kind, a length, the payload, and a CRC-32 of all three. TCP's own
 * checksum is too weak to trust with bytes that are about to get fresh checksums.
 */
final class Frames {
  private static final int HEADER_BYTES = 5;
  private static final int TRAILER_BYTES = 4;

  /** A socket reads into the heap through a direct buffer as large, which its thread then keeps. */
  private static final int PIECE_BYTES = 16 << 10;

  /** The longest, a full list of suspects, has under a sixth of this. */
  private static final int MAX_ANSWER_BYTES = 64 << 10;

  private final ReadableByteChannel in;
  private final OutputStream out;
  private final WritableByteChannel outChannel;
  private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
  private final ByteBuffer trailer = ByteBuffer.allocate(TRAILER_BYTES);
  private final CRC32 crc = new CRC32();
  private long unreadBytes;

  Frames(InputStream in, OutputStream out) {
    this.in = channelOf(in);
    this.out = out;
    outChannel = channelOf(out);
  }

  /**
   * Hadoop's socket streams are channels too, and then direct buffers need no copy. So is its SASL
   * stream, but that allocates an array as long as the buffer for each small record.
   */
  static ReadableByteChannel channelOf(InputStream in) {
    return in instanceof ReadableByteChannel && !(in instanceof SaslInputStream)
        ? (ReadableByteChannel) in
        : Channels.newChannel(in);
  }

  static WritableByteChannel channelOf(OutputStream out) {
    return out instanceof WritableByteChannel
        ? (WritableByteChannel) out
        : Channels.newChannel(out);
  }

  /** Sends {@code preamble} and a frame in one write. */
  void send(byte[] preamble, int kind, byte[] payload) throws IOException {
    ByteBuffer all =
        ByteBuffer.allocate(preamble.length + HEADER_BYTES + payload.length + TRAILER_BYTES);
    prepare(kind, ByteBuffer.wrap(payload));
    out.write(all.put(preamble).put(header).put(payload).put(trailer).array());
    out.flush();
  }

  void send(int kind, byte[] payload) throws IOException {
    send(new byte[0], kind, payload);
  }

  /** Sends what remains of {@code payload}, and consumes it. */
  void send(int kind, ByteBuffer payload) throws IOException {
    prepare(kind, payload);
    IOUtils.writeFully(outChannel, header);
    IOUtils.writeFully(outChannel, payload);
    IOUtils.writeFully(outChannel, trailer);
    out.flush();
  }

  private void prepare(int kind, ByteBuffer payload) {
    header.clear();
    header.put((byte) kind).putInt(payload.remaining()).flip();
    trailer.clear();
    trailer.putInt(crc(payload)).flip();
  }

  /** Waits for the next frame, and gives its kind. Its payload must be received next. */
  int next() throws IOException {
    header.clear();
    fill(header);
    unreadBytes = Integer.toUnsignedLong(payloadBytes()) + TRAILER_BYTES;
    return Byte.toUnsignedInt(header.get(0));
  }

  /** The length that the frame claims for its payload. */
  int payloadBytes() {
    return header.getInt(1);
  }

  /** As {@link #payloadBytes}, for a frame that is no strip. */
  int messageBytes() throws IOException {
    int length = payloadBytes();
    boolean isAnswer = Byte.toUnsignedInt(header.get(0)) >= Protocol.FAULT;
    int limit = isAnswer ? MAX_ANSWER_BYTES : Protocol.MAX_MESSAGE_BYTES;
    Fields.require(
        0 <= length && length <= limit,
        "a message has " + Integer.toUnsignedString(length) + " bytes, and the limit is " + limit);
    return length;
  }

  /** Takes memory as the bytes come, and not as they are claimed. */
  byte[] receive() throws IOException {
    int length = messageBytes();
    unreadBytes = 0;
    byte[] payload = new byte[Math.min(length, PIECE_BYTES)];
    for (int at = 0; at < length; at += PIECE_BYTES) {
      if (at == payload.length) {
        payload = Arrays.copyOf(payload, Math.min(length, 4 * at));
      }
      fill(ByteBuffer.wrap(payload, at, Math.min(PIECE_BYTES, length - at)));
    }
    checkTrailer(ByteBuffer.wrap(payload));
    return payload;
  }

  /**
   * Drops a frame that was refused for its header. Closing on unread bytes would reset the
   * connection, and a caller that is still sending would never read why.
   */
  void discardUnread() throws IOException {
    ByteBuffer piece = ByteBuffer.allocate((int) Math.min(unreadBytes, PIECE_BYTES));
    for (; unreadBytes > 0; unreadBytes -= piece.limit()) {
      piece.clear().limit((int) Math.min(unreadBytes, PIECE_BYTES));
      fill(piece);
    }
  }

  /** Receives a payload that must fill what remains of {@code into}. */
  void receive(ByteBuffer into) throws IOException {
    Fields.require(payloadBytes() == into.remaining(), "a strip has the wrong length");
    ByteBuffer payload = into.duplicate();
    unreadBytes = 0;
    fill(into);
    checkTrailer(payload);
  }

  private void checkTrailer(ByteBuffer payload) throws IOException {
    trailer.clear();
    fill(trailer);
    Fields.require(trailer.getInt(0) == crc(payload), "a frame was damaged on the way");
  }

  void fill(ByteBuffer buffer) throws IOException {
    fill(in, buffer);
  }

  static void fill(ReadableByteChannel in, ByteBuffer buffer) throws IOException {
    while (buffer.hasRemaining()) {
      if (in.read(buffer) < 0) {
        throw new EOFException("the other side closed the connection");
      }
    }
  }

  private int crc(ByteBuffer payload) {
    crc.reset();
    crc.update(header.array(), 0, HEADER_BYTES);
    crc.update(payload.duplicate());
    return (int) crc.getValue();
  }
}
