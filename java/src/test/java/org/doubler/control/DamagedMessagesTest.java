package org.doubler.control;

import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.Damage;
import org.doubler.model.Fields;
import org.doubler.raid.CodeName;
import org.doubler.raid.Fingerprint;
import org.doubler.raid.Member;
import org.doubler.raid.Piece;
import org.doubler.raid.Shape;
import org.doubler.raid.StripeRecord;
import org.junit.jupiter.api.Test;

/** Anyone who can reach a NameNode can send it these, so damage must give only IOException. */
class DamagedMessagesTest {
  private static final Block BLOCK = new Block(1 << 30, 5000, 1001);
  private static final Shape SHAPE = new Shape(CodeName.parse("DRC(6,4,3)"), 2, 4096);
  private static final Fingerprint FINGERPRINT =
      new Fingerprint(7, DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 512));
  private static final DatanodeInfo NODE =
      new DatanodeInfo.DatanodeInfoBuilder()
          .setNodeID(new DatanodeID("127.0.0.1", "h", "n", 50_000, 0, 0, 0))
          .setNetworkLocation("/r")
          .build();
  private static final Source SOURCE = new Source(4, NODE, true);
  private static final LinkName LINK = new LinkName(16_400, BLOCK);

  private static StripeMap map() {
    List<Member> members = new ArrayList<>();
    for (int index : new int[] {0, 1, 4, 5}) {
      members.add(new Member(index, BLOCK, 16_390, (short) 3).with(FINGERPRINT));
    }
    return new StripeMap(
        16_400, new StripeRecord("cold", SHAPE, 1250, members), "auto", singletonList(SOURCE));
  }

  @Test
  void whatAgentsSend() throws IOException {
    fuzz(new Pass("n", new byte[] {1, 2}, new byte[] {3}), Pass::readFrom);
    fuzz(new LocateRequest(BLOCK, "/r"), LocateRequest::readFrom);
    Outcome outcome =
        new Outcome(3, "why", Collections.singletonMap(1, FINGERPRINT), singletonList(SOURCE));
    fuzz(
        new Poll(
            1,
            2,
            singletonList(new LinkNews(LINK, LinkNews.State.DAMAGED)),
            true,
            singletonList(outcome),
            singletonList(new CodeFacts("DRC(6,4,3)", 2, ""))),
        Poll::readFrom);
  }

  @Test
  void whatAgentsReceive() throws IOException {
    NewReplica replica = new NewReplica(1, BLOCK, NODE, StorageType.DISK, "old");
    Task task = new Task(3, Task.Kind.HOLD, true, map(), 1, "/r", singletonList(replica));
    fuzz(
        new Orders(1, 2, singletonList(LINK), singletonList(task), singletonList("RS"), 9, 500, 0),
        Orders::readFrom);
    fuzz(
        Location.answer(Optional.of(new Location(map(), 1, 4000, "/r", singletonList(NODE)))),
        in -> Location.answer(Location.readAnswer(in)));
  }

  @Test
  void whatCommandsSendAndReceive() throws IOException {
    fuzz(
        new FilesRequest(FilesRequest.Action.FIX, 5, Arrays.asList("/a", "/ö")),
        FilesRequest::readFrom);
    Prospect prospect =
        new Prospect("cold", SHAPE, 10, singletonList(new Piece(BLOCK, 1, (short) 3, 99)));
    fuzz(
        new FileReport(
            FileReport.State.TOO_NEW,
            FileReport.Progress.DONE,
            "why",
            "DRC(6,4,3)",
            new Usage(1, 2, 3, 4, (short) 3),
            Optional.of(prospect)),
        FileReport::readFrom);
  }

  @Test
  void textThatIsNoMessageIsRefused() {
    String tooLong = String.join("", Collections.nCopies(Channel.MAX_MESSAGE_BYTES / 2, "AAAA"));
    for (String text : Arrays.asList("", "=", "ö", "A A A A", tooLong)) {
      assertThrows(IOException.class, () -> Channel.decode(text, Poll::readFrom));
    }
  }

  /** A message that is accepted must also survive being written and read again. */
  private static void fuzz(Fields.Writable sample, Fields.Reader<? extends Fields.Writable> reader)
      throws IOException {
    byte[] bytes = Fields.encode(sample);
    assertArrayEquals(bytes, Fields.encode(Channel.decode(Channel.encode(sample), reader)));
    Damage damage = new Damage(6);
    int refused = 0;
    for (int round = 0; round < Damage.ROUNDS; round++) {
      Fields.Writable accepted;
      try {
        accepted = Fields.decode(damage.to(bytes), reader);
      } catch (IOException e) {
        refused++;
        continue;
      }
      byte[] again = Fields.encode(accepted);
      assertArrayEquals(again, Fields.encode(Fields.decode(again, reader)));
    }
    assertTrue(0 < refused && refused < Damage.ROUNDS, refused + " refused");
  }
}
