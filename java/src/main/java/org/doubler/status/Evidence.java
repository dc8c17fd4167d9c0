package org.doubler.status;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code doctor} has gathered of one namespace. Its maker fills it. */
public final class Evidence {
  /** Why a NameNode gave no snapshot. */
  public enum Silence {
    NO_RAID_NODE,
    /** Its RaidNode is of a release that gives none. */
    EARLIER_RELEASE,
    UNREACHABLE
  }

  /** What came of a call to a DataNode's port. */
  public enum Reach {
    ANSWERS,
    /** An agent answered that it cannot serve. */
    REFUSES,
    /** As a DataNode without DoubleR does. */
    HANGS_UP,
    UNREACHABLE,
    /** Its SASL handshake needs a block token, and no file was found to take one from. */
    NOT_TRIED
  }

  /** The active RaidNode's, or else just the nodes and Hadoop's policies. */
  public Snapshot cluster = new Snapshot();

  /** Of each NameNode that gave one, the active one too. */
  public final List<Snapshot> nameNodes = new ArrayList<>();

  /** By the NameNode's address. */
  public final Map<String, Silence> silentNameNodes = new LinkedHashMap<>();

  /** Whether the RAID layout's folder holds any stripe. */
  public boolean hasParityFiles;

  /** By {@link NodeStatus#address}, for each node that sends heartbeats. */
  public final Map<String, Reach> ports = new LinkedHashMap<>();

  /** Why, for each port that is unreachable. */
  public final Map<String, String> portFailures = new LinkedHashMap<>();

  /** In the settings that the command itself was given. */
  public final List<String> ownKeyProblems = new ArrayList<>();

  /** Whether {@link #cluster} has what agents tell. */
  public boolean hasRaidNode() {
    return cluster.role != Snapshot.Role.STANDBY;
  }
}
