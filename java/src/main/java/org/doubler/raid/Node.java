package org.doubler.raid;

/** A live DataNode at one moment. Nodes that are dead, or silent for too long, have none. */
public final class Node {
  /** Whether a stripe's member may stay on the node. */
  public enum Standing {
    SERVING,
    /** Serving, but late with its heartbeat: it keeps what it has, and is given nothing new. */
    LATE,
    /** Being decommissioned, or in maintenance. It can still be read. */
    LEAVING,
    /** Without a working agent it keeps no links. Its replicas can still be copied. */
    NO_AGENT
  }

  private final String id;
  private final String rack;
  private final Standing standing;
  private final long freeBytes;

  public Node(String id, String rack, Standing standing, long freeBytes) {
    this.id = id;
    this.rack = rack;
    this.standing = standing;
    this.freeBytes = freeBytes;
  }

  public String id() {
    return id;
  }

  public String rack() {
    return rack;
  }

  public Standing standing() {
    return standing;
  }

  public boolean canKeep() {
    return standing == Standing.SERVING || standing == Standing.LATE;
  }

  /** Whether it can be given a task now, that stores this much. */
  public boolean canTake(long bytes) {
    return standing == Standing.SERVING && freeBytes >= bytes;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Node && id.equals(((Node) other).id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }

  @Override
  public String toString() {
    return id;
  }
}
