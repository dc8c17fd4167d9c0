package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.apache.hadoop.util.Time;
import org.doubler.config.Warnings;
import org.doubler.control.Channel;
import org.doubler.control.FilesRequest;
import org.doubler.control.Poll;
import org.doubler.control.Refusal;
import org.doubler.model.Fields;
import org.doubler.raid.Decision;
import org.doubler.raid.Home;
import org.doubler.raid.Prefix;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One term of the RaidNode as the active NameNode. One thread makes every decision and every edit,
 * so none can overtake another. Other threads read {@link Shared}, and post it errands.
 */
final class Monitor {
  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
  private static final int MAX_ERRANDS = 20_000;

  /** After a failover all agents tell of all their links at once. These take 64 MB. */
  private static final int MAX_WAITING_LINKS = 1_000_000;

  private static final int LINK_BYTES = 25;

  /** More than one command has unfinished. */
  private static final int MAX_WAITING_PATHS = 10_000;

  private static final int STRIPES_IN_A_ROUND = 100;
  private static final int FILES_IN_A_ROUND = 20;
  private static final int SLOW_HEARTBEATS = 10;

  /** Something for the monitor's thread to do. */
  interface Errand {
    void run() throws IOException;
  }

  final Shared shared;
  final PauseSwitch pauseSwitch;

  private final BlockingQueue<Errand> errands = new LinkedBlockingQueue<>(MAX_ERRANDS);
  private final Queue<Errand> pressingErrands = new ArrayBlockingQueue<>(MAX_ERRANDS);
  private final Semaphore roomForLinks = new Semaphore(MAX_WAITING_LINKS);
  private final Semaphore roomForPaths = new Semaphore(MAX_WAITING_PATHS);
  private final AtomicBoolean missedErrand = new AtomicBoolean();
  private final Chores chores = new Chores();
  private final ParityFiles parityFiles;
  private final LinkBook links;
  private final Drafts drafts;
  private final FileKeeper files;
  private final Finder finder;
  private final Tasks tasks;
  private final Fixer fixer;
  private final StripeKeeper stripes;
  private final Watcher watcher;
  private final AgentList agentList;
  private final long heartbeatMillis;
  private final Deque<Long> walkedFiles = new ArrayDeque<>();
  private volatile boolean loaded;
  private volatile int backlog = 1;
  private volatile int draftCount;
  private volatile boolean hasWorkForAgents;
  private boolean wasWritable;
  private boolean droppedOldDrafts;
  private long tickDueMillis = Time.monotonicNow();
  private long slowTickDueMillis = tickDueMillis;

  Monitor(Namespace namespace, Rules rules, Configuration conf) {
    shared = new Shared(namespace, rules);
    heartbeatMillis = rules.heartbeatMillis;
    parityFiles = new ParityFiles(namespace, conf);
    links = new LinkBook(shared, chores, parityFiles);
    drafts = new Drafts(shared, chores, parityFiles, links);
    files = new FileKeeper(shared, chores);
    finder = new Finder(shared, chores);
    tasks = new Tasks(shared);
    fixer = new Fixer(shared, chores, tasks, links);
    stripes = new StripeKeeper(shared, chores, parityFiles, links, drafts, files, tasks, fixer);
    watcher = new Watcher(shared, chores);
    agentList = new AgentList(shared, parityFiles);
    pauseSwitch = new PauseSwitch(this, shared);
  }

  /** Works until the term ends. It must never be interrupted: that would close the edit log. */
  void run(BooleanSupplier inOffice) throws IOException, InterruptedException {
    load(inOffice);
    boolean busy = false;
    while (inOffice.getAsBoolean()) {
      try {
        runErrands(busy ? 0 : heartbeatMillis / 5);
        busy = inOffice.getAsBoolean() && round();
      } catch (IOException | RuntimeException e) {
        if (inOffice.getAsBoolean()) {
          warn(e);
        }
        busy = false;
      }
    }
  }

