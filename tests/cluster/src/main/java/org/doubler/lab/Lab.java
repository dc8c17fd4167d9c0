package org.doubler.lab;

import static java.util.stream.Collectors.toList;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.doubler.raid.Home;

/**
 * A racked cluster of stock Hadoop on loopback, with the files of {@code dist/} and {@code
 * hadoop-conf/} as they are shipped.
 *
 * <pre>{@code
 * try (Lab lab = Lab.racks(3, 4).start()) {
 *   Content file = lab.write("/a", "RS-6-3-1024k", 6 * Lab.BLOCK_BYTES);
 *   Traffic before = lab.network().traffic();
 *   lab.lose(lab.groups("/a").get(0).replica(0).node());
 *   lab.awaitHealthy();
 *   long crossed = lab.network().traffic().since(before).crossRackBytes();
 *   file.verify(lab.client().inRack(1).connect());
 * }
 * }</pre>
 *
 * <p>Nothing outlives the lab. To keep the logs of its processes, run with {@code -Dlab.logs=DIR}.
 */
public final class Lab implements Closeable {
  /** The cell size of Hadoop's built-in policies. */
  public static final int CELL_BYTES = 1 << 20;

  /** The lab's {@code dfs.blocksize}, unless it is set. */
  public static final int BLOCK_BYTES = 2 * CELL_BYTES;

  /** Enough for a copy that was really ordered to begin. A needless restart only costs time. */
  private static final int SILENT_HEARTBEATS = 5;

  private final Workspace workspace = new Workspace();
  private final Ports ports = Ports.claim();
  private final Network network = new Network();
  private final List<Node> nodes = new ArrayList<>();
  private final List<Closeable> clients = new CopyOnWriteArrayList<>();
  private final Set<Node> excluded = new HashSet<>();
  private final Launcher launcher;
  private final Nameservices nameservices = new Nameservices(this, ports);
  private final LabSettings settings;
  private Nameservice inUse;
  private Daemon nameNode;
  private DistributedFileSystem admin;
  private NameNodeLink link;

  public static LabBuilder racks(int count, int nodesEach) {
    int[] sizes = new int[count];
    Arrays.fill(sizes, nodesEach);
    return new LabBuilder(sizes);
  }

  public static LabBuilder racksOfSizes(int... sizes) {
    return new LabBuilder(sizes);
  }

  Lab(List<Host> hosts, Launcher launcher) throws IOException {
    this.launcher = launcher;
    Path folder = workspace.folder();
    nameNode = new Daemon("namenode", LabSettings.NAME_NODE, folder, ports);
    hosts.forEach(host -> nodes.add(new Node(host, folder, ports, network)));
    settings = new LabSettings(folder, ports, nodes);
  }

  void formatAndStart() throws IOException {
    // Lets one JVM register the metrics of several daemons, and of several formats.
    DefaultMetricsSystem.setMiniClusterMode(true);
    if (inUse != null) {
      nameservices.formatAndStart();
      return;
    }
    SiteFiles.writeForDaemon(nameNode.home(), Install.ABSENT, settings.forHost(nameNode.host()));
    NameNode.format(SiteFiles.load(nameNode.home()));
    admin = client().install(Install.ABSENT).connect();
    link = new NameNodeLink(nameNode, admin, this::nodeAt);
    startNameNodeWith(nodes);
  }

  /** Among several, the active one of the nameservice {@linkplain #use in use}. */
  public Daemon nameNode() {
    return nameNode;
  }

  public List<Daemon> nameNodes() {
    return inUse == null ? Collections.singletonList(nameNode) : nameservices.nameNodes();
  }

  /** See {@link LabBuilder#nameservices}. */
  public List<Nameservice> nameservices() {
    return nameservices.all();
  }

  /**
   * Points {@link #admin}, new clients and all that looks at files at one. It is the first at
   * first.
   */
  public Lab use(Nameservice chosen) {
    inUse = chosen;
    set("fs.defaultFS", chosen.uri());
    refocus();
    return this;
  }

