package org.doubler.datanode;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.Semaphore;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.hdfs.net.Peer;
import org.doubler.engine.BufferPool;
import org.doubler.repair.RemoteLink;
import org.doubler.repair.ReplicaReader;
import org.doubler.repair.Site;
import org.doubler.wire.Fault;
import org.doubler.wire.LinkRequest;
import org.doubler.wire.Replica;
import org.doubler.wire.Reply;

/** A DataNode as the place where steps of the RAID layout run, on the links of one block pool. */
final class LinkSite implements Site {
  private static final int MAX_LARGE_BUFFER_MEBIBYTES = 768;

  /** Direct memory belongs to the process, whatever pool or DataNode takes it. */
  private static final Semaphore LARGE_BUFFERS = new Semaphore(MAX_LARGE_BUFFER_MEBIBYTES);

  private final DataNodeSite node;
  private final Links links;

  LinkSite(DataNodeSite node, Links links) {
    this.node = node;
    this.links = links;
  }

  @Override
  public boolean readsLinks() {
    return true;
  }

  @Override
  public boolean holds(Replica replica) {
    return node.holds(replica);
  }

  @Override
  public Peer connect(Replica replica, int timeoutMillis) throws IOException {
    return node.connect(replica, timeoutMillis);
  }

  @Override
  public ReplicaReader open(Replica replica, long start, long end, int timeoutMillis)
      throws IOException {
    if (holds(replica)) {
      return links.open(replica.block().getLocalBlock());
    }
    return new RemoteLink(connect(replica, timeoutMillis), replica, start, end);
  }

  /** Another node's agent reports its own. */
  @Override
  public void reportCorrupt(Replica replica) throws IOException {
    if (holds(replica)) {
      links.reportDamage(replica.block().getLocalBlock());
    }
  }

  /** A policy may ask for strips of many mebibytes. */
  @Override
  public Closeable reserveLargeBuffers(long bytes) throws IOException {
    int mebibytes = (int) Math.min(Integer.MAX_VALUE, (bytes >> 20) + 1);
    if (!LARGE_BUFFERS.tryAcquire(mebibytes)) {
      throw new IOException(
          "steps with large strips are at their limit of " + MAX_LARGE_BUFFER_MEBIBYTES + " MiB");
    }
    return () -> LARGE_BUFFERS.release(mebibytes);
  }

  /** Sends a range of this node's member to another agent. */
  void serve(LinkRequest request, Reply reply) throws IOException {
    ByteBuffer strip = BufferPool.take(LinkRequest.STRIP_BYTES);
    try (ReplicaReader reader = links.open(request.replica().block().getLocalBlock())) {
      reply.ready(reader.checksum());
      for (long at = request.start(); at < request.end(); at += LinkRequest.STRIP_BYTES) {
        strip.clear().limit((int) Math.min(LinkRequest.STRIP_BYTES, request.end() - at));
        reader.read(at, strip);
        strip.flip();
        reply.strip(strip);
      }
    } catch (IOException e) {
      if (e instanceof ChecksumException) {
        reportCorrupt(request.replica());
      }
      throw new Fault(Fault.Kind.UNREADABLE, request.replica(), e);
    } finally {
      BufferPool.giveBack(strip);
    }
  }
}