  private void load(BooleanSupplier inOffice) throws IOException {
    shared.isPaused = parityFiles.isMarkedPaused();
    if (shared.isPaused) {
      LOG.info("DoubleR is paused until someone runs resume");
    }
    TreeWalk walk = new TreeWalk(shared.namespace);
    INode folder = shared.namespace.read(() -> shared.namespace.inode(Home.STRIPES));
    if (folder != null) {
      walk.add(folder.getId());
    }
    while (!walk.isDone() && inOffice.getAsBoolean()) {
      for (ParityView file : walk.next(ParityView::new)) {
        // A rename during the walk could show a file twice.
        file.stripe()
            .filter(stripe -> !shared.index.byId(stripe.id).isPresent())
            .ifPresent(shared.index::add);
      }
    }
    watcher.everythingChanged();
    tick();
    loaded = true;
    LOG.info("The RaidNode is active, with {} stripes", shared.index.size());
  }

  private void runErrands(long waitMillis) throws IOException, InterruptedException {
    Errand errand = errands.poll(waitMillis, TimeUnit.MILLISECONDS);
    long deadline = Time.monotonicNow() + heartbeatMillis / 5;
    for (; errand != null; errand = Time.monotonicNow() < deadline ? errands.poll() : null) {
      try {
        runPressingErrands();
      } finally {
        errand.run();
      }
    }
  }

  private void runPressingErrands() throws IOException {
    for (Errand errand = pressingErrands.poll(); errand != null; errand = pressingErrands.poll()) {
      errand.run();
    }
  }

  /** A little of everything. It tells whether more is ready. */
  private boolean round() throws IOException {
    runPressingErrands();
    if (Time.monotonicNow() >= tickDueMillis) {
      tick();
    }
    boolean writable = shared.namespace.isWritable();
    boolean more = false;
    if (writable) {
      attempt(this::dropOldDrafts);
      more = attempt(this::tendFiles);
    }
    if (shared.agents.haveAllBeenHeard()) {
      more |= lookAtStripes();
      fixer.dispatch(stripes);
      if (writable) {
        more |= attempt(this::releaseLinks);
        files.packLeftovers(finder.isWalking() || !walkedFiles.isEmpty() || chores.hasFileDue());
        more |= droppedOldDrafts && !shared.isPaused && drafts.beginNext();
      }
      shared.verifications.dispatch(shared, tasks, fixer);
    }
    int forAgents =
        tasks.count()
            + fixer.backlog()
            + drafts.count()
            + shared.intake.backlog()
            + shared.verifications.backlog();
    hasWorkForAgents = forAgents > 0;
    draftCount = drafts.count();
    backlog =
        forAgents
            + chores.changedStripes()
            + links.backlog()
            + walkedFiles.size()
            + errands.size()
            + (finder.isWalking() || chores.hasFileDue() ? 1 : 0);
    return more || !errands.isEmpty();
  }

  /** One part of a round. It tells whether more of it is ready. */
  private interface Part {
    boolean run() throws IOException;
  }

  /** A part that keeps failing must not starve those after it, least of all repairs. */
  private static boolean attempt(Part part) {
    try {
      return part.run();
    } catch (IOException | RuntimeException e) {
      warn(e);
      return false;
    }
  }

  private static void warn(Exception cause) {
    Warnings.once("DoubleR's RaidNode failed at a step, and goes on: " + cause);
    LOG.debug("The failure was", cause);
  }

  private boolean dropOldDrafts() throws IOException {
    if (!droppedOldDrafts) {
      parityFiles.dropOldDrafts();
      droppedOldDrafts = true;
    }
    return false;
  }

  /** A draft's links are strays only once its files have gone. */
  private boolean releaseLinks() throws IOException {
    boolean more = droppedOldDrafts && links.judgeStrays();
    links.sendReleases();
    return more;
  }

