package org.doubler.namenode;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.ipc.RefreshHandler;
import org.apache.hadoop.ipc.RefreshRegistry;
import org.apache.hadoop.ipc.RefreshResponse;
import org.doubler.config.Settings;
import org.doubler.hadoop.ServingConfiguration;

/**
 * Tells a command how a NameNode places groups, through {@code GenericRefreshProtocol}. It needs no
 * RaidNode, and a standby answers too. A NameNode that never had the policy knows no such
 * identifier.
 */
public final class PlacementNotice {
  public static final String IDENTIFIER = "doubler-placement";

  /** The answers, whose names go on the wire. */
  public enum Placement {
    HADOOPS,
    GROUPING_OFF,
    GROUPING_ON
  }

  /** Hadoop's registry holds a set, so each instance of the policy may post this one. */
  private static final RefreshHandler HANDLER = (identifier, arguments) -> answer();

  private PlacementNotice() {}

  static void post() {
    RefreshRegistry.defaultRegistry().register(IDENTIFIER, HANDLER);
  }

  /**
   * Looks at the settings each time, since Hadoop 3.4 can swap the policy of a running NameNode.
   */
  private static RefreshResponse answer() {
    Configuration conf;
    try {
      conf = ServingConfiguration.get();
    } catch (ReflectiveOperationException e) {
      return new RefreshResponse(1, "DoubleR cannot hook into this Hadoop: " + e);
    }
    Class<?> policy =
        conf.getClass(DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY, Object.class);
    Placement ours = Settings.GROUPING.read(conf) ? Placement.GROUPING_ON : Placement.GROUPING_OFF;
    boolean isOurs = StripedPlacementPolicy.class.isAssignableFrom(policy);
    return new RefreshResponse(0, (isOurs ? ours : Placement.HADOOPS).name());
  }
}
