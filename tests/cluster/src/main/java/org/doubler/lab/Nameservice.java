package org.doubler.lab;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.ha.HAServiceProtocol;
import org.apache.hadoop.ha.HAServiceProtocol.RequestSource;
import org.apache.hadoop.ha.HAServiceProtocol.StateChangeRequestInfo;
import org.apache.hadoop.ha.protocolPB.HAServiceProtocolClientSideTranslatorPB;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants.StartupOption;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider;

/**
 * One namespace of a lab that was built with {@link LabBuilder#nameservices}. Each NameNode has a
 * process of its own, and several share the {@link Journals}. Clients know it as {@link #uri}.
 */
public final class Nameservice {
  private static final int HOSTS_FOR_EACH = 10;
  private static final StateChangeRequestInfo BY_HAND =
      new StateChangeRequestInfo(RequestSource.REQUEST_BY_USER);

  private interface Transition {
    void of(HAServiceProtocol nameNode) throws IOException;
  }

  private final Lab lab;
  private final String name;
  private final Ports ports;
  private final List<Daemon> nameNodes = new ArrayList<>();
  private final Map<Daemon, NameNodeLink> links = new HashMap<>();
  private Daemon active;
  private DistributedFileSystem admin;
  private String pool;

  Nameservice(Lab lab, int index, int size, Ports ports, Journals journals) {
    this.lab = lab;
    this.ports = ports;
    name = "ns" + (index + 1);
    for (int number = 1; number <= size; number++) {
      Host host = new Host(Host.NO_RACK, index * HOSTS_FOR_EACH + number);
      nameNodes.add(new Daemon(name + "-nn" + number, host, lab.folder(), ports));
    }
    active = nameNodes.get(0);
    nameNodes.forEach(this::configure);
    lab.set(
        "dfs.client.failover.proxy.provider." + name,
        ConfiguredFailoverProxyProvider.class.getName());
    lab.set(
        "dfs.ha.namenodes." + name, nameNodes.stream().map(Daemon::toString).collect(joining(",")));
    if (isHighlyAvailable()) {
      nameNodes.forEach(each -> each.set("dfs.namenode.shared.edits.dir", journals.uriFor(name)));
    }
  }

  private void configure(Daemon nameNode) {
    String suffix = "." + name + "." + nameNode;
    lab.set("dfs.namenode.rpc-address" + suffix, nameNode.host().address() + ":" + ports.rpc());
    lab.set("dfs.namenode.http-address" + suffix, nameNode.host().address() + ":" + ports.http());
    nameNode.set("dfs.nameservice.id", name);
    nameNode.set("dfs.ha.namenode.id", nameNode);
    nameNode.set("dfs.namenode.name.dir", nameFolder(nameNode).toUri());
    nameNode.useOwnProcess();
  }

  private static Path nameFolder(Daemon nameNode) {
    return nameNode.home().resolve("name");
  }

  boolean isHighlyAvailable() {
    return nameNodes.size() > 1;
  }

  /** Formats the first NameNode, and gives the others copies, as {@code -bootstrapStandby} does. */
  void format(String clusterId) throws IOException {
    active.writeSiteFiles(lab.settings().forHost(active.host()));
    // Hadoop's only way to name the cluster is this JVM's.
    StartupOption.FORMAT.setClusterId(clusterId);
    try {
      NameNode.format(SiteFiles.load(active.home()));
    } finally {
      StartupOption.FORMAT.setClusterId(null);
    }
    Properties version = new Properties();
    try (InputStream in = Files.newInputStream(nameFolder(active).resolve("current/VERSION"))) {
      version.load(in);
    }
    pool = version.getProperty("blockpoolID");
    admin = stockClientOf(uri());
    for (Daemon nameNode : nameNodes) {
      if (!nameNode.equals(active)) {
        FileUtils.copyDirectory(nameFolder(active).toFile(), nameFolder(nameNode).toFile());
      }
      DistributedFileSystem direct = stockClientOf(uriOf(nameNode));
      links.put(nameNode, new NameNodeLink(nameNode, direct, lab::nodeAt));
    }
  }

  private DistributedFileSystem stockClientOf(String uri) throws IOException {
    return lab.client().install(Install.ABSENT).set("fs.defaultFS", uri).connect();
  }

  /** Such as {@code ns1}. */
  public String name() {
    return name;
  }

  public String uri() {
    return "hdfs://" + name;
  }

  /** For a client that is to know of this NameNode alone. */
  public String uriOf(Daemon nameNode) {
    return "hdfs://" + nameNode.host().address() + ":" + ports.rpc();
  }

  /** Its block pool's ID. */
  public String pool() {
    return pool;
  }

  /** A stock client, which follows failovers. */
  public DistributedFileSystem admin() {
    return admin;
  }

  public List<Daemon> nameNodes() {
    return Collections.unmodifiableList(nameNodes);
  }

  /** The one that was last made active. */
  public Daemon active() {
    return active;
  }

  /** Of the first two NameNodes, the other one. */
  public Daemon standby() {
    return nameNodes.get(active.equals(nameNodes.get(0)) ? 1 : 0);
  }

  /** As {@code hdfs haadmin -failover}. */
  public void failOver() throws IOException {
    makeStandby(active);
    activate(standby());
  }

  /** For the active one, this leaves none active. */
  public void makeStandby(Daemon chosen) throws IOException {
    order(chosen, nameNode -> nameNode.transitionToStandby(BY_HAND));
  }

  /** A NameNode that is active already is not told. The JournalNodes will refuse its next edit. */
  public void activate(Daemon chosen) throws IOException {
    if (isHighlyAvailable()) {
      order(chosen, nameNode -> nameNode.transitionToActive(BY_HAND));
    }
    active = chosen;
    lab.refocus();
  }

  public void makeObserver(Daemon standby) throws IOException {
    order(standby, nameNode -> nameNode.transitionToObserver(BY_HAND));
  }

  private void order(Daemon nameNode, Transition transition) throws IOException {
    Configuration conf = admin.getConf();
    InetSocketAddress address = new InetSocketAddress(nameNode.host().address(), ports.rpc());
    Await.untilClear(
        nameNode + " to change its state",
        () -> {
          nameNode.requireAlive();
          try (HAServiceProtocolClientSideTranslatorPB proxy =
              new HAServiceProtocolClientSideTranslatorPB(address, conf)) {
            transition.of(proxy);
            return Optional.empty();
          } catch (IOException notYet) {
            return Optional.of(notYet.toString());
          }
        });
  }

  /** With SIGKILL. */
  public void kill(Daemon nameNode) throws IOException {
    nameNode.kill();
  }

  /** Kills it if it runs, and waits until it has every report. One of several starts as standby. */
  public void restart(Daemon nameNode) throws IOException {
    nameNode.kill();
    long startMillis = System.currentTimeMillis();
    lab.launch(nameNode);
    awaitReady(nameNode, lab.runningNodes(), startMillis);
  }

  void awaitReady(Daemon nameNode, Collection<Node> nodes, long sinceMillis) throws IOException {
    NameNodeLink link = links.get(nameNode);
    link.awaitAnswer();
    link.awaitReports(nodes, sinceMillis);
    link.leaveSafeMode();
  }

  NameNodeLink activeLink() {
    return links.get(active);
  }

  List<NameNodeLink> runningLinks() {
    return nameNodes.stream().filter(Daemon::isRunning).map(links::get).collect(toList());
  }
}
