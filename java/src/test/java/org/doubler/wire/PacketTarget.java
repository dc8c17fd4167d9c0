package org.doubler.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.fuzz.Inputs;
import org.doubler.fuzz.Target;

/** A holder's packets. The first byte is the length of a chunk, or 0 for chunks without CRCs. */
public final class PacketTarget extends Target {
  private static final int CHUNKS_IN_A_READ = 3;

  private static DataChecksum checksumOf(int kind) {
    return kind == 0
        ? DataChecksum.newDataChecksum(DataChecksum.Type.NULL, 8)
        : DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, kind);
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (int kind : new int[] {0, 1, 8}) {
      ByteArrayOutputStream sent = new ByteArrayOutputStream();
      PacketSender sender = new PacketSender(sent, 0);
      for (int bytes : new int[] {32, 5}) {
        int sumsBytes = Packets.sumsBytes(checksumOf(kind), bytes);
        sender.send(ByteBuffer.allocate(bytes), ByteBuffer.allocate(sumsBytes));
      }
      sender.end();
      seeds.add(Inputs.ofKind(kind, sent.toByteArray()));
    }
    return seeds;
  }

  @Override
  protected void check(byte[] input) throws IOException {
    DataChecksum checksum = checksumOf(Inputs.kindOf(input));
    Packets packets = new Packets(new ByteArrayInputStream(Inputs.bodyOf(input)), checksum, 0);
    ByteBuffer chunks = ByteBuffer.allocate(CHUNKS_IN_A_READ * checksum.getBytesPerChecksum());
    ByteBuffer sums = ByteBuffer.allocate(CHUNKS_IN_A_READ * Integer.BYTES);
    while (packets.hasNext()) {
      long before = packets.position();
      chunks.clear();
      sums.clear();
      packets.receive(chunks, sums);
      assertTrue(chunks.position() > 0, "a reader must advance");
      assertEquals(before + chunks.position(), packets.position());
      assertEquals(Packets.sumsBytes(checksum, chunks.position()), sums.position());
    }
  }
}
