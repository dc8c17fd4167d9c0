package org.doubler.datanode;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import org.apache.hadoop.hdfs.server.datanode.BlockMetadataHeader;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.control.LinkName;

/** A new link with no replica, for a member that its stripe needs and no file has. */
final class LinkStore implements ReplicaWriter.Store {
  private final Links links;
  private final LinkName name;
  private final LinkFiles files;
  private FileChannel data;
  private FileChannel meta;

  LinkStore(Links links, LinkName name, long length, DataChecksum checksum) throws IOException {
    this.links = links;
    this.name = name;
    files = links.temporaryWithRoom(length);
    try {
      data = FileChannel.open(files.data, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      meta = FileChannel.open(files.meta, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      BlockMetadataHeader.writeHeader(
          new DataOutputStream(Channels.newOutputStream(meta)), checksum);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public void append(ByteBuffer chunks, ByteBuffer sums) throws IOException {
    IOUtils.writeFully(data, chunks);
    IOUtils.writeFully(meta, sums);
  }

  @Override
  public void commit() throws IOException {
    data.close();
    meta.close();
    links.install(name, files);
  }

  @Override
  public void close() throws IOException {
    IOUtils.closeStreams(data, meta);
    files.delete();
  }
}
