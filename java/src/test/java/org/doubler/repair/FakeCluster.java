package org.doubler.repair;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.PeerCache;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.security.token.Token;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.Code;
import org.doubler.wire.Connections;
import org.doubler.wire.FingerprintRequest;
import org.doubler.wire.LinkRequest;
import org.doubler.wire.PacketSender;
import org.doubler.wire.Packets;
import org.doubler.wire.Protocol;
import org.doubler.wire.RebuildRequest;
import org.doubler.wire.Replica;
import org.doubler.wire.Reply;
import org.doubler.wire.StepRequest;
import org.doubler.wire.Stripe;

/** One stripe in memory, in its ideal racks, with agents that speak the protocol on loopback. */
final class FakeCluster implements Closeable {
  static final int STALL_MILLIS = 20_000;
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

  /** For each block: the byte that has rotted on its disk, or -1. */
  final long[] rotsAt;

  /**
   * For each block: the offset at which reading it hangs until it times out, by {@link
   * #clockMillis}.
   */
  final long[] stallsAt;

  /** How long a reader must be willing to wait for a stalled block. */
  int answersAfterMillis = Integer.MAX_VALUE;

  final AtomicLong clockMillis = new AtomicLong();
  final SlowNodes slowNodes = new SlowNodes(STALL_MILLIS, clockMillis::get);

  final Set<Integer> reportedCorrupt = ConcurrentHashMap.newKeySet();
  DataChecksum.Type checksumType = DataChecksum.Type.CRC32C;
  int chunkBytes = 512;

  /** Whether small strips travel in rounds, as in the RAID layout. */
  boolean isRaid;

  private final List<Socket> accepted = new CopyOnWriteArrayList<>();
  private final PeerCache idle = new PeerCache(64, 3_600_000);
  private final int subStripBytes;
  private final ExecutorService agents = Executors.newCachedThreadPool();

  /** Data blocks that are not given a length are absent. */
  FakeCluster(String codeName, int subStripBytes, int... dataLengths) {
    code = Code.named(codeName);
    this.subStripBytes = subStripBytes;
    failsAt = new long[code.n()];
    Arrays.fill(failsAt, Long.MAX_VALUE);
    stallsAt = failsAt.clone();
    lacksAgent = new boolean[code.n()];
    rotsAt = new long[code.n()];
    Arrays.fill(rotsAt, -1);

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
            code.subBlocks() == 1 ? padded : subStripBytes);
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

  /** As agents do when a connection has been idle for long, or when they restart. */
  void hangUpEverywhere() {
    accepted.forEach(IOUtils::closeSocket);
  }

  @Override
  public void close() {
    hangUpEverywhere();
    agents.shutdownNow();
  }

  private DataChecksum checksum() {
    return DataChecksum.newDataChecksum(checksumType, chunkBytes);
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
    public boolean readsLinks() {
      return isRaid;
    }

    @Override
    public SlowNodes slowNodes() {
      return slowNodes;
    }

    @Override
    public Connections connections() {
      return new Connections(this::dial, idle, 60_000);
    }

    private Peer dial(Replica replica, int timeoutMillis) throws IOException {
      connections.incrementAndGet();
      try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        Socket caller = new Socket(port.getInetAddress(), port.getLocalPort());
        Socket callee = port.accept();
        accepted.add(callee);
        agents.execute(() -> new Node(replica.index()).answer(callee));
        return DFSUtilClient.peerFromSocket(caller);
      }
    }

    private void answer(Socket callee) {
      try (Socket socket = callee) {
        socket.setTcpNoDelay(true);
        DataInputStream in = new DataInputStream(socket.getInputStream());
        while (in.readShort() == Protocol.MAGIC && !lacksAgent[block]) {
          new Reply(in, socket.getOutputStream()).serve(this);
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
    public void runLinkedStep(StepRequest request, Reply reply) throws IOException {
      runStep(request, reply);
    }

    @Override
    public void readLink(LinkRequest request, Reply reply) throws IOException {
      reply.ready(checksum());
      long at = request.start() - request.start() % chunkBytes;
      PacketSender packets = reply.packets(at);
      // Of a length that makes packets and rounds straddle each other.
      for (int packetBytes = 7 * chunkBytes; at < request.end(); at += packetBytes) {
        long wanted = Math.min(packetBytes, request.end() - at + chunkBytes - 1);
        ByteBuffer chunks = ByteBuffer.allocate((int) (wanted - wanted % chunkBytes));
        ByteBuffer sums = ByteBuffer.allocate(7 * Integer.BYTES);
        new Disk(block, 0).fetch(at, chunks, sums);
        chunks.flip();
        sums.flip();
        packets.send(chunks, sums);
      }
      packets.end();
    }

    @Override
    public long[] fingerprint(FingerprintRequest request, Reply reply) throws IOException {
      return StripeCheck.take(this, request, 0, (index, offset, bytes) -> reply.working());
    }

    @Override
    public void rebuild(RebuildRequest request, Reply reply) {
      throw new UnsupportedOperationException();
    }

    @Override
    public ReplicaReader open(Replica replica, long start, long end, int timeoutMillis)
        throws IOException {
      return isRaid && !holds(replica)
          ? RemoteLink.open(connections(), replica, start, end, timeoutMillis)
          : new Disk(replica.index(), timeoutMillis);
    }

    @Override
    public void reportCorrupt(Replica replica, long position) {
      // A remote holder checks that one chunk alone.
      long chunk = rotsAt[replica.index()] / chunkBytes * chunkBytes;
      if (holds(replica) || position == chunk) {
        reportedCorrupt.add(replica.index());
      } else {
        reportedCorrupt.add(NO_NODE);
      }
    }
  }

  private final class Disk extends ReplicaReader {
    private final int block;

    private final int timeoutMillis;

    Disk(int block, int timeoutMillis) {
      super("block " + block);
      this.timeoutMillis = timeoutMillis;
      this.block = block;
    }

    @Override
    public DataChecksum checksum() {
      return FakeCluster.this.checksum();
    }

    @Override
    protected void fetch(long position, ByteBuffer chunks, ByteBuffer sums) throws IOException {
      int end = (int) Math.min(position + chunks.remaining(), blocks[block].length);
      if (end > failsAt[block]) {
        throw new IOException("the disk failed");
      }
      if (end > stallsAt[block] && timeoutMillis < answersAfterMillis) {
        clockMillis.addAndGet(timeoutMillis);
        throw new SocketTimeoutException();
      }
      byte[] bytes = Arrays.copyOfRange(blocks[block], (int) position, end);
      byte[] crcs = new byte[Packets.sumsBytes(checksum(), bytes.length)];
      checksum().calculateChunkedSums(bytes, 0, bytes.length, crcs, 0);
      if (position <= rotsAt[block] && rotsAt[block] < end) {
        bytes[(int) (rotsAt[block] - position)] ^= 1;
      }
      chunks.put(bytes);
      sums.put(crcs);
    }

    @Override
    protected void release() {}
  }
}
