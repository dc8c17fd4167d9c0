package org.doubler.lab;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.hadoop.hdfs.server.namenode.NNStorage;

/** All the namespaces that share a lab's DataNodes, or none in a lab with one plain NameNode. */
final class Nameservices implements Closeable {
  private final Lab lab;
  private final Ports ports;
  private final Journals journals;
  private final List<Nameservice> all = new ArrayList<>();

  Nameservices(Lab lab, Ports ports) {
    this.lab = lab;
    this.ports = ports;
    journals = new Journals(ports);
  }

  void add(int nameNodes) {
    all.add(new Nameservice(lab, all.size(), nameNodes, ports, journals));
    lab.set("dfs.nameservices", all.stream().map(Nameservice::name).collect(joining(",")));
    // A standby is never far behind, so it can take over or be an observer at once.
    lab.set("dfs.ha.tail-edits.in-progress", true);
    lab.set("dfs.ha.tail-edits.period", "100ms");
    lab.set("dfs.namenode.state.context.enabled", true);
    lab.set("dfs.client.failover.sleep.base.millis", 100);
    lab.set("dfs.client.failover.sleep.max.millis", 500);
    lab.set("dfs.client.failover.max.attempts", 2 * Await.LIMIT_SECONDS);
  }

  List<Nameservice> all() {
    return Collections.unmodifiableList(all);
  }

  List<Daemon> nameNodes() {
    return all.stream().flatMap(each -> each.nameNodes().stream()).collect(toList());
  }

  List<NameNodeLink> runningLinks() {
    return all.stream().flatMap(each -> each.runningLinks().stream()).collect(toList());
  }

  /** The DataNodes start while the NameNodes do, and keep calling until those answer. */
  void formatAndStart() throws IOException {
    if (all.stream().anyMatch(Nameservice::isHighlyAvailable)) {
      journals.start(lab.folder(), lab.settings());
    }
    String clusterId = NNStorage.newClusterID();
    for (Nameservice each : all) {
      each.format(clusterId);
    }
    for (Daemon daemon : nameNodes()) {
      lab.launch(daemon);
    }
    for (Node node : lab.nodes()) {
      lab.launch(node);
    }
    for (Nameservice each : all) {
      for (Daemon nameNode : each.nameNodes()) {
        each.awaitReady(nameNode, lab.nodes(), 1);
      }
      each.activate(each.active());
    }
  }

  @Override
  public void close() {
    journals.close();
  }
}
