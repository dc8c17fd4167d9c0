package org.doubler.repair;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.security.token.Token;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.Code;
import org.doubler.wire.RebuildRequest;
import org.doubler.wire.Replica;
import org.doubler.wire.Reply;
import org.doubler.wire.StepRequest;
import org.doubler.wire.Stripe;

/** One stripe in memory, in its ideal racks, with agents that speak the protocol on loopback. */
final class FakeCluster implements Closeable {
  private static final int NO_NODE = -1;

  final Code code;
  final byte[][] blocks;
  final AtomicLong crossRackBytes = new AtomicLong();
  final AtomicLong connections = new AtomicLong();
  final Meter meter =
      (origin, bytes) -> crossRackBytes.addAndGet(origin == Meter.Origin.OTHER_RACK ? bytes : 0);

  /** For each block: the offset at which reading it fails, and whether its node is stock. */
  final long[] failsAt;

  final boolean[] lacksAgent;

  private final int subStripBytes;
  private final ExecutorService agents = Executors.newCachedThreadPool();

  /** Data blocks that are not given a length are absent. */
  FakeCluster(String codeName, int subStripBytes, int... dataLengths) {
    code = Code.named(codeName);
    this.subStripBytes = subStripBytes;
    failsAt = new long[code.n()];
    Arrays.fill(failsAt, Long.MAX_VALUE);
    lacksAgent = new boolean[code.n()];

    int[] lengths = Arrays.copyOf(dataLengths, code.k());
    int strip = code.subBlocks() == 1 ? 1 : code.subBlocks() * subStripBytes;
    int padded = (Arrays.stream(lengths).max().getAsInt() + strip - 1) / strip * strip;
    blocks = new byte[code.n()][padded];
    ByteBuffer[] buffers = new ByteBuffer[code.n()];
    Arrays.setAll(buffers, i -> ByteBuffer.wrap(blocks[i]));
    for (int i = 0; i < code.k(); i++) {
      blocks[i] = new byte[lengths[i]];
      new Random(i).nextBytes(blocks[i]);
      buffers[i].duplicate().put(blocks[i]);
    }
    code.encoder()
        .apply(
            Arrays.copyOf(buffers, code.k()),
            Arrays.copyOfRange(buffers, code.k(), code.n()),
            strip / code.subBlocks());
  }

  String rackOf(int block) {
    return "/rack" + block / (code.n() / code.racks());
  }

  Replica replica(int block) {
    DatanodeInfo node =
        new DatanodeInfo.DatanodeInfoBuilder()
            .setNodeID(new DatanodeID("127.0.0.1", "localhost", "node" + block, block, 0, 0, 0))
            .setNetworkLocation(rackOf(block))
            .build();
    ExtendedBlock stored = new ExtendedBlock("pool", block, blocks[block].length, 1);
    return new Replica(block, stored, node, new Token<>());
  }

  Stripe without(int... lost) {
    List<Replica> survivors = new ArrayList<>();
    for (int block = 0; block < code.n(); block++) {
      survivors.add(replica(block));
    }
    survivors.removeIf(replica -> Arrays.stream(lost).anyMatch(block -> block == replica.index()));
    long[] lengths = Arrays.stream(blocks).mapToLong(block -> block.length).toArray();
    return new Stripe(lost[0], code.name(), subStripBytes, lengths, survivors);
  }

  Site target() {
    return new Node(NO_NODE);
  }

  @Override
  public void close() {
    agents.shutdownNow();
  }

  private final class Node implements Site, Reply.Handler {
    private final int block;

    Node(int block) {
      this.block = block;
    }

    @Override
    public boolean holds(Replica replica) {
      return replica.index() == block;
    }

    @Override
    public Peer connect(Replica replica, int timeoutMillis) throws IOException {
      connections.incrementAndGet();
      try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        Socket caller = new Socket(port.getInetAddress(), port.getLocalPort());
        Socket callee = port.accept();
        agents.execute(() -> new Node(replica.index()).answer(callee));
        return DFSUtilClient.peerFromSocket(caller);
      }
    }

    private void answer(Socket accepted) {
      try (Socket socket = accepted) {
        socket.setTcpNoDelay(true);
        new DataInputStream(socket.getInputStream()).readShort();
        if (!lacksAgent[block]) {
          new Reply(socket.getInputStream(), socket.getOutputStream()).serve(this);
        }
      } catch (IOException toldToTheCaller) {
        // As on a DataNode, the connection just ends.
      }
    }

    @Override
    public void runStep(StepRequest request, Reply reply) throws IOException {
      Pipeline.relay(this, request, reply, meter);
    }

    @Override
    public void rebuild(RebuildRequest request, Reply reply) {
      throw new UnsupportedOperationException();
    }

    @Override
    public ReplicaReader open(Replica replica, long start, long end, int timeoutMillis) {
      return new ReplicaReader() {
        private long next = start;

        @Override
        public void read(long offset, ByteBuffer into) throws IOException {
          if (!holds(replica) && offset != next) {
            throw new AssertionError("READ_BLOCK cannot skip");
          }
          next = offset + into.remaining();
          if (next > failsAt[replica.index()]) {
            throw new IOException("the disk failed");
          }
          into.put(blocks[replica.index()], (int) offset, into.remaining());
        }

        @Override
        public DataChecksum checksum() {
          return DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 512);
        }

        @Override
        public void close() {}
      };
    }

    @Override
    public void reportCorrupt(Replica replica) {
      throw new AssertionError("nothing here is corrupt");
    }
  }
}
