package org.doubler.limits;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.zip.CRC32;
import org.doubler.model.Fields;
import org.doubler.wire.Protocol;
import org.doubler.wire.Replica;
import org.doubler.wire.Window;

/** Requests as {@code docs/protocol.md} gives them, including those that no agent would make. */
final class Requests {
  static final int MAX_BYTES = 4 << 20;
  private static final int STEP = 1;
  private static final int HEADER_BYTES = 9;
  private static final int PREAMBLE_BYTES = 4;

  private Requests() {}

  /** All that comes before a step's payload. */
  static byte[] header(int payloadBytes) {
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).putShort((short) Protocol.MAGIC);
    return header.putShort((short) 1).put((byte) STEP).putInt(payloadBytes).array();
  }

  static byte[] framed(byte[] payload) {
    ByteBuffer all = ByteBuffer.allocate(HEADER_BYTES + payload.length + Integer.BYTES);
    all.put(header(payload.length)).put(payload);
    CRC32 crc = new CRC32();
    crc.update(all.array(), PREAMBLE_BYTES, all.position() - PREAMBLE_BYTES);
    return all.putInt((int) crc.getValue()).array();
  }

  /** Each step has one input, which is a relay. */
  static byte[] nested(int depth) {
    return framed(
        Fields.encode(
            out -> {
              out.writeShort(0);
              for (int level = 0; level < depth; level++) {
                out.write(new byte[] {0, 1, 0, 1, 1});
              }
            }));
  }

  /** Has the holder send strips of its own replica, each {@code rows} times over. */
  static byte[] step(Replica own, int rows, Window window) {
    return framed(Fields.encode(out -> writeStep(out, own, rows, 1, window)));
  }

  /**
   * As {@link #step}, with the longest matrix that is allowed: 3 MiB of entries, which cancel in
   * pairs.
   */
  static byte[] largest(Replica own, Window window) {
    return framed(Fields.encode(out -> writeStep(out, own, 16, 0xFFFF, window)));
  }

  private static void writeStep(
      DataOutput out, Replica own, int rows, int entriesInRow, Window window) throws IOException {
    out.writeShort(own.index());
    // One input, which reads sub-block 0.
    out.writeShort(1);
    out.writeShort(own.index());
    out.write(new byte[] {0, 0, 1, 0, 0});
    out.writeShort(rows);
    out.writeShort(1);
    out.writeInt(rows * entriesInRow);
    for (int row = 0; row < rows; row++) {
      out.writeShort(entriesInRow);
      for (int entry = 0; entry < entriesInRow; entry++) {
        out.write(new byte[] {0, 0, 1});
      }
    }
    Fields.writeList(out, Collections.singleton(own));
    window.writeTo(out);
    out.writeInt(60_000);
  }
}
