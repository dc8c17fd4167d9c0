package org.doubler.wire;

import static java.util.Collections.singletonList;
import static org.doubler.fuzz.Inputs.assertWritesBack;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.io.MD5Hash;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.fuzz.Inputs;
import org.doubler.fuzz.Target;
import org.doubler.model.Fields;

/**
 * What a caller reads. The first byte says what it has asked for. Each frame of the answer is then
 * a kind, a length of one byte and a payload, and gets a sound CRC; a kind of 0 leaves the rest
 * raw.
 */
public final class AnswerTarget extends Target {
  private static final int STEP = 0;
  private static final int WORK = 1;
  private static final int RANGE = 2;
  private static final int FINGERPRINT = 3;
  private static final int DIGEST = 4;
  private static final int STRIP_BYTES = 8;

  private static byte[] answer(int asked, byte[]... frames) {
    return Inputs.ofKind(
        asked,
        out -> {
          for (byte[] frame : frames) {
            out.write(frame);
          }
        });
  }

  private static byte[] frame(int kind, byte[] payload) {
    return Inputs.ofKind(kind, Inputs.ofKind(payload.length, payload));
  }

  @Override
  public List<byte[]> seeds() {
    DataChecksum checksum = DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 512);
    byte[] ready = frame(Protocol.READY, checksum.getHeader());
    byte[] strip = frame(Protocol.STRIP, new byte[STRIP_BYTES]);
    byte[] working = frame(Protocol.WORKING, new byte[0]);
    byte[] grant = frame(Protocol.GRANT, ByteBuffer.allocate(12).putLong(24).putInt(99).array());
    byte[] digest = frame(Protocol.DIGEST, Fields.encode(new Digest(checksum, new MD5Hash(), 5)));
    byte[] suspects =
        frame(
            Protocol.SUSPECTS,
            Fields.encode(out -> RangeRequest.writeSuspects(out, singletonList("n"))));
    Verdict verdict = Verdict.elsewhere(singletonList(Inputs.node(1)));
    return Arrays.asList(
        answer(STEP, ready, strip, strip),
        answer(STEP, ready, frame(Protocol.FAULT, new Fault(Fault.Kind.DENIED, 2, "no").encode())),
        answer(WORK, working, frame(Protocol.DONE, new byte[0])),
        answer(WORK, new byte[1], RequestTarget.frame(Protocol.DONE, new byte[0])),
        answer(RANGE, grant, strip, strip, suspects),
        answer(RANGE, frame(Protocol.VERDICT, Fields.encode(verdict))),
        answer(FINGERPRINT, working, frame(Protocol.FINGERPRINT, new byte[2 * Long.BYTES])),
        answer(DIGEST, grant, working, digest, suspects));
  }

  private static byte[] framed(byte[] input) {
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    int at = 1;
    while (at + 1 < input.length && input[at] != 0) {
      int end = Math.min(input.length, at + 2 + Byte.toUnsignedInt(input[at + 1]));
      byte[] frame = RequestTarget.frame(input[at], Arrays.copyOfRange(input, at + 2, end));
      frames.write(frame, 0, frame.length);
      at = end;
    }
    if (at < input.length) {
      frames.write(input, at + 1, input.length - at - 1);
    }
    return frames.toByteArray();
  }

  @Override
  protected void check(byte[] input) throws IOException {
    int asked = Inputs.kindOf(input);
    try (Call call = new Call(new RecordedPeer(framed(input)), RequestTarget.replica(0))) {
      // What was sent makes no difference to how an answer is read.
      call.send(RequestTarget.fingerprintRequest());
      await(asked, call);
    } catch (Verdict verdict) {
      assertWritesBack(verdict, Verdict::readFrom);
    } catch (Fault fault) {
      Fields.require(fault.getCause() == null, "the agent hung up without a word");
    }
  }

  private static void await(int asked, Call call) throws IOException {
    RangeRequest range = RequestTarget.range(RangeRequest.Want.BYTES_TO_STRIP_END);
    switch (asked) {
      case STEP:
        assertTrue(call.awaitReady().getBytesPerChecksum() > 0);
        call.receiveStrip(ByteBuffer.allocate(STRIP_BYTES));
        call.receiveStrip(ByteBuffer.allocate(STRIP_BYTES));
        break;
      case WORK:
        call.awaitDone();
        break;
      case RANGE:
        receiveRange(call, range);
        break;
      case FINGERPRINT:
        assertEquals(2, call.awaitFingerprint(RequestTarget.fingerprintRequest()).length);
        break;
      default:
        call.awaitGrant(range);
        assertWritesBack(call.awaitDigest(), Digest::readFrom);
        call.awaitSuspects();
    }
  }

  private static void receiveRange(Call call, RangeRequest range) throws IOException {
    long end = call.awaitGrant(range);
    assertTrue(range.end() <= end && end <= range.block().block().getNumBytes());
    for (long at = range.start(); at < end; ) {
      ByteBuffer piece = ByteBuffer.allocate(STRIP_BYTES);
      call.receivePiece(piece);
      assertTrue(piece.hasRemaining(), "a reader must advance");
      at += piece.remaining();
    }
    assertTrue(call.awaitSuspects().size() <= RangeRequest.MAX_SUSPECTS);
  }
}
