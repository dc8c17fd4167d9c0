package org.doubler.chaos;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.util.ThreadUtil;
import org.apache.hadoop.util.Time;
import org.doubler.lab.Client;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;

/** One seed's rounds of faults, on a cluster of its own, under load. See {@code docs/faults.md}. */
final class Campaign {
  private static final int WRITERS = 3;
  private static final int POLL_MILLIS = 50;

  private final long seed;
  private final Lab lab;
  private final Load load;
  private final Journal journal;
  private final Tally tally;
  private final Model model = new Model();
  private final List<Operations> clients = new ArrayList<>();
  private final List<Writer> writers = new ArrayList<>();
  private final List<Reader> readers = new ArrayList<>();
  private final Outages outages;
  private final Damage damage;
  private final Tolerance tolerance;

  /**
   * Runs whole rounds until there have been at least so many faults.
   *
   * @throws AssertionError with the journal, the seed and what was found
   */
  static Tally run(long seed, int faults) {
    Journal journal = new Journal();
    Tally tally = new Tally();
    long beganMillis = Time.monotonicNow();
    WarningCounter warnings = new WarningCounter(tally);
    try (Lab lab = startLab();
        Load load = new Load(seed)) {
      Campaign campaign = new Campaign(seed, lab, load, journal, tally);
      try {
        campaign.runRounds(faults);
      } catch (Finding finding) {
        throw campaign.explain(finding);
      } finally {
        campaign.clients.forEach(Operations::close);
      }
    } catch (IOException | RuntimeException | AssertionError e) {
      String finding = e instanceof Finding ? e.getMessage() : e.toString();
      throw new AssertionError(
          "The journal:\n"
              + journal
              + "\nSeed "
              + seed
              + " failed after "
              + tally.total(Tally.Section.FAULTS)
              + " faults. "
              + finding,
          e);
    } finally {
      warnings.close();
    }
    tally.add(Tally.Section.CAMPAIGN, "seeds", 1);
    tally.add(Tally.Section.CAMPAIGN, "faults", tally.total(Tally.Section.FAULTS));
    tally.add(Tally.Section.CAMPAIGN, "seconds", (Time.monotonicNow() - beganMillis) / 1000);
    return tally;
  }

  /** Every timer is short, so that a fault of a second or two runs its whole course. */
  private static Lab startLab() throws IOException {
    return Lab.racks(Round.RACKS, Round.NODES_IN_RACK)
        .blockBytes(Zone.BLOCK_BYTES)
        .policies(Zone.raidPolicies())
        .set("dfs.heartbeat.interval", "200ms")
        .set("dfs.namenode.redundancy.interval.seconds", "100ms")
        .set("dfs.namenode.reconstruction.pending.timeout-sec", 3)
        // Twelve nodes share a few processors, and more at once would only time out.
        .set("dfs.doubler.raid.tasks", 2)
        // Hadoop ignores deleted blocks in a returning node's first report.
        .set("dfs.blockreport.intervalMsec", 1500)
        .set("dfs.doubler.stall", "1s")
        .set("dfs.doubler.timeout", "3s")
        .set("dfs.doubler.raid.silence", "2s")
        .set("dfs.client.socket-timeout", 2000)
        .set("dfs.client.retry.window.base", 50)
        .set("dfs.client.write.exclude.nodes.cache.expiry.interval.millis", 1000)
        // A pipeline keeps its three nodes or fails, so it never shrinks to the victims.
        .set("dfs.client.block.write.replace-datanode-on-failure.policy", "ALWAYS")
        .set("dfs.client.block.write.locateFollowingBlock.retries", 7)
        .start();
  }

  private Campaign(long seed, Lab lab, Load load, Journal journal, Tally tally) throws IOException {
    this.seed = seed;
    this.lab = lab;
    this.load = load;
    this.journal = journal;
    this.tally = tally;
    outages = new Outages(lab, journal, tally);
    damage = new Damage(lab, journal, tally);
    tolerance = new Tolerance(damage);
  }