  void addNameservice(int size) {
    nameservices.add(size);
    use(nameservices().get(0));
  }

  void refocus() {
    nameNode = inUse.active();
    admin = inUse.admin();
    link = inUse.activeLink();
  }

  List<InetSocketAddress> nameNodeAddresses() {
    return (inUse == null ? nameNodes() : inUse.nameNodes())
        .stream()
            .map(each -> new InetSocketAddress(each.host().address(), ports.rpc()))
            .collect(toList());
  }

  List<String> otherPools() {
    return nameservices().stream()
        .filter(each -> each != inUse)
        .map(Nameservice::pool)
        .collect(toList());
  }

  private List<NameNodeLink> runningLinks() {
    return inUse == null ? Collections.singletonList(link) : nameservices.runningLinks();
  }

  void launch(Daemon daemon) throws IOException {
    daemon.start(
        launcher,
        daemon instanceof Node ? settings.forNode((Node) daemon) : settings.forHost(daemon.host()));
  }

  /** Every DataNode, running or not. */
  public List<Node> nodes() {
    return Collections.unmodifiableList(nodes);
  }

  public List<Node> runningNodes() {
    return nodes.stream().filter(Node::isRunning).collect(toList());
  }

  public List<Node> rack(int rack) {
    return nodes.stream().filter(node -> node.rack() == rack).collect(toList());
  }

  public Node node(int rack, int number) {
    return rack(rack).get(number - 1);
  }

  public Network network() {
    return network;
  }

  public Raid raid() {
    return new Raid(this);
  }

  public Client client() {
    return new Client(this);
  }

  /** A stock client in no rack, which the lab owns. */
  public DistributedFileSystem admin() {
    return admin;
  }

  /** A setting for every new client, and for every daemon from its next start. */
  public void set(String key, Object value) {
    settings.set(key, String.valueOf(value));
  }

  /** Makes a folder whose files get an erasure coding policy, such as {@code RS-6-3-1024k}. */
  public void stripe(String folder, String policy) throws IOException {
    admin.enableErasureCodingPolicy(policy);
    admin.mkdirs(hdfs(folder));
    admin.setErasureCodingPolicy(hdfs(folder), policy);
  }

  /**
   * Writes a striped file through a default {@link #client}, and waits until all of it is known.
   */
  public Content write(String path, String policy, long length) throws IOException {
    admin.enableErasureCodingPolicy(policy);
    Content content = new Content(path, length);
    try (DistributedFileSystem fs = client().connect();
        OutputStream out = fs.createFile(hdfs(path)).recursive().ecPolicyName(policy).build()) {
      content.writeTo(out);
    }
    awaitHealthy(path);
    return content;
  }

  /** The striped groups of a file, or of every file under a folder. */
  public List<BlockGroup> groups(String path) throws IOException {
    return link.groups(hdfs(path));
  }

  /** The running node that holds the most striped blocks. */
  public Node fullestNode() throws IOException {
    List<BlockGroup> groups = groups("/");
    return Collections.max(
        runningNodes(),
        Comparator.comparingLong(
            node -> groups.stream().filter(group -> group.replicaOn(node).isPresent()).count()));
  }

  /** The metrics of every running agent, such as {@code LayeredRepairs} and {@code Fallbacks}. */
  public Counters agentCounters() throws IOException {
    return Counters.read(runningNodes(), Node::agentBean);
  }

  /** Hadoop's own metrics of every running DataNode, such as {@code EcReconstructionTasks}. */
  public Counters hadoopCounters() throws IOException {
    return Counters.read(runningNodes(), Node::activityBean);
  }

  /** Stops nodes without telling the NameNode, so that reads are degraded and no repair starts. */
  public void kill(Collection<Node> victims) throws IOException {
    for (Node node : victims) {
      node.unplug();
    }
    Together.run(victims, Node::kill);
  }

  public void kill(Node... victims) throws IOException {
    kill(Arrays.asList(victims));
  }