  private boolean tendFiles() throws IOException {
    for (int left = FILES_IN_A_ROUND; left > 0 && chores.hasFileDue(); left--) {
      long id = chores.takeFile();
      files.tend(id, chores.takeFormerReplication(id), false);
    }
    if (shared.intake.isFull()) {
      return chores.hasFileDue();
    }
    if (walkedFiles.isEmpty()) {
      walkedFiles.addAll(finder.next());
    }
    for (int left = FILES_IN_A_ROUND; left > 0 && !walkedFiles.isEmpty(); left--) {
      files.tend(walkedFiles.remove(), (short) 0, false);
    }
    return chores.hasFileDue() || !walkedFiles.isEmpty() || finder.isWalking();
  }

  private boolean lookAtStripes() {
    for (int left = STRIPES_IN_A_ROUND; left > 0; left--) {
      Optional<StripeEntry> stripe = chores.nextStripe();
      if (!stripe.isPresent()) {
        return false;
      }
      stripes.look(stripe.get());
    }
    return true;
  }

  private void tick() throws IOException {
    tickDueMillis = Time.monotonicNow() + heartbeatMillis / 2;
    watcher.nodesChanged(shared.agents.refresh(shared.rules.silence()));
    boolean writable = shared.namespace.isWritable();
    boolean mayNowFix = stripes.review();
    if (mayNowFix || (writable && !wasWritable)) {
      watcher.everythingChanged();
    }
    wasWritable = writable;
    if (missedErrand.getAndSet(false)) {
      chores.walkDue(0);
    }
    tasks.endOrphans();
    fixer.wake();
    watcher.lookAtMissingBlocks();
    watcher.sweep();
    if (shared.agents.haveAllBeenHeard()) {
      finder.reviewPolicies();
    }
    if (Time.monotonicNow() >= slowTickDueMillis) {
      slowTickDueMillis = Time.monotonicNow() + SLOW_HEARTBEATS * heartbeatMillis;
      shared.rules.reload();
      if (writable && drafts.count() > 0) {
        parityFiles.renewLease();
      }
    }
    if (loaded && writable && shared.index.size() > 0 && shared.agents.haveAllBeenHeard()) {
      agentList.publish();
    }
  }

  // What follows is for other threads.

  boolean isLoaded() {
    return loaded;
  }

  /** False if the monitor is too far behind. */
  boolean post(Errand errand) {
    return errands.offer(errand);
  }

  /** A command's work. Any user can ask for some, so it must leave room for the agents' news. */
  void command(List<Errand> work) throws Refusal {
    // One path of a large file may bring more errands than there is room for in all.
    int count = Math.min(work.size(), FilesRequest.MAX_PATHS);
    Errand all =
        () -> {
          roomForPaths.release(count);
          for (Errand errand : work) {
            errand.run();
          }
        };
    if (roomForPaths.tryAcquire(count)) {
      if (hasSpareRoom() && post(all)) {
        return;
      }
      roomForPaths.release(count);
    }
    throw new Refusal(
        Channel.LATER,
        "the RaidNode is busy, and keeps at most " + MAX_WAITING_PATHS + " paths waiting");
  }

  private boolean hasSpareRoom() {
    return errands.remainingCapacity() >= MAX_ERRANDS / 2;
  }

  /** An agent's news. Errands keep their order, and so do one agent's polls. */
  boolean hear(Session agent, Poll poll) {
    // By size, since outcomes take memory too.
    int count = Fields.encode(poll).length / LINK_BYTES;
    if (!roomForLinks.tryAcquire(count)) {
      return false;
    }
    Errand errand =
        () -> {
          roomForLinks.release(count);
          if (agent.isCurrent()) {
            poll.links().forEach(news -> links.hear(agent, news));
            if (poll.allLinksTold() && !agent.isSynced) {
              agent.isSynced = true;
              tickDueMillis = Time.monotonicNow();
            }
            poll.outcomes().forEach(outcome -> tasks.hear(agent, outcome));
          }
        };
    boolean posted = post(errand);
    roomForLinks.release(posted ? 0 : count);
    return posted;
  }

