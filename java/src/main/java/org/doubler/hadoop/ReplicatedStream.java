package org.doubler.hadoop;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DFSInputStream;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;

/** What one of Hadoop's streams knows of a file that is not striped. */
public final class ReplicatedStream {
  /** The stream's protected members. Making one proves that this Hadoop has them all. */
  public static final class Access {
    private final Field client = Members.field(DFSInputStream.class, "dfsClient", DFSClient.class);
    private final Field path = Members.field(DFSInputStream.class, "src", String.class);
    private final Field blockEnd = Members.field(DFSInputStream.class, "blockEnd", long.class);
    private final Method blockAt = Members.method(DFSInputStream.class, "getBlockAt", long.class);
    private final Method refresh = Members.method(DFSInputStream.class, "openInfo", boolean.class);
    private final Field dead =
        Members.field(DFSInputStream.class, "deadNodes", ConcurrentHashMap.class);

    public Access() throws ReflectiveOperationException {}
  }

  private final Access access;
  private final DFSInputStream stream;
  private final Map<?, ?> blamed;

  public ReplicatedStream(Access access, DFSInputStream stream) {
    this.access = access;
    this.stream = stream;
    blamed = (Map<?, ?>) Members.get(access.dead, stream);
  }

  public DFSInputStream stream() {
    return stream;
  }

  /** The stream's own client, which a symbolic link may have taken to another file system. */
  public DFSClient client() {
    return (DFSClient) Members.get(access.client, stream);
  }

  public String path() {
    return (String) Members.get(access.path, stream);
  }

  /** The block that holds the file's byte at {@code position}, as the stream last heard of it. */
  public LocatedBlock blockAt(long position) throws IOException {
    return (LocatedBlock) Members.call(access.blockAt, stream, position);
  }

  /** What Hadoop does after its pause. It fails if the path now names another file. */
  public void refreshLocations() throws IOException {
    Members.call(access.refresh, stream, true);
  }

  /** The nodes that the stream will not try. */
  public Set<DatanodeInfo> deadNodes() {
    return client().getDeadNodes(stream).keySet();
  }

  /** Whether it has given up on any node itself. It does so over a single block. */
  public boolean blamesAnyNode() {
    return !blamed.isEmpty();
  }

  /** Hadoop forgives only after its pause. */
  public void forgive(DatanodeInfo node) {
    blamed.remove(node);
  }

  /** A sequential read that was taken over leaves the stream within a block, with no reader. */
  public void leaveBlock() {
    synchronized (stream) {
      stream.unbuffer();
      Members.set(access.blockEnd, stream, -1L);
    }
  }
}
