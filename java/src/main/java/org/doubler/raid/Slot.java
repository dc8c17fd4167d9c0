package org.doubler.raid;

import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;

/** What is known, at one moment, of one member of a stripe or of one prefix. Its maker fills it. */
public final class Slot {
  /** What the namespace has of the block. */
  public enum Use {
    /** A file has it, and this stripe says where its replica lies. */
    STEERED,
    /** A file has it, but is writing it, or a newer stripe says where its replica lies. */
    KEPT,
    /** No file has these bytes. The stripe needs them only to rebuild its other members. */
    DEAD
  }

  public final int index;
  public final Block block;
  public Use use = Use.DEAD;

  /** Where its file's storage policy wants a single replica. */
  public StorageType storageType = StorageType.DEFAULT;

  /** A file has it, and neither replicas nor a newer stripe protect it. */
  public boolean needsStripe;

  /** A file has it that is encoded or meant to be, and no newer stripe has it. */
  public boolean wantsStripe;

  /** In a draft: the node that was chosen for it, if that is still alive. */
  public Node planned;

  /** Nodes with a replica that Hadoop counts as sound. */
  public final List<Node> replicas = new ArrayList<>(3);

  public final List<Node> links = new ArrayList<>(1);
  public final List<Node> damagedLinks = new ArrayList<>(0);

  /** Nodes with a replica that Hadoop is going to delete. A new one there would go the same way. */
  public final List<Node> barred = new ArrayList<>(0);

  public Slot(int index, Block block) {
    this.index = index;
    this.block = block;
  }

  public boolean hasSource() {
    return !links.isEmpty() || !replicas.isEmpty();
  }

  /** Whether a file has the block, and a stock client could not read it. */
  public boolean isUnreadable() {
    return use != Use.DEAD && replicas.isEmpty();
  }

  /** Whether the node that keeps its link is to have its replica too. */
  public boolean goesWithReplica() {
    return use == Use.STEERED || isUnreadable();
  }

  /** Whether a new replica on {@code node} would be on the right type of disk. */
  boolean suits(Node node) {
    return node.hasRoomOn(storageType, block.getNumBytes());
  }

  /** What it takes for {@code node} to hold the member: 0 for nothing, up to a transfer. */
  int effortAt(Node node) {
    if (links.contains(node)) {
      return !goesWithReplica() || replicas.contains(node) ? Effort.NONE : Effort.RESTORE;
    }
    return replicas.contains(node) ? Effort.LINK : Effort.TRANSFER;
  }

  /** The values of {@link #effortAt}. */
  static final class Effort {
    static final int NONE = 0;
    static final int LINK = 1;
    static final int RESTORE = 2;
    static final int TRANSFER = 3;

    private Effort() {}
  }
}