  /** A hint, which a walk makes up for if it is lost. */
  void touched(String path) {
    if (!hasSpareRoom() || !post(() -> finder.touched(path))) {
      missedErrand.set(true);
    }
  }

  /** Runs an errand before all others, for a client that waits. The latch opens when it is done. */
  CountDownLatch press(Errand errand) {
    CountDownLatch done = new CountDownLatch(1);
    Errand counted =
        () -> {
          try {
            errand.run();
          } finally {
            done.countDown();
          }
        };
    if (!pressingErrands.offer(counted)) {
      missedErrand.set(true);
      done.countDown();
    }
    // Only to wake the monitor.
    post(() -> {});
    return done;
  }

  /** A client has begun to change a file that may be encoded. It is an errand's work. */
  void written(long fileId, short former, Optional<Truncation> truncation, boolean concat)
      throws IOException {
    files.tend(fileId, former, false);
    if (truncation.isPresent()) {
      notePrefix(truncation.get());
    }
    if (concat) {
      files.trim(fileId);
    }
  }

  private void notePrefix(Truncation truncation) throws IOException {
    for (StripeEntry stripe : shared.index.withBlockId(truncation.whole)) {
      OptionalInt index = StripeIndex.indexOf(stripe, stripe.record(), truncation.whole);
      if (stripe.isSealed()
          && index.isPresent()
          && !StripeIndex.indexOf(stripe, stripe.record(), truncation.prefix).isPresent()) {
        stripes.notePrefixes(
            stripe, Collections.singletonList(new Prefix(index.getAsInt(), truncation.prefix)));
      }
    }
  }

  /** Puts an inode into the layout, at whatever age, or takes it out. It is an errand's work. */
  void choose(long inodeId, boolean out) {
    try {
      shared.namespace.setOptedOut(inodeId, out);
      files.tend(inodeId, (short) 0, true);
      FileView.of(inodeId, shared.namespace, shared.index)
          .ifPresent(file -> file.stripes.keySet().forEach(chores::changed));
    } catch (IOException e) {
      shared.troubles.note(inodeId, e.toString(), false);
    }
  }

  /** Drafts that have begun run to their end, but lower nothing. It is an errand's work. */
  void setPaused(boolean paused) throws IOException {
    parityFiles.markPaused(paused);
    if (paused && !shared.isPaused) {
      // A full intake would stop the walk, which also finds files that need their replicas back.
      shared.intake.clear();
    } else if (!paused && shared.isPaused) {
      chores.walkDue(0);
      watcher.everythingChanged();
    }
    shared.isPaused = paused;
    LOG.info("DoubleR is {}", paused ? "paused" : "resumed");
  }

  /** Made here, so that it does not keep a request of megabytes in memory while it waits. */
  Errand choosing(long inodeId, boolean out) {
    return () -> choose(inodeId, out);
  }

  Errand hurrying(StripeEntry stripe) {
    return () -> stripes.hurry(stripe);
  }

  int backlog() {
    return backlog;
  }

  int drafts() {
    return draftCount;
  }

  int count(Decision.Condition condition) {
    return stripes.count(condition);
  }

  /** Quick while there is work, but never more than some hundreds of polls a second in all. */
  int pollPauseMillis() {
    if (hasWorkForAgents) {
      return (int)
          Math.min(
              heartbeatMillis,
              Math.max(
                  Math.max(100, heartbeatMillis / 10),
                  2L * shared.agents.cluster().nodes().size()));
    }
    boolean unused = shared.index.size() == 0 && shared.rules.policies().accepted().isEmpty();
    return (int) Math.min(Integer.MAX_VALUE, heartbeatMillis * (unused ? 5 : 1));
  }
}
