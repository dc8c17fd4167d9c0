package org.doubler.datanode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.util.Canceler;
import org.apache.hadoop.hdfs.util.DataTransferThrottler;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.util.Time;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.control.Briefing;
import org.doubler.control.Channel;
import org.doubler.control.CodeFacts;
import org.doubler.control.LinkNews;
import org.doubler.control.Orders;
import org.doubler.control.Outcome;
import org.doubler.control.Poll;
import org.doubler.control.Refusal;
import org.doubler.control.Task;
import org.doubler.engine.Code;
import org.doubler.repair.Meter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks one block pool's RaidNode for work, tells it the news, and starts the tasks. */
final class Poller implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Poller.class);
  private static final int MAX_PAUSE_MILLIS = 60_000;
  private static final int AUDIT_INTERVAL_MILLIS = 1000;
  private static final int LINKS_AUDITED_IN_MEMORY = 1000;
  private static final int LINKS_AUDITED_ON_DISK = 10;

  private final DataNode dataNode;
  private final RaidPool raid;
  private final PausedPools pauses;
  private final AgentMetrics metrics;
  private final ExecutorService workers;
  private final DataTransferThrottler throttler;
  private final long heartbeatMillis;
  private final Rebuffs rebuffs;
  private final Queue<Outcome> outcomes = new ConcurrentLinkedQueue<>();
  private final Semaphore finished = new Semaphore(0);
  private final Canceler stopping = new Canceler();
  private List<CodeFacts> codes = Collections.emptyList();
  private List<InetSocketAddress> nameNodes = Collections.emptyList();
  private Poll unanswered;
  private long session;
  private long ordersSeen;
  private long auditedAtMillis;
  private volatile boolean throttled;

  /** {@code workers} and {@code throttler} are the node's, and so serve every pool. */
  Poller(
      DataNode dataNode,
      RaidPool raid,
      PausedPools pauses,
      AgentMetrics metrics,
      ExecutorService workers,
      DataTransferThrottler throttler) {
    this.dataNode = dataNode;
    this.raid = raid;
    this.pauses = pauses;
    this.metrics = metrics;
    this.workers = workers;
    this.throttler = throttler;
    heartbeatMillis = Settings.heartbeatMillis(dataNode.getConf());
    rebuffs = new Rebuffs(heartbeatMillis);
  }

  /** Ends the polling, and every task at its next strip. */
  void stop() {
    stopping.cancel("the agent is stopping");
    raid.line.close();
    finished.release();
  }

  @Override
  public void run() {
    long pauseMillis = 0;
    while (pause(pauseMillis) && !stopping.isCancelled()) {
      try {
        followFailover();
        boolean allowed =
            rebuffs.allowCall(Time.monotonicNow(), dataNode.getDNRegistrationForBP(raid.id));
        pauseMillis = allowed ? poll() : heartbeatMillis;
      } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
        noteFailure(e);
        pauseMillis = heartbeatMillis;
      }
    }
  }

  /** The NameNode that takes over may have the plugin that the last one lacked. */
  private void followFailover() {
    List<InetSocketAddress> now = raid.line.candidates();
    if (!now.equals(nameNodes)) {
      nameNodes = now;
      rebuffs.clear();
    }
  }

  /** Gives the time until the next. */
  private long poll() throws IOException {
    unanswered = unanswered == null ? nextPoll() : unanswered;
    Briefing briefing = raid.line.poll(unanswered, pauses.isPaused(raid.id));
    Orders orders = briefing.orders();
    // The command that threw the switch waits for the next poll to confirm it.
    boolean switched = pauses.hear(raid.id, briefing.isPaused());
    unanswered = null;
    raid.isAnswered = true;
    rebuffs.clear();
    obey(orders);
    return switched || raid.links.hasNews() || !codes.isEmpty() ? 0 : orders.pauseMillis();
  }

  private void noteFailure(Throwable cause) {
    raid.isAnswered = false;
    int code = cause instanceof Refusal ? ((Refusal) cause).code() : Channel.LATER;
    boolean refused = code == Channel.REFUSED || cause instanceof AccessControlException;
    if (refused || code == Refusal.NO_RAID_NODE) {
      pauses.hearOfNoRaidNode(raid.id);
      rebuffs.add(Time.monotonicNow(), !raid.links.isEmpty());
    }
    if (refused
        || !(cause instanceof IOException)
        || (code == Refusal.NO_RAID_NODE && !raid.links.isEmpty())) {
      Warnings.once("DoubleR's agent cannot take work for the RAID layout: " + cause);
    }
    LOG.debug("No orders from the RaidNode of {}", raid.id, cause);
  }

  private boolean pause(long millis) {
    try {
      if (finished.tryAcquire(Math.min(millis, MAX_PAUSE_MILLIS), TimeUnit.MILLISECONDS)) {
        finished.drainPermits();
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private Poll nextPoll() throws IOException {
    if (Time.monotonicNow() - auditedAtMillis >= AUDIT_INTERVAL_MILLIS) {
      auditedAtMillis = Time.monotonicNow();
      raid.links.followDisks();
      raid.links.audit(LINKS_AUDITED_IN_MEMORY, LINKS_AUDITED_ON_DISK);
    }
    // Counted first: the RaidNode must not hear of a task's end before it hears of its link.
    int ended = outcomes.size();
    List<LinkNews> news = raid.links.takeNews(session == 0 ? 0 : Poll.MAX_LINKS);
    boolean allTold = session != 0 && news.size() < Poll.MAX_LINKS;
    List<Outcome> told = new ArrayList<>();
    while (allTold && told.size() < ended) {
      told.add(outcomes.remove());
    }
    return new Poll(session, ordersSeen, news, allTold, told, codes);
  }

  private void obey(Orders orders) {
    ordersSeen = orders.number();
    if (orders.session() != session) {
      session = orders.session();
      raid.links.tellAll();
    }
    throttled = orders.bytesPerSecond() > 0;
    if (throttled) {
      throttler.setBandwidth(orders.bytesPerSecond());
    }
    codes = orders.codesToDescribe().stream().map(Poller::describe).collect(toList());
    if (orders.blockReportMillis() > 0) {
      dataNode.scheduleAllBlockReport(orders.blockReportMillis());
    }
    orders.releases().forEach(raid.links::release);
    orders.tasks().forEach(this::start);
  }

  private static CodeFacts describe(String name) {
    try {
      return new CodeFacts(name, Code.named(name).subBlocks(), "");
    } catch (IllegalArgumentException e) {
      return new CodeFacts(name, 0, e.getMessage());
    }
  }

  private void start(Task task) {
    try {
      workers.execute(() -> end(new TaskRun(dataNode, raid, metrics, task, meterFor(task)).run()));
    } catch (RejectedExecutionException e) {
      end(Outcome.failure(task.id(), "the agent is at its limit of tasks"));
    }
  }

  private void end(Outcome outcome) {
    outcomes.add(outcome);
    finished.release();
  }

  private Meter meterFor(Task task) {
    return new Meter() {
      @Override
      public void received(Origin origin, int bytes) {
        metrics.received(origin, bytes);
        if (throttled && !task.isUrgent()) {
          throttler.throttle(bytes, stopping);
        }
        if (stopping.isCancelled()) {
          throw new IllegalStateException(stopping.getCancellationReason());
        }
      }

      @Override
      public void crossedFrom(String rack, int bytes) {
        metrics.crossedFrom(rack, bytes);
      }

      @Override
      public void waited(Origin origin, long nanos) {
        metrics.waited(origin, nanos);
      }

      @Override
      public void coded(Role role, long nanos) {
        metrics.coded(role, nanos);
      }
    };
  }
}
