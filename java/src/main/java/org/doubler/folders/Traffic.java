package org.doubler.folders;

/** The bytes that a rebuild moved, counted from the buffers that passed between its nodes. */
public final class Traffic {
  private long crossRackBytes;
  private long inRackBytes;
  private long diskBytes;

  Traffic() {}

  void countSent(int fromRack, int toRack, int bytes) {
    if (fromRack == toRack) {
      inRackBytes += bytes;
    } else {
      crossRackBytes += bytes;
    }
  }

  void countRead(int bytes) {
    diskBytes += bytes;
  }

  public long crossRackBytes() {
    return crossRackBytes;
  }

  public long inRackBytes() {
    return inRackBytes;
  }

  public long diskBytes() {
    return diskBytes;
  }
}
