package org.doubler.datanode;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import org.apache.hadoop.fs.ChecksumException;
import org.doubler.repair.Progress;
import org.doubler.repair.Rebuild;
import org.doubler.repair.RemoteLink;
import org.doubler.repair.ReplicaReader;
import org.doubler.repair.Site;
import org.doubler.repair.SlowNodes;
import org.doubler.wire.Connections;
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
  private final int checkTimeoutMillis;

  LinkSite(DataNodeSite node, Links links, int checkTimeoutMillis) {
    this.checkTimeoutMillis = checkTimeoutMillis;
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
  public Connections connections() {
    return node.connections();
  }

  @Override
  public SlowNodes slowNodes() {
    return node.slowNodes();
  }

  @Override
  public ReplicaReader open(Replica replica, long start, long end, int timeoutMillis)
      throws IOException {
    if (holds(replica)) {
      return links.open(replica.block().getLocalBlock());
    }
    return RemoteLink.open(connections(), replica, start, end, timeoutMillis);
  }

  /** Only its holder can report a link, and it sent the bytes without looking at them. */
  @Override
  public void reportCorrupt(Replica replica, long position) throws IOException {
    if (holds(replica)) {
      links.reportDamage(replica.block().getLocalBlock());
    } else {
      RemoteLink.askToCheck(connections(), replica, position, checkTimeoutMillis);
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
    onOwnMember(request, reader -> reader.send(request.start(), request.end(), reply));
  }

  /** Reads a range of this node's member, so that any damage is reported. */
  void check(LinkRequest request, Progress progress) throws IOException {
    Rebuild.Sink discard = (block, offset, bytes) -> progress.advanced();
    onOwnMember(request, reader -> reader.pour(0, request.start(), request.end(), discard));
  }

  private interface Use {
    void of(DiskReader reader) throws IOException;
  }

  private void onOwnMember(LinkRequest request, Use use) throws IOException {
    try (DiskReader reader = links.open(request.replica().block().getLocalBlock())) {
      use.of(reader);
    } catch (IOException e) {
      if (e instanceof ChecksumException) {
        reportCorrupt(request.replica(), ((ChecksumException) e).getPos());
      }
      throw new Fault(Fault.Kind.UNREADABLE, request.replica(), e);
    }
  }
}