  private void runRounds(int faults) throws IOException {
    hireWorkers();
    load.await(
        "the first stripes",
        () ->
            lab.raid().metric("Stripes") > 0 && lab.raid().metric("Backlog") == 0
                ? Optional.empty()
                : Optional.of("they are still being made"));
    Survey survey = awaitWhole();
    for (int number = 0; tally.total(Tally.Section.FAULTS) < faults; number++) {
      Round round = new Round(seed, number);
      journal.note("Round " + number);
      play(round, survey);
      journal.note("The workers have paused");
      Finding.unlessClear(
          Finding.Kind.EXPOSED,
          "every block to be protected",
          () -> new Survey(lab, model).exposure());
      survey = awaitWhole();
      Audit.run(lab, model, survey);
      tally.add(Tally.Section.CAMPAIGN, "rounds", 1);
    }
    finish();
  }

  /** A block that cannot be read is most often one that nothing protected. */
  private Finding explain(Finding finding) {
    try {
      return new Survey(lab, model).exposure().map(finding::with).orElse(finding);
    } catch (IOException | RuntimeException noSurvey) {
      finding.addSuppressed(noSurvey);
      return finding;
    }
  }

  private void hireWorkers() throws IOException {
    for (Zone zone : Zone.values()) {
      zone.create(lab);
    }
    Attempts attempts = new Attempts(journal, tally);
    for (int number = 1; number <= WRITERS; number++) {
      String name = "writer" + number;
      Operations hdfs = new Operations(lab.client().inRack(number), tolerance, attempts, journal);
      clients.add(hdfs);
      Writer writer = new Writer(name, hdfs, model, tally);
      writer.populate(Seeds.random(seed, name, -1));
      writers.add(writer);
      load.add(name, writer);
    }
    for (int rack = 1; rack <= Round.RACKS; rack++) {
      boolean stock = rack == Round.RACKS;
      Client client = lab.client().inRack(rack).install(stock ? Install.ABSENT : Install.FULL);
      Reader reader = new Reader(client.connect(), stock, model, attempts, tally);
      readers.add(reader);
      load.add("reader" + rack, reader);
    }
  }

  private void play(Round round, Survey whole) throws IOException {
    List<Node> victims = round.victims.stream().map(lab.nodes()::get).collect(toList());
    tolerance.setVictims(victims);
    Targets targets = new Targets(whole, victims);
    for (long harm : round.harmSeeds) {
      damage.strike(targets, new Random(harm));
    }
    load.resume();
    for (Round.Wave wave : round.waves) {
      outages.begin(victims, wave);
      ThreadUtil.sleepAtLeastIgnoreInterrupts(wave.holdMillis);
      awaitFailingReads();
      outages.end();
    }
    load.pause();
  }

  /** The nodes stay down until then, so a read cannot succeed by outlasting them. */
  private void awaitFailingReads() throws IOException {
    // In safe mode Hadoop opens no file that has a missing block.
    while (readers.stream().anyMatch(Reader::isFailing) && !lab.admin().isInSafeMode()) {
      // The reader's own patience bounds this.
      load.rethrow();
      ThreadUtil.sleepAtLeastIgnoreInterrupts(POLL_MILLIS);
    }
  }

  /** Waits until everything has its full tolerance again, as the next round assumes. */
  private Survey awaitWhole() {
    AtomicReference<Survey> last = new AtomicReference<>();
    load.await(
        "every repair to end",
        () -> {
          if (lab.admin().isInSafeMode()) {
            return Optional.of("the NameNode is in safe mode");
          }
          // A survey counts only if it began after the last damage had gone.
          boolean mended = damage.isMended();
          last.set(new Survey(lab, model));
          return mended ? last.get().weakness() : Optional.of(damage.search(last.get()));
        });
    return last.get();
  }

  private void finish() throws IOException {
    journal.note("The faults have ended");
    readers.forEach(Reader::readAll);
    // A stripe may keep deleted members for as long as a snapshot needs it.
    writers.forEach(Writer::dropSnapshot);
    FinalState.await(lab, model, tally);
    Survey survey = awaitWhole();
    Audit.run(lab, model, survey);
    readers.forEach(Reader::readAll);
    outages.collectCounters(lab.nodes());
    tally.add(Tally.Section.CAMPAIGN, "files at the end", model.files().size());
    tally.add(Tally.Section.CAMPAIGN, "RAID stripes at the end", survey.census.stripes().size());
    tally.add(Tally.Section.CAMPAIGN, "block groups at the end", survey.groups.size());
  }
}
