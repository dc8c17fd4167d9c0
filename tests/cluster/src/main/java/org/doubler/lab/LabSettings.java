package org.doubler.lab;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The Hadoop settings that make a cluster small, quick, and confined to loopback. */
final class LabSettings {
  static final Host NAME_NODE = new Host(Host.NO_RACK, 1);
  static final int HEARTBEAT_MILLIS = 500;

  private final Map<String, String> shared = new LinkedHashMap<>();
  private final Map<String, String> chosen = new LinkedHashMap<>();
  private final Ports ports;
  private final Path excludeFile;

  LabSettings(Path workspace, Ports ports, List<Node> nodes) throws IOException {
    this.ports = ports;
    excludeFile = Files.createFile(workspace.resolve("excluded"));
    shared.put("dfs.hosts.exclude", excludeFile.toString());
    String nameNode = NAME_NODE.address() + ":";
    shared.put("fs.defaultFS", "hdfs://" + nameNode + ports.rpc());
    shared.put("dfs.namenode.http-address", nameNode + ports.http());
    shared.put("dfs.namenode.name.dir", workspace.resolve("namenode/name").toUri().toString());
    shared.put("hadoop.tmp.dir", workspace.toString());
    shared.put("hadoop.rpc.socket.factory.class.default", HostSocketFactory.class.getName());
    shared.put("net.topology.node.switch.mapping.impl", "org.apache.hadoop.net.TableMapping");
    shared.put("net.topology.table.file.name", writeTopology(workspace, nodes).toString());
    shared.put("dfs.namenode.datanode.registration.ip-hostname-check", "false");
    shared.put("hadoop.http.authentication.signature.secret.file", workspace + "/no-secret");
    shared.put("dfs.block.access.token.enable", "true");
    shared.put("dfs.blocksize", String.valueOf(Lab.BLOCK_BYTES));

    // React at once. Limits on repair stay at Hadoop's defaults, since they shape the tasks.
    shared.put("dfs.heartbeat.interval", HEARTBEAT_MILLIS + "ms");
    shared.put("dfs.namenode.redundancy.interval.seconds", "200ms");
    shared.put("dfs.namenode.reconstruction.pending.timeout-sec", "60");
    shared.put("dfs.namenode.decommission.interval", "1s");
    shared.put("dfs.namenode.safemode.extension", "0");
    shared.put("dfs.client.block.write.locateFollowingBlock.initial.delay.ms", "20");
    shared.put("dfs.client.block.write.locateFollowingBlock.retries", "12");
    shared.put("ipc.client.connect.retry.interval", "100");

    // On a shared machine, load is noise, and must not steer placement.
    shared.put("dfs.namenode.redundancy.considerLoad", "false");

    shared.put("dfs.doubler.stall", "1h");
    shared.put("dfs.namenode.handler.count", "4");
    shared.put("dfs.datanode.handler.count", "1");
    shared.put("dfs.datanode.scan.period.hours", "-1");
    shared.put("dfs.namenode.edits.noeditlogchannelflush", "true");
  }

  private static Path writeTopology(Path workspace, List<Node> nodes) throws IOException {
    List<String> table = new ArrayList<>();
    for (Node node : nodes) {
      table.add(node.host().address() + " " + node.host().rackPath());
      if (node.number() == 1) {
        table.add(Host.clientIn(node.rack()).address() + " " + node.host().rackPath());
      }
    }
    return Files.write(workspace.resolve("topology"), table);
  }

  void exclude(Collection<Node> nodes) throws IOException {
    Files.write(excludeFile, nodes.stream().map(node -> node.host().address()).collect(toList()));
  }

  void set(String key, String value) {
    chosen.put(key, value);
  }

  Map<String, String> forHost(Host host) {
    Map<String, String> settings = new LinkedHashMap<>(shared);
    settings.put(HostSocketFactory.ADDRESS_KEY, host.address());
    settings.putAll(chosen);
    return settings;
  }

  Map<String, String> forNode(Node node) {
    Host host = node.host();
    Map<String, String> settings = forHost(host);
    settings.put("dfs.datanode.hostname", host.address());
    settings.put("dfs.datanode.address", host.hiddenAddress() + ":" + ports.transfer());
    settings.put("dfs.datanode.http.address", host.address() + ":" + ports.http());
    settings.put("dfs.datanode.ipc.address", host.address() + ":" + ports.rpc());
    settings.put("dfs.datanode.data.dir", node.dataFolder().toUri().toString());
    return settings;
  }
}
