package org.doubler.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.token.Token;
import org.apache.hadoop.util.StringUtils;
import org.doubler.engine.Code;
import org.doubler.model.Fields;
import org.doubler.model.Place;
import org.doubler.model.Step;
import org.junit.jupiter.api.Test;

/** What an agent reads from the network. */
class RequestsTest {
  /** Blocks 1 and 2 of XOR(3,2,3), added up by the holder of 1. Released agents send this. */
  private static final String VERSION_1_STEP =
      "000101000000c2000100020001000001000000020000010000000100020000000200020000010001"
          + "0100020001000170fffffffffffffff100000000000003e8000000000000000700093132372e302e"
          + "302e3100016800026e31c35000062f72c3a4636b00010100010200016b0002000170ffffffffffff"
          + "fff200000000000003e8000000000000000700093132372e302e302e3100016800026e32c3500006"
          + "2f72c3a4636b00010100010200016b000000000000000000000000000003e8000100000100000071"
          + "483e77f872";

  private final List<Object> served = new ArrayList<>();
  private final Reply.Handler handler =
      new Reply.Handler() {
        @Override
        public void runStep(StepRequest request, Reply reply) {
          served.add(request);
        }

        @Override
        public void rebuild(RebuildRequest request, Reply reply) {
          served.add(request);
        }
      };

  private static Replica replica(int index) {
    DatanodeInfo node =
        new DatanodeInfo.DatanodeInfoBuilder()
            .setNodeID(new DatanodeID("127.0.0.1", "h", "n" + index, 50_000, 0, 0, 0))
            .setNetworkLocation("/räck")
            .build();
    return new Replica(
        index,
        new ExtendedBlock("p", -16 + index, 1000, 7),
        node,
        new Token<>(new byte[] {1}, new byte[] {2}, new Text("k"), new Text()));
  }

  private static StepRequest step() throws IOException {
    Place held = Place.held("/räck", true);
    Step decode =
        Code.named("XOR(3,2,3)")
            .plan(Arrays.asList(Place.LOST, held, held), new int[] {0}, "/other", 0)
            .runs()
            .get(0);
    List<Replica> replicas = Arrays.asList(replica(0), replica(1), replica(2));
    return StepRequest.atTarget(decode, replicas, new Window(0, 1000, 1, 256), 30_000)
        .upstream(decode.inputs().get(0));
  }

  private static RebuildRequest rebuild() {
    long[] lengths = {1000, 1000, 1000};
    return new RebuildRequest(
        new Stripe(-16, "XOR(3,2,3)", 256, lengths, Arrays.asList(replica(1), replica(2))),
        Collections.singletonList(new Destination(replica(0), StorageType.DISK, "s")),
        30_000);
  }

  /** As it arrives after the magic number. */
  private static byte[] framed(int version, int kind, byte[] payload) throws IOException {
    ByteArrayOutputStream sent = new ByteArrayOutputStream();
    new Frames(new ByteArrayInputStream(new byte[0]), sent)
        .send(new byte[] {0, (byte) version}, kind, payload);
    return sent.toByteArray();
  }

  private void serve(byte[] request) throws IOException {
    new Reply(new ByteArrayInputStream(request), new ByteArrayOutputStream()).serve(handler);
  }

  /** The fault that the caller would get. */
  private Fault refusalOf(byte[] request) throws IOException {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    Reply reply = new Reply(new ByteArrayInputStream(request), answer);
    assertThrows(IOException.class, () -> reply.serve(handler));
    assertEquals(Collections.emptyList(), served);
    Frames frames = new Frames(new ByteArrayInputStream(answer.toByteArray()), answer);
    assertEquals(Protocol.FAULT, frames.next());
    return Fields.decode(frames.receive(), in -> Fault.readFrom(in, replica(1)));
  }

  @Test
  void aRequestOfVersion1KeepsItsMeaning() throws IOException {
    byte[] frozen = StringUtils.hexStringToByte(VERSION_1_STEP);
    serve(frozen);
    StepRequest request = (StepRequest) served.get(0);
    assertEquals("blk_-15_7 on 127.0.0.1:50000", request.host().toString());
    assertEquals("/räck", request.replica(2).rack());
    assertEquals(1000, request.window().end());
    assertEquals(29_000, request.timeoutMillis());
    assertArrayEquals(frozen, framed(1, Protocol.STEP, Fields.encode(request)));
  }

  @Test
  void aRelayerGetsOnlyTheTokensThatItNeeds() throws IOException {
    assertEquals(
        Arrays.asList(1, 2),
        step().replicas().stream().map(Replica::index).collect(Collectors.toList()));
  }

  @Test
  void anotherVersionIsRefusedByNumber() throws IOException {
    Fault fault = refusalOf(framed(3, Protocol.STEP, new byte[10]));
    assertEquals(Fault.Kind.NO_AGENT, fault.kind());
    assertEquals(1, fault.block());
    assertTrue(
        fault.getMessage().contains("speaks protocols 1 to 2, and not 3"), fault.getMessage());
  }

  @Test
  void aFlipOfAnyOneByteIsRefused() throws IOException {
    byte[] request = framed(1, Protocol.STEP, Fields.encode(step()));
    for (int i = 0; i < request.length; i++) {
      byte[] flipped = request.clone();
      flipped[i] ^= 1;
      assertEquals(1, refusalOf(flipped).block());
    }
  }

  @Test
  void aHugeMessageIsRefusedBeforeItIsRead() throws IOException {
    byte[] claim = ByteBuffer.allocate(7).putShort((short) 1).put((byte) 1).putInt(1 << 30).array();
    assertTrue(refusalOf(claim).getMessage().contains("the limit is 4194304"));
  }

  @Test
  void endlessNestingIsRefused() throws IOException {
    Fields.Writable nested =
        (DataOutput out) -> {
          out.writeShort(1);
          for (int depth = 0; depth < 100_000; depth++) {
            out.write(new byte[] {0, 1, 0, 1, 1});
          }
        };
    Fault fault = refusalOf(framed(1, Protocol.STEP, Fields.encode(nested)));
    assertTrue(fault.getMessage().contains("nested more than 255 deep"), fault.getMessage());
  }

  /** With a sound CRC, so that the damage reaches the parsers. Only IOException may come of it. */
  @Test
  void damagedRequestsAreRefusedOrAreWholeRequests() throws IOException {
    Random random = new Random(2);
    byte[][] samples = {Fields.encode(step()), Fields.encode(rebuild())};
    int rounds = Integer.getInteger("fuzz.rounds", 40_000);
    for (int round = 0; round < rounds; round++) {
      byte[] sample = samples[round % 2];
      byte[] damaged =
          Arrays.copyOf(sample, sample.length + random.nextInt(20) / 18 - random.nextInt(20) / 18);
      for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
        damaged[random.nextInt(damaged.length)] = (byte) (random.nextInt(256) >> random.nextInt(8));
      }
      try {
        serve(framed(1, round % 2 == 0 ? Protocol.STEP : Protocol.REBUILD, damaged));
      } catch (IOException refused) {
        // As it may be.
      }
    }
    assertTrue(
        rounds / 20 < served.size() && served.size() < rounds / 2, served.size() + " served");
    for (Object request : served) {
      if (request instanceof StepRequest) {
        StepRequest step = (StepRequest) request;
        step.step()
            .allInputs()
            .forEach(input -> assertEquals(input.block(), step.replica(input.block()).index()));
      }
    }
  }
}
