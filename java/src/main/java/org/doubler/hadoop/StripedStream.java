package org.doubler.hadoop;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DFSInputStream;
import org.apache.hadoop.hdfs.DFSStripedInputStream;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;

/**
 * What one of Hadoop's striped streams knows of its file. Sharing its block locations saves asking
 * the NameNode again, and it keeps their tokens fresh.
 */
public final class StripedStream {
  /** The stream's protected members. Making one proves that this Hadoop has them all. */
  public static final class Access {
    private final Field policy =
        Members.field(DFSStripedInputStream.class, "ecPolicy", ErasureCodingPolicy.class);
    private final Method client = Members.method(DFSInputStream.class, "getDFSClient");
    private final Method blocks = Members.method(DFSInputStream.class, "getLocatedBlocks");
    private final Method blockAt = Members.method(DFSInputStream.class, "getBlockAt", long.class);
    private final Method refetch = Members.method(DFSInputStream.class, "fetchBlockAt", long.class);
    private final Method addDead =
        Members.method(DFSInputStream.class, "addToLocalDeadNodes", DatanodeInfo.class);

    public Access() throws ReflectiveOperationException {}
  }

  private final Access access;
  private final DFSStripedInputStream stream;
  private final DFSClient client;

  public StripedStream(Access access, DFSStripedInputStream stream) throws IOException {
    this.access = access;
    this.stream = stream;
    client = (DFSClient) call(access.client);
  }

  public DFSStripedInputStream stream() {
    return stream;
  }

  /** The stream's own client, which a symbolic link may have taken to another file system. */
  public DFSClient client() {
    return client;
  }

  public ErasureCodingPolicy policy() {
    return (ErasureCodingPolicy) Members.get(access.policy, stream);
  }

  public boolean isBeingWritten() throws IOException {
    LocatedBlocks blocks = (LocatedBlocks) call(access.blocks);
    return blocks.isUnderConstruction() || !blocks.isLastBlockComplete();
  }

  /** The block group that holds the file's byte at {@code position}. */
  public LocatedStripedBlock groupAt(long position) throws IOException {
    return (LocatedStripedBlock) call(access.blockAt, position);
  }

  /** Does what Hadoop does when it cannot connect: the block may have moved, so it asks again. */
  public void giveUpOn(DatanodeInfo node, long position) throws IOException {
    call(access.addDead, node);
    locateAgain(position);
  }

  /** Gets the group's locations from the NameNode, with new tokens. */
  public void locateAgain(long position) throws IOException {
    call(access.refetch, position);
  }

  private Object call(Method method, Object... arguments) throws IOException {
    return Members.call(method, stream, arguments);
  }
}
