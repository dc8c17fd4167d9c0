package org.doubler.raid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.control.LinkName;
import org.doubler.fuzz.Inputs;
import org.doubler.fuzz.Target;
import org.doubler.model.Fields;

/** What the layout stores: a record or prefixes, which get a sound CRC, or a link's name. */
public final class MetadataTarget extends Target {
  private static final int RECORD = 0;
  private static final int PREFIXES = 1;
  private static final int LINK_NAME = 2;
  private static final Block BLOCK = new Block(1 << 30, 5000, 1001);

  public static StripeRecord record() {
    Fingerprint fingerprint =
        new Fingerprint(7, DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 512));
    List<Member> members = new ArrayList<>();
    for (int index : new int[] {0, 1, 4, 5}) {
      members.add(new Member(index, BLOCK, 16_390, (short) 3).with(fingerprint));
    }
    return new StripeRecord(
        "cold", new Shape(CodeName.parse("DRC(6,4,3)"), 2, 4096), 1250, members);
  }

  private static byte[] withoutCrc(byte[] stored) {
    return Arrays.copyOf(stored, stored.length - Integer.BYTES);
  }

  @Override
  public List<byte[]> seeds() {
    return Arrays.asList(
        Inputs.ofKind(RECORD, withoutCrc(record().toBytes())),
        Inputs.ofKind(PREFIXES, withoutCrc(Prefix.toBytes(singletonList(new Prefix(1, BLOCK))))),
        Inputs.ofKind(LINK_NAME, new LinkName(16_400, BLOCK).toString().getBytes(UTF_8)));
  }

  @Override
  protected void check(byte[] input) throws IOException {
    switch (Inputs.kindOf(input)) {
      case RECORD:
        check(StripeRecord.fromBytes(Inputs.withCrc(Inputs.bodyOf(input))));
        break;
      case PREFIXES:
        Inputs.assertWritesBack(
            stored(Prefix.fromBytes(Inputs.withCrc(Inputs.bodyOf(input)))),
            in -> stored(Prefix.fromBytes(Fields.readBytes(in, in.available()))));
        break;
      default:
        String name = new String(Inputs.bodyOf(input), UTF_8);
        assertEquals(name, LinkName.parse(name).orElseThrow(IOException::new).toString());
    }
  }

  private static Fields.Writable stored(List<Prefix> prefixes) {
    return out -> out.write(Prefix.toBytes(prefixes));
  }

  private static void check(StripeRecord record) {
    Inputs.assertWritesBack(record, StripeRecord::readFrom);
    assertEquals(record.code().parityBlocks(), record.parity().size());
    long[] lengths = record.lengths();
    assertEquals(record.members().size(), Arrays.stream(lengths).filter(n -> n > 0).count());
    long longest = Arrays.stream(lengths).max().getAsLong();
    assertTrue(record.shape().subStripBytes(longest) > 0, "a sub-strip's length overflows");
    assertTrue(record.shape().parityBytes(longest) >= longest, "the parity's length overflows");
    for (Member member : record.members()) {
      assertTrue(member.fingerprint().get().storedWith().getBytesPerChecksum() > 0);
    }
  }
}
