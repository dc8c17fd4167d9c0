package org.doubler.folders;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.doubler.engine.Code;
import org.doubler.fuzz.Inputs;
import org.doubler.fuzz.Target;
import org.doubler.model.Fields;

/** The header of a block in a folder, which gets a sound length and CRC. */
public final class HeaderTarget extends Target {
  private static final int LENGTH_OFFSET = 10;
  private static final int BODY_OFFSET = 12;

  @Override
  public List<byte[]> seeds() {
    Strips strips = Strips.ofAbout(Code.named("MSR(4,2,2)"), 1000);
    Encoding encoding = new Encoding(strips, 12345, new byte[4 * Encoding.CHECKSUM_BYTES]);
    byte[] header = new BlockHeader(3, encoding).toBytes();
    return Collections.singletonList(Arrays.copyOf(header, header.length - Integer.BYTES));
  }

  /** The header names a code, whose matrix is far larger. */
  @Override
  protected long allowanceBytes(int inputBytes) {
    return 64 << 20;
  }

  @Override
  protected void check(byte[] input) throws IOException {
    Fields.require(input.length >= BODY_OFFSET, "it is cut short");
    ByteBuffer.wrap(input).putShort(LENGTH_OFFSET, (short) (input.length - BODY_OFFSET));
    BlockHeader header = BlockHeader.readFrom(new ByteArrayInputStream(Inputs.withCrc(input)));
    Inputs.assertWritesBack(out -> out.write(header.toBytes()), HeaderTarget::read);
    Code code = header.encoding.code();
    long padding = header.encoding.blockBytes() * code.k() - header.encoding.fileBytes();
    long memory = (long) header.encoding.strips().fullBatch().bytes(code.subBlocks()) * code.n();
    assertTrue(header.block < code.n());
    assertTrue(0 <= padding && padding < (long) code.k() * code.subBlocks(), "padding");
    assertTrue(0 < memory && memory <= 64 << 20, "memory");
  }

  private static Fields.Writable read(DataInputStream in) throws IOException {
    byte[] again = BlockHeader.readFrom(in).toBytes();
    return out -> out.write(again);
  }
}
