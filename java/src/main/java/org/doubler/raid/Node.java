package org.doubler.raid;

import java.util.Collections;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;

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
  private final Map<StorageType, Long> room;
  private final long mostRoom;

  /** A node with one ordinary disk. */
  public Node(String id, String rack, Standing standing, long freeBytes) {
    this(id, rack, standing, Collections.singletonMap(StorageType.DEFAULT, freeBytes));
  }

  /** {@code room} has the free bytes of the emptiest disk of each type: a block needs one disk. */
  public Node(String id, String rack, Standing standing, Map<StorageType, Long> room) {
    this.id = id;
    this.rack = rack;
    this.standing = standing;
    this.room = room;
    mostRoom = room.isEmpty() ? 0 : Collections.max(room.values());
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
    return standing == Standing.SERVING && mostRoom >= bytes;
  }

  boolean hasRoomOn(StorageType type, long bytes) {
    return room.getOrDefault(type, -1L) >= bytes;
  }

  /** The type that is wanted if it has room. Else any that has, as a wrong disk beats none. */
  public StorageType storageFor(StorageType wanted, long bytes) {
    return Stream.concat(Stream.of(wanted, StorageType.DEFAULT), room.keySet().stream())
        .filter(type -> hasRoomOn(type, bytes))
        .findFirst()
        .orElse(wanted);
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
