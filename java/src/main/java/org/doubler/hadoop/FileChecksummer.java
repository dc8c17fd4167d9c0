package org.doubler.hadoop;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.Options.ChecksumCombineMode;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.hadoop.io.MD5Hash;
import org.apache.hadoop.util.DataChecksum;

/**
 * Hadoop's own computation of a file's checksum, a block at a time, so that a missing block's part
 * can come from elsewhere. The result depends on details that differ between versions, such as the
 * padding of a buffer, so nothing else is sure to equal the healthy file's.
 */
public final class FileChecksummer {
  private static final String HELPER = "org.apache.hadoop.hdfs.FileChecksumHelper$";

  private final Class<?> replicated = find("ReplicatedFileChecksumComputer");
  private final Class<?> general = find("FileChecksumComputer");
  private final Field index = Members.field(replicated, "blockIdx", int.class);
  private final Field parts = Members.field(general, "blockChecksumBuf", DataOutputBuffer.class);
  private final Field chunkBytes = Members.field(general, "bytesPerCRC", int.class);
  private final Field chunksPerBlock = Members.field(general, "crcPerBlock", long.class);
  private final Field type = Members.field(general, "crcType", DataChecksum.Type.class);
  private final Method askReplicas =
      Members.method(replicated, "checksumBlock", LocatedBlock.class);
  private final Method finish = Members.method(general, "makeFinalResult");

  private final LocatedBlocks blocks;
  private final boolean composite;
  private final Object computer;

  /** {@code blocks} are those of the file's first {@code length} bytes. */
  public FileChecksummer(DFSClient client, String path, long length, LocatedBlocks blocks)
      throws ReflectiveOperationException {
    this.blocks = blocks;
    ChecksumCombineMode mode = client.getConf().getChecksumCombineMode();
    composite = mode == ChecksumCombineMode.COMPOSITE_CRC;
    Constructor<?> constructor =
        replicated.getDeclaredConstructor(
            String.class,
            long.class,
            LocatedBlocks.class,
            ClientProtocol.class,
            DFSClient.class,
            ChecksumCombineMode.class);
    constructor.setAccessible(true);
    computer = constructor.newInstance(path, length, blocks, client.getNamenode(), client, mode);
  }

  private static Class<?> find(String name) throws ClassNotFoundException {
    return Class.forName(HELPER + name, false, DFSClient.class.getClassLoader());
  }

  /**
   * Must be called once for each block, in order. It shortens the block to what the checksum
   * covers.
   *
   * @return false if no replica answered, and {@link #add} must follow
   */
  public boolean askReplicas(int blockIndex, LocatedBlock block) throws IOException {
    int before = parts().getLength();
    Members.set(index, computer, blockIndex);
    // Its own answer is true also when it means to try again.
    Members.call(askReplicas, computer, block);
    return parts().getLength() > before;
  }

  /** Does with a block's part what Hadoop does with a DataNode's answer. */
  public void add(int blockIndex, DataChecksum storedWith, MD5Hash md5, int crc)
      throws IOException {
    int chunk = storedWith.getBytesPerChecksum();
    if (blockIndex == 0) {
      Members.set(chunkBytes, computer, chunk);
      Members.set(type, computer, storedWith.getChecksumType());
      if (blocks.locatedBlockCount() > 1) {
        Members.set(chunksPerBlock, computer, (blocks.get(0).getBlockSize() + chunk - 1) / chunk);
      }
    }
    boolean sameType = storedWith.getChecksumType().equals(Members.get(type, computer));
    if (composite ? !sameType : chunk != (Integer) Members.get(chunkBytes, computer)) {
      throw new IOException("the file's blocks have checksums that cannot be combined");
    }
    if (!sameType) {
      Members.set(type, computer, DataChecksum.Type.MIXED);
    }
    if (composite) {
      parts().writeInt(crc);
    } else {
      md5.write(parts());
    }
  }

  public FileChecksum finish() throws IOException {
    return (FileChecksum) Members.call(finish, computer);
  }

  private DataOutputBuffer parts() {
    return (DataOutputBuffer) Members.get(parts, computer);
  }
}