  /** Makes the NameNode give up on killed nodes now, all in one step. Their repair then starts. */
  public void declareDead(Collection<Node> killed) throws IOException {
    if (killed.stream().anyMatch(Node::isRunning)) {
      throw new IllegalStateException("Kill " + killed + " first");
    }
    for (NameNodeLink each : runningLinks()) {
      each.reportFailed(killed);
    }
  }

  public void declareDead(Node... killed) throws IOException {
    declareDead(Arrays.asList(killed));
  }

  /** {@link #kill} and {@link #declareDead}. */
  public void lose(Collection<Node> victims) throws IOException {
    kill(victims);
    declareDead(victims);
  }

  public void lose(Node... victims) throws IOException {
    lose(Arrays.asList(victims));
  }

  /** Puts a node on the NameNode's exclude list. It keeps running. */
  public void decommission(Node node) throws IOException {
    excluded.add(node);
    refreshNodes();
  }

  public void awaitDecommissioned(Node node) throws IOException {
    link.awaitDecommissioned(node);
  }

  public void recommission(Node node) throws IOException {
    excluded.remove(node);
    refreshNodes();
  }

  private void refreshNodes() throws IOException {
    settings.exclude(excluded);
    nameNode.refreshNodes(admin);
  }

  /** Starts nodes on their old data, killing first any that run, and waits for their reports. */
  public void restart(Collection<Node> chosen) throws IOException {
    kill(chosen);
    start(chosen);
    if (hasRaidFiles()) {
      // Hadoop passes over deleted blocks in a first report, and the next is due in six hours.
      link.orderBlockReports(chosen);
    }
  }

  private boolean hasRaidFiles() throws IOException {
    return admin.exists(hdfs(Home.STRIPES)) || admin.exists(hdfs(Home.DRAFTS));
  }

  public void restart(Node... chosen) throws IOException {
    restart(Arrays.asList(chosen));
  }

  /** As {@link #restart}, but with new, empty disks. */
  public void restartEmpty(Collection<Node> chosen) throws IOException {
    kill(chosen);
    for (Node node : chosen) {
      FileUtils.deleteDirectory(node.dataFolder().toFile());
    }
    start(chosen);
  }

  public void restartNameNode() throws IOException {
    nameNode.kill();
    startNameNodeWith(Collections.emptyList());
  }

  /** Leaves it to the NameNode to come out of its start-up safe mode. */
  public void restartNameNodeUnaided() throws IOException {
    nameNode.kill();
    nameNode.start(launcher, settings.forHost(nameNode.host()));
    link.awaitAnswer();
  }

  /** Restarts the NameNode and every DataNode, dead ones too, on their old data. */
  public void restartAll() throws IOException {
    nameNode.kill();
    kill(nodes);
    startNameNodeWith(nodes);
  }

  /** {@link #restartAll} with another install on every daemon. */
  public void reinstall(Install install) throws IOException {
    nameNode.install(install);
    nodes.forEach(node -> node.install(install));
    restartAll();
  }

  /**
   * Readies a shared lab for its next test: no faults, files or stripes, and every node running and
   * in service. Settings and policies stay as they are.
   */
  public void reset() throws IOException {
    network.releaseFaults();
    link.leaveSafeMode();
    link.deleteUsersFiles();
    for (Node node : new ArrayList<>(excluded)) {
      recommission(node);
    }
    restart(nodes.stream().filter(node -> !node.isRunning()).collect(toList()));
    awaitSettled();
    if (hasRaidFiles()) {
      raid().awaitNoLitter();
    }
  }

  /** Waits until every striped group {@linkplain BlockGroup#isWhole is whole}. */
  public void awaitHealthy() throws IOException {
    awaitHealthy("/");
  }

  public void awaitHealthy(String path) throws IOException {
    Await.untilClear("whole block groups", () -> damage(path));
  }

  /** As {@link #awaitHealthy}, and until the NameNode has nothing left to copy, move or delete. */
  public void awaitSettled() throws IOException {
    Await.untilClear("the cluster to settle", this::unsettled);
  }

