package org.doubler.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.Consumer;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.io.MD5Hash;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.token.Token;
import org.apache.hadoop.util.DataChecksum;
import org.apache.hadoop.util.StringUtils;
import org.doubler.Damage;
import org.doubler.model.Fields;
import org.doubler.wire.RangeRequest.Want;
import org.junit.jupiter.api.Test;

/** What passes between a reader of the RAID layout and an agent. */
class RangeMessagesTest {
  /** Bytes 5 to 8 and on to the strip's end, with one suspect. Released clients send this. */
  private static final String VERSION_1_REQUEST =
      "0001050000005c0000000170000000000000000900000000000003e80000000000000007000931"
          + "32372e302e302e3100016800016ec35000022f7200010100010200016b00000000000000050000"
          + "000000000008010100062f72c3a4636b00010001735bb02d04";

  private static final DatanodeInfo NODE =
      new DatanodeInfo.DatanodeInfoBuilder()
          .setNodeID(new DatanodeID("127.0.0.1", "h", "n", 50_000, 0, 0, 0))
          .setNetworkLocation("/r")
          .build();
  private static final Replica BLOCK =
      new Replica(
          0,
          new ExtendedBlock("p", 9, 1000, 7),
          NODE,
          new Token<>(new byte[] {1}, new byte[] {2}, new Text("k"), new Text()));
  private static final Digest DIGEST =
      new Digest(
          DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 512), MD5Hash.digest("x"), -3);

  private interface Answer {
    void give(RangeRequest request, Reply reply) throws IOException;
  }

  private static RangeRequest request(long start, long end, Want want) {
    return new RangeRequest(BLOCK, start, end, want, true, "/räck", Collections.singletonList("s"));
  }

  /** As it arrives after the magic number. */
  private static byte[] sent(RangeRequest request) throws IOException {
    RecordedPeer peer = new RecordedPeer(new byte[0]);
    new Call(peer, BLOCK).send(request);
    return Arrays.copyOfRange(peer.sent.toByteArray(), 2, peer.sent.size());
  }

  private static RecordedPeer agentThat(Answer answer, byte[] request) throws IOException {
    ByteArrayOutputStream answered = new ByteArrayOutputStream();
    new Reply(new ByteArrayInputStream(request), answered)
        .serve(
            new Reply.Handler() {
              @Override
              public void runStep(StepRequest step, Reply reply) {
                throw new AssertionError(step);
              }

              @Override
              public void rebuild(RebuildRequest rebuild, Reply reply) {
                throw new AssertionError(rebuild);
              }

              @Override
              public void readRange(RangeRequest range, Reply reply) throws IOException {
                answer.give(range, reply);
              }
            });
    return new RecordedPeer(answered.toByteArray());
  }

  private static Call answered(RangeRequest request, Answer answer) throws IOException {
    return new Call(agentThat(answer, sent(request)), BLOCK);
  }

  @Test
  void aRequestOfVersion1KeepsItsMeaning() throws IOException {
    RangeRequest request = request(5, 8, Want.BYTES_TO_STRIP_END);
    assertEquals(VERSION_1_REQUEST, StringUtils.byteToHexString(sent(request)));
    RecordedPeer agent =
        agentThat(
            (received, reply) -> {
              assertArrayEquals(Fields.encode(request), Fields.encode(received));
              reply.grant(9, Long.MAX_VALUE);
              reply.strip(ByteBuffer.wrap(new byte[] {5, 6, 7, 8}));
              reply.suspects(received.suspects());
            },
            sent(request));
    Call call = new Call(agent, BLOCK);
    assertEquals(9, call.awaitGrant(request));
    assertEquals(Protocol.MAX_TIMEOUT_MILLIS, agent.readTimeoutMillis);
    ByteBuffer piece = ByteBuffer.allocate(10);
    call.receivePiece(piece);
    assertEquals(ByteBuffer.wrap(new byte[] {5, 6, 7, 8}), piece);
    assertEquals(Collections.singletonList("s"), call.awaitSuspects());
  }

  @Test
  void theNumbersOfWantsAndVerdictsStay() {
    assertEquals("[BYTES, BYTES_TO_STRIP_END, DIGEST]", Arrays.toString(Want.values()));
    assertEquals("[NO_STRIPE, LOST, WRONG, ELSEWHERE]", Arrays.toString(Verdict.Kind.values()));
  }

  @Test
  void aDigestMayFollowAnyAmountOfWork() throws IOException {
    RangeRequest request = request(0, 1000, Want.DIGEST);
    Call call =
        answered(
            request,
            (received, reply) -> {
              reply.grant(1000, 1);
              reply.working();
              reply.working();
              reply.digest(DIGEST);
            });
    call.awaitGrant(request);
    assertArrayEquals(Fields.encode(DIGEST), Fields.encode(call.awaitDigest()));
  }

  @Test
  void aRedirectionNamesItsAgents() throws IOException {
    RangeRequest request = request(0, 1, Want.BYTES);
    Call call =
        answered(
            request,
            (received, reply) -> {
              throw Verdict.elsewhere(Collections.singletonList(NODE));
            });
    Verdict verdict = assertThrows(Verdict.class, () -> call.awaitGrant(request));
    assertEquals(Verdict.Kind.ELSEWHERE, verdict.kind());
    assertEquals("/r", verdict.agents().get(0).getNetworkLocation());
  }

  @Test
  void rangesOutsideTheBlockAreRefused() {
    for (long[] range : new long[][] {{-1, 1}, {5, 5}, {6, 5}, {0, 1001}, {0, Long.MAX_VALUE}}) {
      byte[] bytes = Fields.encode(request(range[0], range[1], Want.BYTES));
      assertThrows(ProtocolException.class, () -> Fields.decode(bytes, RangeRequest::readFrom));
    }
  }

  @Test
  void aReaderTakesNoOtherRangeThanItAskedFor() throws IOException {
    for (long granted : new long[] {7, 1001}) {
      RangeRequest request = request(5, 8, Want.BYTES_TO_STRIP_END);
      Call call = answered(request, (received, reply) -> reply.grant(granted, 1));
      assertThrows(ProtocolException.class, () -> call.awaitGrant(request));
    }
    RangeRequest exact = request(5, 8, Want.BYTES);
    Call longer = answered(exact, (received, reply) -> reply.grant(9, 1));
    assertThrows(ProtocolException.class, () -> longer.awaitGrant(exact));
    for (int length : new int[] {0, 4}) {
      Call call = answered(exact, (received, reply) -> reply.strip(ByteBuffer.allocate(length)));
      assertThrows(ProtocolException.class, () -> call.receivePiece(ByteBuffer.allocate(3)));
    }
  }

  @Test
  void suspectsPastTheLimitAreLeftOut() throws IOException {
    RangeRequest request =
        new RangeRequest(BLOCK, 0, 1, Want.BYTES, true, "", Collections.nCopies(70_000, "s"));
    assertEquals(
        RangeRequest.MAX_SUSPECTS,
        Fields.decode(Fields.encode(request), RangeRequest::readFrom).suspects().size());
  }

  @Test
  void damagedMessagesAreRefusedOrAreWhole() {
    fuzz(
        request(5, 8, Want.BYTES),
        RangeRequest::readFrom,
        read -> assertWithin(read.block(), read.start(), read.end()));
    fuzz(
        new LinkRequest(BLOCK, 5, 8),
        LinkRequest::readFrom,
        read -> assertWithin(read.replica(), read.start(), read.end()));
    fuzz(
        Verdict.elsewhere(Arrays.asList(NODE, NODE)),
        Verdict::readFrom,
        read -> read.agents().forEach(agent -> assertFalse(agent.getDatanodeUuid().isEmpty())));
    fuzz(DIGEST, Digest::readFrom, read -> assertTrue(read.storedWith().getBytesPerChecksum() > 0));
  }

  private static void assertWithin(Replica block, long start, long end) {
    assertTrue(0 <= start && start <= end && end <= block.block().getNumBytes());
  }

  /** Only an IOException may come of damage. */
  private static <T> void fuzz(Fields.Writable sample, Fields.Reader<T> reader, Consumer<T> check) {
    Damage damage = new Damage(4);
    byte[] bytes = Fields.encode(sample);
    int refused = 0;
    for (int round = 0; round < Damage.ROUNDS; round++) {
      try {
        check.accept(Fields.decode(damage.to(bytes), reader));
      } catch (IOException e) {
        refused++;
      }
    }
    assertTrue(0 < refused && refused < Damage.ROUNDS, refused + " refused");
  }
}
