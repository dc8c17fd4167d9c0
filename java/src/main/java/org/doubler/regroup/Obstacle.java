package org.doubler.regroup;

/** Why a group is left as it is. */
public enum Obstacle {
  OPEN("it is open for writing"),
  DEGRADED("a block is missing, corrupt or in maintenance"),
  LEAVING("a block is on a node that is leaving service"),
  SILENT("a block is on a node that has fallen silent"),
  DUPLICATE("the NameNode has yet to delete a spare copy of a block"),
  NO_ROOM("too few racks have nodes with room to group it"),
  HADOOP_SPREADS("the NameNode has Hadoop's own policy, and spreads it by itself"),
  GONE("it was deleted, renamed or changed meanwhile");

  private final String reason;

  Obstacle(String reason) {
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }
}
