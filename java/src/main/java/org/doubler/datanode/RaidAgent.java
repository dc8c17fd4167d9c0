package org.doubler.datanode;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.util.DataTransferThrottler;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.hadoop.ActiveNameNode;
import org.doubler.hadoop.BlockTokens;
import org.doubler.wire.Fault;
import org.doubler.wire.Replica;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins the RAID layout of each block pool that the DataNode serves, and leaves when it stops. */
final class RaidAgent {
  private static final Logger LOG = LoggerFactory.getLogger(RaidAgent.class);
  private static final int MAX_RUNNING_TASKS = 256;
  private static final int THROTTLE_PERIOD_MILLIS = 100;
  private static final int STOP_WAIT_SECONDS = 5;

  private static final int FIRST_ANSWER_MILLIS = 30_000;

  /** A pool's striped repairs wait until it is joined. */
  private static final int MAX_JOIN_PAUSE_MILLIS = 1000;

  private static final int FIRST_JOIN_PAUSE_MILLIS = 20;

  final PausedPools pauses = new PausedPools(FIRST_ANSWER_MILLIS);

  private final DataNode dataNode;
  private final ActiveNameNode active;
  private final DataNodeSite site;
  private final BlockTokens tokens;
  private final AgentMetrics metrics;
  private final int timeoutMillis;
  private final Map<String, RaidPool> pools = new ConcurrentHashMap<>();
  private final Map<String, Poller> pollers = new HashMap<>();

  /**
   * Orders set its rate. It keeps its first period's allowance, so that must be next to nothing.
   */
  private final DataTransferThrottler throttler =
      new DataTransferThrottler(THROTTLE_PERIOD_MILLIS, 1024);

  private final ExecutorService workers =
      new ThreadPoolExecutor(
          0,
          MAX_RUNNING_TASKS,
          1,
          TimeUnit.MINUTES,
          new SynchronousQueue<>(),
          work -> daemon(work, "DoubleR task"));
  private final CountDownLatch stopped = new CountDownLatch(1);

  RaidAgent(
      DataNode dataNode,
      DataNodeSite site,
      BlockTokens tokens,
      AgentMetrics metrics,
      int timeoutMillis)
      throws ReflectiveOperationException {
    this.dataNode = dataNode;
    this.site = site;
    this.tokens = tokens;
    this.metrics = metrics;
    this.timeoutMillis = timeoutMillis;
    active = new ActiveNameNode(dataNode);
  }

  void start() {
    daemon(this::followPoolsUntilStopped, "DoubleR pools").start();
  }

  boolean isAnswered(String id) {
    RaidPool pool = pools.get(id);
    return pool != null && pool.isAnswered;
  }

  /** The pool that {@code replica} is in. */
  RaidPool poolOf(Replica replica) throws Fault {
    RaidPool pool = pools.get(replica.block().getBlockPoolId());
    if (pool == null) {
      throw new Fault(Fault.Kind.UNREADABLE, replica.index(), "the agent has not listed its links");
    }
    return pool;
  }

  private void followPoolsUntilStopped() {
    long longestMillis =
        Math.min(MAX_JOIN_PAUSE_MILLIS, Settings.heartbeatMillis(dataNode.getConf()));
    try {
      for (long pauseMillis = FIRST_JOIN_PAUSE_MILLIS;
          !stopped.await(pauseMillis, TimeUnit.MILLISECONDS);
          pauseMillis = Math.min(longestMillis, pauseMillis * 3 / 2 + 1)) {
        try {
          followPools();
        } catch (IOException | RuntimeException | LinkageError e) {
          Warnings.once("DoubleR's agent cannot join the RAID layout yet: " + e);
          LOG.debug("Cannot follow the block pools", e);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void followPools() throws IOException {
    Set<String> served = ServedPools.of(dataNode);
    for (String id : served) {
      if (!pools.containsKey(id) && stopped.getCount() > 0) {
        RaidPool pool = new RaidPool(dataNode, id, active, site, tokens, timeoutMillis);
        pools.put(id, pool);
        pollers.put(id, new Poller(dataNode, pool, pauses, metrics, workers, throttler));
        daemon(pollers.get(id), "DoubleR poller for " + id).start();
      }
    }
    pools.keySet().stream().filter(id -> !served.contains(id)).forEach(this::leave);
  }

  private void leave(String id) {
    pools.remove(id);
    pollers.remove(id).stop();
  }

  /** Gives tasks a moment to end, before the DataNode closes its disks. */
  synchronized void stop() {
    stopped.countDown();
    pools.keySet().forEach(this::leave);
    workers.shutdown();
    try {
      if (!workers.awaitTermination(STOP_WAIT_SECONDS, TimeUnit.SECONDS)) {
        LOG.info("Some tasks are still waiting for other nodes, and will fail");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static Thread daemon(Runnable work, String name) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }
}
