package org.doubler.datanode;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.util.Time;
import org.doubler.config.Settings;
import org.doubler.control.Channel;
import org.doubler.control.Refusal;
import org.doubler.engine.Library;
import org.doubler.hadoop.ActiveNameNode;
import org.doubler.status.Release;
import org.doubler.status.Trouble;
import org.doubler.status.Vitals;
import org.doubler.status.VitalsBook;
import org.doubler.wire.Protocol;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells each block pool's RaidNode this agent's vitals. It is apart from the polls, so that an
 * agent that cannot work still says why, and so that no report can hold up a repair.
 */
final class VitalsReporter {
  private static final Logger LOG = LoggerFactory.getLogger(VitalsReporter.class);

  private final DataNode dataNode;
  private final ActiveNameNode active;
  private final AgentMetrics metrics;
  private final Predicate<String> pollsAreAnswered;
  private final List<Trouble> troubles = new ArrayList<>();
  private final long heartbeatMillis;
  private final long run = ThreadLocalRandom.current().nextLong();
  private final Map<String, Listener> listeners = new ConcurrentHashMap<>();
  private final CountDownLatch stopped = new CountDownLatch(1);

  /** {@code failures} are those of the library and the hooks. */
  VitalsReporter(
      DataNode dataNode,
      AgentMetrics metrics,
      List<Trouble> failures,
      Predicate<String> pollsAreAnswered)
      throws ReflectiveOperationException {
    this.dataNode = dataNode;
    this.metrics = metrics;
    this.pollsAreAnswered = pollsAreAnswered;
    active = new ActiveNameNode(dataNode);
    heartbeatMillis = Settings.heartbeatMillis(dataNode.getConf());
    troubles.addAll(failures);
    Settings.problems(dataNode.getConf())
        .forEach(text -> troubles.add(new Trouble(Trouble.Kind.KEY, text)));
  }

  void start() {
    Thread thread = new Thread(this::reportUntilStopped, "DoubleR vitals");
    thread.setDaemon(true);
    thread.start();
  }

  void stop() {
    stopped.countDown();
    listeners.values().forEach(listener -> listener.line.close());
  }

  private void reportUntilStopped() {
    try {
      while (!stopped.await(heartbeatMillis, TimeUnit.MILLISECONDS)) {
        try {
          followPools();
          listeners.values().forEach(Listener::tellIfDue);
        } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
          LOG.debug("Cannot report the vitals", e);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      stop();
    }
  }

  private void followPools() throws IOException {
    Set<String> served = ServedPools.of(dataNode);
    for (String pool : served) {
      if (!listeners.containsKey(pool)) {
        listeners.put(pool, new Listener(pool));
      }
    }
    for (String pool : new ArrayList<>(listeners.keySet())) {
      if (!served.contains(pool)) {
        listeners.remove(pool).line.close();
      }
    }
  }

  private Vitals take() {
    Vitals vitals = new Vitals();
    vitals.run = run;
    vitals.takenAtMillis = Time.monotonicNow();
    vitals.release = Release.NAME;
    vitals.protocol = Protocol.VERSION;
    vitals.kernel = Library.kernel();
    vitals.troubles.addAll(troubles);
    metrics.copyTo(vitals);
    return vitals;
  }

  /** One pool's RaidNode, and what it was last told. */
  private final class Listener {
    final RaidNodeLine line;
    private final String pool;
    private final Rebuffs rebuffs = new Rebuffs(heartbeatMillis);
    private List<InetSocketAddress> nameNodes = Collections.emptyList();
    private Map<String, Long> toldCounters = Collections.emptyMap();
    private int quietHeartbeats;
    private boolean wasAnswered;

    Listener(String pool) throws IOException {
      this.pool = pool;
      line = new RaidNodeLine(dataNode, pool, active);
    }

    void tellIfDue() {
      try {
        followChanges();
        Vitals vitals = take();
        boolean isDue =
            !vitals.counters.equals(toldCounters)
                || ++quietHeartbeats >= VitalsBook.IDLE_HEARTBEATS;
        if (isDue
            && rebuffs.allowCall(Time.monotonicNow(), dataNode.getDNRegistrationForBP(pool))) {
          line.report(vitals);
          rebuffs.clear();
          toldCounters = vitals.counters;
          quietHeartbeats = 0;
        }
      } catch (IOException | RuntimeException e) {
        // A RaidNode of an earlier release refuses too.
        int code = e instanceof Refusal ? ((Refusal) e).code() : Channel.LATER;
        if (code == Channel.REFUSED
            || code == Refusal.NO_RAID_NODE
            || e instanceof AccessControlException) {
          rebuffs.add(Time.monotonicNow(), /* hasLinks= */ false);
        }
        LOG.debug("The RaidNode of {} did not take the vitals", pool, e);
      }
    }

    /** A failover, or an ACL that has been mended, may end a refusal. */
    private void followChanges() {
      List<InetSocketAddress> now = line.candidates();
      boolean isAnswered = pollsAreAnswered.test(pool);
      if (!now.equals(nameNodes) || isAnswered != wasAnswered) {
        nameNodes = now;
        wasAnswered = isAnswered;
        rebuffs.clear();
        toldCounters = Collections.emptyMap();
      }
    }
  }
}
