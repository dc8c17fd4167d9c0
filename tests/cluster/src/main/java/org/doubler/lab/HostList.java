package org.doubler.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo.AdminStates;
import org.apache.hadoop.hdfs.server.blockmanagement.CombinedHostFileManager;

/**
 * Hadoop's JSON list of hosts, which is the only way into maintenance mode. In a lab that uses it,
 * {@link Lab#decommission} does nothing.
 */
public final class HostList {
  private final Lab lab;
  private final Path file;
  private final Map<Node, String> entries = new LinkedHashMap<>();

  /** Restarts the NameNode with an empty list. */
  public HostList(Lab lab) throws IOException {
    this.lab = lab;
    file = lab.folder().resolve("hosts.json");
    write();
    lab.nameNode().set("dfs.hosts", file);
    lab.nameNode()
        .set("dfs.namenode.hosts.provider.classname", CombinedHostFileManager.class.getName());
    lab.restartNameNode();
  }

  /** Starts the node's maintenance, or changes when that expires. */
  public void maintain(Node node, Instant expiry) throws IOException {
    list(node, AdminStates.IN_MAINTENANCE, expiry.toEpochMilli());
  }

  public void decommission(Node node) throws IOException {
    list(node, AdminStates.DECOMMISSIONED, 0);
  }

  /** Puts every node back in service. */
  public void clear() throws IOException {
    entries.clear();
    refresh();
  }

  public void await(Node node, AdminStates state) throws IOException {
    Await.untilClear(
        node + " to be " + state,
        () ->
            Arrays.stream(lab.admin().getDataNodeStats())
                .filter(info -> lab.nodeAt(info).equals(node) && info.getAdminState() != state)
                .findFirst()
                .map(info -> "it is " + info.getAdminState()));
  }

  private void list(Node node, AdminStates state, long expiryMillis) throws IOException {
    entries.put(
        node,
        String.format(
            "{\"hostName\": \"%s\", \"adminState\": \"%s\", \"maintenanceExpireTimeInMS\": %s}",
            node.host().address(), state.name(), expiryMillis));
    refresh();
  }

  private void refresh() throws IOException {
    write();
    lab.nameNode().refreshNodes(lab.admin());
  }

  private void write() throws IOException {
    Files.write(file, Collections.singleton("[" + String.join(",", entries.values()) + "]"));
  }
}