  /** As {@link #awaitSettled}, with {@link #restartNameNodeIfStuck}: for new short groups. */
  public void awaitPlaced() throws IOException {
    Await.untilClear(
        "new groups to reach their places",
        () -> {
          restartNameNodeIfStuck(SILENT_HEARTBEATS);
          return unsettled();
        });
  }

  /**
   * When Hadoop spreads a short group over another rack, it expects several copies but orders one,
   * and will not repair that group until the others time out. That takes minutes. A restart makes
   * it forget them, so this restarts a NameNode that expects copies while no byte moves.
   */
  public void restartNameNodeIfStuck(int silentHeartbeats) throws IOException {
    long carried = network.traffic().totalBytes();
    for (int beat = 0; beat < silentHeartbeats; beat++) {
      if (!link.expectsCopies() || network.traffic().totalBytes() != carried) {
        return;
      }
      Await.pause(LabSettings.HEARTBEAT_MILLIS);
    }
    restartNameNode();
    // It fills its queues in the background, and they would look empty at first.
    Await.pause(2 * LabSettings.HEARTBEAT_MILLIS);
  }

  private Optional<String> unsettled() throws IOException {
    Optional<String> damage = damage("/");
    return damage.isPresent() ? damage : link.workInHand();
  }

  private Optional<String> damage(String path) throws IOException {
    for (Node node : nodes) {
      node.requireAlive();
    }
    return groups(path).stream()
        .filter(group -> !group.isWhole())
        .findFirst()
        .map(group -> "one is " + group);
  }

  private void startNameNodeWith(Collection<Node> stopped) throws IOException {
    long startMillis = System.currentTimeMillis();
    nameNode.start(launcher, settings.forHost(nameNode.host()));
    link.awaitAnswer();
    // Else it would rebuild the blocks of whichever nodes report last.
    link.enterSafeMode();
    start(stopped);
    link.awaitReports(runningNodes(), startMillis);
    link.leaveSafeMode();
  }

  private void start(Collection<Node> stopped) throws IOException {
    long startMillis = System.currentTimeMillis();
    boolean learn = launcher.wantsToLearn();
    for (Node node : stopped) {
      node.start(launcher, settings.forNode(node));
      if (learn) {
        link.awaitReports(Collections.singleton(node), startMillis);
        node.hadoopCounters();
        launcher.learnFrom(node);
        learn = false;
      }
    }
    for (NameNodeLink each : runningLinks()) {
      each.awaitReports(stopped, startMillis);
    }
  }

  Optional<String> workInHand() throws IOException {
    return link.workInHand();
  }

  Node nodeAt(DatanodeInfo info) {
    return nodes.stream()
        .filter(node -> node.host().address().equals(info.getIpAddr()))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException(info + " is not one of the lab's nodes"));
  }

  private static org.apache.hadoop.fs.Path hdfs(String path) {
    return new org.apache.hadoop.fs.Path(path);
  }

  Path folder() {
    return workspace.folder();
  }

  LabSettings settings() {
    return settings;
  }

  <T extends Closeable> T closeLater(T client) {
    clients.add(client);
    return client;
  }

  @Override
  public void close() throws IOException {
    try {
      network.releaseFaults();
      clients.forEach(IOUtils::closeStream);
      List<Daemon> daemons = new ArrayList<>(nodes);
      daemons.addAll(nameNodes());
      Together.run(daemons, Daemon::kill);
      keepLogs();
    } finally {
      nameservices.close();
      ports.close();
      workspace.close();
    }
  }

  private void keepLogs() throws IOException {
    String destination = System.getProperty("lab.logs");
    if (destination == null) {
      return;
    }
    Path kept = Files.createDirectories(Paths.get(destination).resolve(folder().getFileName()));
    try (Stream<Path> files = Files.walk(folder(), 2)) {
      for (Path log : files.filter(file -> file.toString().endsWith(".log")).collect(toList())) {
        Files.copy(log, kept.resolve(log.getFileName()));
      }
    }
  }
}
