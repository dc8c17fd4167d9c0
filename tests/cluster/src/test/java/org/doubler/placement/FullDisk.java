package org.doubler.placement;

import org.apache.hadoop.fs.GetSpaceUsed;

/** Makes a DataNode report its whole disk as used, so that the Balancer has work in a tiny lab. */
public final class FullDisk implements GetSpaceUsed {
  private final long usedBytes;

  public FullDisk(GetSpaceUsed.Builder builder) {
    usedBytes = builder.getPath().getTotalSpace();
  }

  @Override
  public long getUsed() {
    return usedBytes;
  }
}
