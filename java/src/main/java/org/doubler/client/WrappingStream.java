package org.doubler.client;

import java.io.IOException;
import org.apache.hadoop.fs.ByteBufferPositionedReadable;
import org.apache.hadoop.fs.ByteBufferReadable;
import org.apache.hadoop.fs.CanSetDropBehind;
import org.apache.hadoop.fs.CanSetReadahead;
import org.apache.hadoop.fs.CanUnbuffer;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.HasEnhancedByteBufferAccess;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.hdfs.DFSInputStream;

/** Has every ability of Hadoop's stream, and leaves the position and the hints to it. */
abstract class WrappingStream extends FSInputStream
    implements ByteBufferReadable,
        ByteBufferPositionedReadable,
        CanSetDropBehind,
        CanSetReadahead,
        CanUnbuffer,
        HasEnhancedByteBufferAccess,
        StreamCapabilities {
  final DFSInputStream hadoops;

  WrappingStream(DFSInputStream hadoops) {
    this.hadoops = hadoops;
  }

  @Override
  public long getPos() {
    return hadoops.getPos();
  }

  @Override
  public int available() throws IOException {
    return hadoops.available();
  }

  @Override
  public void setDropBehind(Boolean dropBehind) throws IOException {
    hadoops.setDropBehind(dropBehind);
  }

  @Override
  public void setReadahead(Long bytes) throws IOException {
    hadoops.setReadahead(bytes);
  }

  @Override
  public boolean hasCapability(String capability) {
    return hadoops.hasCapability(capability);
  }
}
