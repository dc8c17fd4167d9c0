package org.doubler.wire;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;
import static org.doubler.fuzz.Inputs.assertWritesBack;
import static org.doubler.fuzz.Inputs.ofKind;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.token.Token;
import org.doubler.engine.Code;
import org.doubler.engine.Fingerprinter;
import org.doubler.fuzz.Inputs;
import org.doubler.fuzz.Target;
import org.doubler.model.Fields;
import org.doubler.model.Input;
import org.doubler.model.Step;

/** What an agent reads: a frame's kind and payload, or after a kind of 0, the raw connection. */
public final class RequestTarget extends Target implements Reply.Handler {
  private static final int RAW = 0;
  private static final long LENGTH = 3072;

  static Replica replica(int index) {
    return new Replica(
        index,
        new ExtendedBlock("p", -16 + index, LENGTH, 7),
        Inputs.node(index),
        new Token<>(new byte[] {1}, new byte[] {2}, new Text("k"), new Text()));
  }

  private static List<Replica> survivors(int blocks) {
    return IntStream.range(1, blocks).mapToObj(RequestTarget::replica).collect(toList());
  }

  static StepRequest step(String name) throws IOException {
    Code code = Code.named(name);
    Step decode =
        code.plan(code.placesWithout(singletonList(0)), new int[] {0}, "0", 0).runs().get(0);
    Window window = new Window(0, LENGTH, code.subBlocks(), 256);
    return StepRequest.atTarget(decode, survivors(code.n()), window, 30_000)
        .upstream(decode.inputs().stream().filter(Input::isRelay).reduce((a, b) -> b).get());
  }

  static RangeRequest range(RangeRequest.Want want) {
    return new RangeRequest(replica(0), 8, 24, want, true, "/r", singletonList("n"));
  }

  static FingerprintRequest fingerprintRequest() {
    return new FingerprintRequest(replica(1), true, 5, 2, 256);
  }

  static byte[] frame(int kind, byte[] payload) {
    ByteBuffer frame = ByteBuffer.allocate(5 + payload.length);
    return Inputs.withCrc(frame.put((byte) kind).putInt(payload.length).put(payload).array());
  }

  /** As it arrives after the magic number. */
  static byte[] request(int kind, byte[] payload) {
    byte[] frame = frame(kind, payload);
    return ByteBuffer.allocate(2 + frame.length)
        .putShort((short) Protocol.versionOf(kind))
        .put(frame)
        .array();
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    long[] lengths = {LENGTH, LENGTH, LENGTH};
    Stripe stripe = new Stripe(-16, "XOR(3,2,3)", 256, lengths, survivors(3));
    Destination to = new Destination(replica(0), StorageType.DISK, "s");
    LinkRequest link = new LinkRequest(replica(1), 512, 1024);
    return Arrays.asList(
        ofKind(Protocol.STEP, step("RS(6,4,3)")),
        ofKind(Protocol.LINKED_STEP, step("DRC(9,6,3)")),
        ofKind(Protocol.REBUILD, new RebuildRequest(stripe, singletonList(to), 30_000)),
        ofKind(Protocol.READ_LINK, link),
        ofKind(Protocol.CHECK_LINK, link),
        ofKind(Protocol.READ_RANGE, range(RangeRequest.Want.BYTES)),
        ofKind(Protocol.TAKE_FINGERPRINT, fingerprintRequest()),
        ofKind(RAW, request(Protocol.READ_LINK, Fields.encode(link))));
  }

  @Override
  protected void check(byte[] input) throws IOException {
    int kind = Inputs.kindOf(input);
    byte[] sent = kind == RAW ? Inputs.bodyOf(input) : request(kind, Inputs.bodyOf(input));
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    try {
      new Reply(new ByteArrayInputStream(sent), answer).serve(this);
    } catch (IOException refused) {
      assertEquals(Protocol.FAULT, answer.toByteArray()[0], "the caller is told");
      throw refused;
    }
  }

  @Override
  public void runStep(StepRequest request, Reply reply) {
    assertWritesBack(request, StepRequest::readFrom);
    assertFalse(request.step().inputs().isEmpty(), "a pipeline needs an input");
    assertTrue(request.window().subStripBytesAt(request.window().start()) > 0, "it must advance");
    for (Input input : request.step().inputs()) {
      assertEquals(input.block(), request.replica(input.block()).index());
      if (input.isRelay()) {
        runStep(request.upstream(input), reply);
      }
    }
  }

  @Override
  public void runLinkedStep(StepRequest request, Reply reply) {
    runStep(request, reply);
  }

  @Override
  public void rebuild(RebuildRequest request, Reply reply) {
    assertWritesBack(request, RebuildRequest::readFrom);
    assertTrue(request.decoder().index() < request.stripe().blocks());
  }

  @Override
  public void readLink(LinkRequest request, Reply reply) {
    assertWritesBack(request, LinkRequest::readFrom);
  }

  @Override
  public void checkLink(LinkRequest request, Reply reply) {
    readLink(request, reply);
  }

  @Override
  public void readRange(RangeRequest request, Reply reply) {
    assertWritesBack(request, RangeRequest::readFrom);
  }

  @Override
  public long[] fingerprint(FingerprintRequest request, Reply reply) {
    assertWritesBack(request, FingerprintRequest::readFrom);
    try (Fingerprinter fingerprinter =
        new Fingerprinter(request.seed(), request.subBlocks(), request.subStripBytes())) {
      fingerprinter.update(ByteBuffer.allocate(1));
      return fingerprinter.finish();
    }
  }
}
