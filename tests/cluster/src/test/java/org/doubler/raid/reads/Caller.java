package org.doubler.raid.reads;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Collections;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.net.NetUtils;
import org.doubler.wire.Call;
import org.doubler.wire.RangeRequest;
import org.doubler.wire.RangeRequest.Want;
import org.doubler.wire.Replica;
import org.doubler.wire.Verdict;
import org.junit.jupiter.api.function.Executable;

/** A client that writes its own requests to one of the lab's agents. */
final class Caller {
  private final DFSClient client;

  Caller(DFSClient client) {
    this.client = client;
  }

  Call call(Replica agent) throws IOException {
    InetSocketAddress address = NetUtils.createSocketAddr(agent.node().getXferAddr());
    return new Call(client.newConnectedPeer(address, agent.token(), agent.node()), agent);
  }

  /** All the bytes that the agent sends. */
  byte[] read(Replica block, long start, long end, Want want) throws IOException {
    RangeRequest request =
        new RangeRequest(block, start, end, want, false, "/rack1", Collections.emptyList());
    try (Call call = call(block)) {
      call.send(request);
      ByteBuffer bytes = ByteBuffer.allocate((int) (call.awaitGrant(request) - start));
      while (bytes.hasRemaining()) {
        ByteBuffer piece = bytes.slice();
        call.receivePiece(piece);
        bytes.position(bytes.position() + piece.limit());
      }
      call.awaitSuspects();
      return bytes.array();
    }
  }

  static void assertInNoStripe(Executable request) {
    assertEquals(Verdict.Kind.NO_STRIPE, assertThrows(Verdict.class, request).kind());
  }
}
