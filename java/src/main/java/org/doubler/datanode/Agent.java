package org.doubler.datanode;

import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.util.ServicePlugin;
import org.apache.hadoop.util.VersionInfo;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.engine.Library;
import org.doubler.hadoop.BlockTokens;
import org.doubler.hadoop.ReconstructionPool;
import org.doubler.hadoop.TransferPort;
import org.doubler.status.Trouble;
import org.doubler.wire.Protocol;

/** The DataNode plugin. Whatever fails in it, the DataNode runs on with Hadoop's own repair. */
public final class Agent implements ServicePlugin {
  private AgentMetrics metrics;
  private ReplicaMaker maker;
  private RaidAgent raid;
  private VitalsReporter reporter;

  /** The DataNode has no dataset and no ID yet, so nothing here may use them. */
  @Override
  public synchronized void start(Object service) {
    DataNode dataNode = (DataNode) service;
    List<Trouble> failures = new ArrayList<>();
    try {
      metrics = AgentMetrics.register(dataNode.getXferAddress());
      Library.problem().ifPresent(why -> failures.add(new Trouble(Trouble.Kind.LIBRARY, why)));
      Settings.check(dataNode.getConf());
      int timeoutMillis = (int) Settings.TIMEOUT.read(dataNode.getConf()).toMillis();
      BlockTokens tokens = new BlockTokens(dataNode);
      DataNodeSite site = new DataNodeSite(dataNode);
      maker = new ReplicaMaker(dataNode, site, metrics);

      raid = new RaidAgent(dataNode, site, tokens, metrics, timeoutMillis);
      // Even without the library: a clear refusal spares this node's log an error from Hadoop.
      TransferPort.share(
          dataNode,
          Protocol.MAGIC,
          new AgentServer(site, tokens, maker, raid, metrics, timeoutMillis));
      if (Library.isAvailable()) {
        raid.start();
        ReconstructionPool.intercept(
            dataNode, new BlockFixer(site, tokens, maker, metrics, raid.pauses, timeoutMillis));
        metrics.isWorking = true;
      }
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      String text =
          String.format(
              "DoubleR cannot hook into Hadoop %s, so Hadoop's own code repairs on this node: %s",
              VersionInfo.getVersion(), e);
      Warnings.once(text);
      failures.add(new Trouble(Trouble.Kind.HOOK, text));
    }
    if (metrics != null) {
      startReporting(dataNode, failures);
    }
  }

  private void startReporting(DataNode dataNode, List<Trouble> failures) {
    try {
      reporter =
          new VitalsReporter(
              dataNode, metrics, failures, raid == null ? pool -> false : raid::isAnswered);
      reporter.start();
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      Warnings.once(
          String.format(
              "DoubleR cannot hook into Hadoop %s, so this node is missing from status: %s",
              VersionInfo.getVersion(), e));
    }
  }

  @Override
  public synchronized void stop() {
    if (reporter != null) {
      reporter.stop();
    }
    if (maker != null) {
      maker.stop();
    }
    if (raid != null) {
      raid.stop();
    }
    if (metrics != null) {
      metrics.unregister();
      metrics = null;
    }
  }

  @Override
  public void close() {
    stop();
  }

  /** Hadoop logs this as it starts the plugin. */
  @Override
  public String toString() {
    return "DoubleR agent";
  }
}
