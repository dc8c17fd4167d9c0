package org.doubler.raidnode;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.util.ServicePlugin;
import org.apache.hadoop.util.VersionInfo;
import org.doubler.config.Warnings;
import org.doubler.control.Channel;
import org.doubler.control.Refusal;
import org.doubler.control.StatusRequest;
import org.doubler.hadoop.RefreshPort;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The NameNode plugin that runs the RAID layout, in the place of HDFS-RAID's daemon of that name.
 * It works only while its NameNode is active, and whatever fails in it, the NameNode runs on.
 */
public final class RaidNode implements ServicePlugin {
  private static final Logger LOG = LoggerFactory.getLogger(RaidNode.class);
  private static final int STOP_WAIT_MILLIS = 5000;

  /** Hadoop makes the other hooks by itself, and they find us here. Only tests have several. */
  private static final List<RaidNode> RUNNING = new CopyOnWriteArrayList<>();

  private final CountDownLatch stopped = new CountDownLatch(1);
  private NameNode nameNode;
  private Namespace namespace;
  private Rules rules;
  private StatusBoard board;
  private RaidNodeMetrics metrics;
  private Thread thread;
  private volatile Monitor monitor;
  private volatile long termBeganMillis;

  @Override
  public synchronized void start(Object service) {
    try {
      nameNode = (NameNode) service;
      namespace = new Namespace(nameNode);
      rules = new Rules(nameNode.getConf(), this::missingHook);
      RefreshPort.open(Channel.IDENTIFIER, (identifier, arguments) -> answer(arguments));
      board = new StatusBoard(nameNode, namespace, rules, this::monitor);
      metrics = RaidNodeMetrics.register(this::monitor, namespace, board);
      thread = new Thread(this::serveTerms, "DoubleR RaidNode");
      thread.setDaemon(true);
      RUNNING.add(this);
      thread.start();
      board.start(stopped);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      Warnings.once(
          String.format(
              "DoubleR cannot hook into Hadoop %s, so it neither encodes nor repairs RAID files: %s",
              VersionInfo.getVersion(), e));
    }
  }

  /** Encoding without these would leave appended and concatenated blocks with one replica. */
  private Optional<String> missingHook() {
    Configuration conf = nameNode.getConf();
    if (!(namespace.blocks.getBlockPlacementPolicy() instanceof RaidPlacementPolicy)) {
      return Optional.of(
          DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY
              + " must be "
              + RaidPlacementPolicy.class.getName());
    }
    if (namespace.system.getAuditLoggers().stream().noneMatch(RaidAuditLogger.class::isInstance)) {
      return Optional.of(
          DFSConfigKeys.DFS_NAMENODE_AUDIT_LOGGERS_KEY
              + " must list "
              + RaidAuditLogger.class.getName());
    }
    if (namespace.blocks.getMinReplication() > 1) {
      return Optional.of(DFSConfigKeys.DFS_NAMENODE_REPLICATION_MIN_KEY + " must be 1");
    }
    if (!conf.getBoolean(
        DFSConfigKeys.DFS_NAMENODE_XATTRS_ENABLED_KEY,
        DFSConfigKeys.DFS_NAMENODE_XATTRS_ENABLED_DEFAULT)) {
      return Optional.of(DFSConfigKeys.DFS_NAMENODE_XATTRS_ENABLED_KEY + " must be true");
    }
    return Optional.empty();
  }

  private void serveTerms() {
    try {
      for (long pause = 0;
          !stopped.await(pause, TimeUnit.MILLISECONDS);
          pause = rules.heartbeatMillis / 5) {
        if (nameNode.isActiveState() && hasStarted()) {
          serveTerm();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Without high availability a NameNode calls itself active before it takes calls. */
  private boolean hasStarted() {
    try {
      return namespace.rpc.getFileInfo("/") != null;
    } catch (IOException | RuntimeException notYet) {
      return false;
    }
  }

  /** Each term begins from the records: the other NameNode may have changed anything meanwhile. */
  private void serveTerm() throws InterruptedException {
    termBeganMillis = nameNode.getLastHATransitionTime();
    try {
      Monitor fresh = new Monitor(namespace, rules, nameNode.getConf());
      monitor = fresh;
      fresh.run(this::isInOffice);
    } catch (IOException | RuntimeException | LinkageError | AssertionError | OutOfMemoryError e) {
      monitor = null;
      if (isInOffice()) {
        LOG.error("The RaidNode failed, and will begin again from its records", e);
        if (stopped.await(10 * rules.heartbeatMillis, TimeUnit.MILLISECONDS)) {
          return;
        }
      }
    }
    monitor = null;
  }

  private boolean isInOffice() {
    return stopped.getCount() > 0
        && namespace.system.isRunning()
        && nameNode.isActiveState()
        && nameNode.getLastHATransitionTime() == termBeganMillis;
  }

  private Optional<Monitor> monitor() {
    return Optional.ofNullable(monitor).filter(any -> isInOffice());
  }

  /** The monitor of the active NameNode that has this topology. */
  static Optional<Monitor> monitorOf(NetworkTopology topology) {
    return RUNNING.stream()
        .filter(node -> node.namespace.blocks.getDatanodeManager().getNetworkTopology() == topology)
        .findFirst()
        .flatMap(RaidNode::monitor);
  }

  /** The monitor of the active NameNode that was started with this configuration. */
  static Optional<Monitor> monitorOf(Configuration conf) {
    for (RaidNode node : RUNNING) {
      if (RUNNING.size() == 1 || node.nameNode.getConf() == conf) {
        return node.monitor();
      }
    }
    return Optional.empty();
  }

  private static RefreshResponse answer(String[] arguments) {
    try {
      RaidNode node =
          RUNNING.stream()
              .filter(
                  each -> RUNNING.size() == 1 || each.listensAt(Server.get().getListenerAddress()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new Refusal(
                          Refusal.NO_RAID_NODE, "this NameNode does not run DoubleR's RaidNode"));
      if (arguments.length == 2 && arguments[0].equals(Channel.STATUS)) {
        StatusRequest request = Channel.decode(arguments[1], StatusRequest::readFrom);
        return new RefreshResponse(
            Channel.ANSWERED, Channel.encode(node.board.answer(request.takesStandby)));
      }
      Monitor monitor =
          node.monitor()
              .orElseThrow(
                  () ->
                      node.nameNode.isActiveState()
                          ? new Refusal(Channel.LATER, "the RaidNode is starting")
                          : new Refusal(Channel.NOT_ACTIVE, "no NameNode is active"));
      return new RefreshResponse(
          Channel.ANSWERED, Channel.encode(new Desk(monitor).answer(arguments)));
    } catch (Refusal refusal) {
      return new RefreshResponse(refusal.code(), refusal.getMessage());
    } catch (IOException | RuntimeException | LinkageError e) {
      LOG.debug("A request to the RaidNode failed", e);
      return new RefreshResponse(Channel.REFUSED, e.toString());
    }
  }

  private boolean listensAt(InetSocketAddress address) {
    return address.equals(nameNode.getNameNodeAddress())
        || address.equals(nameNode.getServiceRpcAddress());
  }

  @Override
  public synchronized void stop() {
    stopped.countDown();
    RUNNING.remove(this);
    if (metrics != null) {
      metrics.unregister();
      metrics = null;
    }
    try {
      if (thread != null) {
        thread.join(STOP_WAIT_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    stop();
  }

  /** Hadoop logs this as it starts the plugin. */
  @Override
  public String toString() {
    return "DoubleR RaidNode";
  }
}
