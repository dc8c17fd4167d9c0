package org.doubler.client;

import static java.util.stream.Collectors.toCollection;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.doubler.config.Settings;
import org.doubler.engine.Judgement;
import org.doubler.engine.Library;
import org.doubler.repair.StripeAudit;
import org.doubler.repair.StripeCheck;
import org.doubler.striped.BlockGroups;
import org.doubler.striped.StripedCodes;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;

/** Checks the block groups of striped files by their fingerprints. It serves many threads. */
public final class GroupScrubber {
  /** What was found of one file: the worst of its groups. */
  public static final class Result {
    /** From best to worst. */
    public enum Kind {
      SOUND,
      SKIPPED,
      DAMAGED,
      LOST
    }

    private final Kind kind;
    private final String reason;

    private Result(Kind kind, String reason) {
      this.kind = kind;
      this.reason = reason;
    }

    public Kind kind() {
      return kind;
    }

    public String reason() {
      return reason;
    }
  }

  private static final int MAX_GROUPS_NAMED = 10;
  private static final String NO_RACK = "";

  private final DFSClient client;
  private final ClientSite site;
  private final int timeoutMillis;

  public GroupScrubber(DistributedFileSystem fs) {
    client = fs.getClient();
    site = new ClientSite(new ClientDialer(client, fs.getConf()), fs.getConf(), bytes -> {});
    timeoutMillis = (int) Settings.TIMEOUT.read(fs.getConf()).toMillis();
  }

  /** With {@code mend}, the NameNode is told that each replica named as wrong is corrupt. */
  public Result scrub(String path, boolean mend) throws IOException {
    LocatedBlocks page = client.getLocatedBlocks(path, 0);
    ErasureCodingPolicy policy = page.getErasureCodingPolicy();
    if (policy == null || !StripedCodes.covers(policy)) {
      return new Result(Result.Kind.SKIPPED, "DoubleR has no code for its policy");
    }
    if (page.isUnderConstruction()) {
      return new Result(Result.Kind.SKIPPED, "it is open for writing");
    }
    if (!Library.isAvailable()) {
      throw new IOException("scrubbing striped files needs libdoubler.so on this machine");
    }
    Result.Kind worst = Result.Kind.SOUND;
    List<String> named = new ArrayList<>();
    long unnamed = 0;
    // A page at a time, so that tokens and locations are fresh.
    while (page.locatedBlockCount() > 0) {
      long end = 0;
      for (LocatedBlock group : page.getLocatedBlocks()) {
        Result found = scrub(policy, (LocatedStripedBlock) group, mend);
        worst = Collections.max(Arrays.asList(worst, found.kind));
        if (found.kind != Result.Kind.SOUND && named.size() < MAX_GROUPS_NAMED) {
          named.add("group " + group.getBlock().getBlockName() + ": " + found.reason);
        } else if (found.kind != Result.Kind.SOUND) {
          unnamed++;
        }
        end = group.getStartOffset() + group.getBlockSize();
      }
      if (end >= page.getFileLength()) {
        break;
      }
      page = client.getLocatedBlocks(path, end);
    }
    return new Result(
        worst,
        String.join("; ", named) + (unnamed == 0 ? "" : "; and " + unnamed + " more groups"));
  }

  private Result scrub(ErasureCodingPolicy policy, LocatedStripedBlock group, boolean mend)
      throws IOException {
    List<Replica> replicas = BlockGroups.replicas(policy, group);
    replicas.removeIf(replica -> replica.block().getNumBytes() == 0);
    Stripe stripe = BlockGroups.stripe(policy, group.getBlock(), replicas);
    List<String> problems = new ArrayList<>();
    Set<Integer> unread =
        IntStream.range(0, stripe.blocks())
            .filter(block -> stripe.length(block) > 0)
            .boxed()
            .collect(toCollection(TreeSet::new));
    StripeAudit audit;
    try (StripeCheck check = StripeCheck.begin(site, NO_RACK, stripe, timeoutMillis, site)) {
      check.collect(GroupScrubber::stopIfInterrupted);
      audit = check.audit();
      replicas.stream()
          .filter(replica -> !check.failures().containsKey(replica))
          .forEach(replica -> unread.remove(replica.index()));
      check
          .failures()
          .forEach(
              (replica, why) ->
                  problems.add(nameOf(replica) + " cannot be read (" + why.getMessage() + ")"));
    }
    unread.stream()
        .filter(block -> replicas.stream().noneMatch(replica -> replica.index() == block))
        .forEach(block -> problems.add("block " + block + " is missing"));
    if (audit.kind() == Judgement.Kind.INCONSISTENT) {
      problems.add(0, "its blocks disagree, and too few are to spare to say which is wrong");
    }
    // A block that was not heard could have shown the accused to be the right one.
    boolean mends = mend && problems.isEmpty();
    for (Replica wrong : audit.wrong()) {
      if (mends) {
        site.reportCorrupt(wrong, 0);
      }
      problems.add(
          0,
          nameOf(wrong)
              + " is wrong"
              + (mends
                  ? ", and will be rebuilt"
                  : mend ? ", but is kept until all can be read" : ""));
    }
    Result.Kind kind = problems.isEmpty() ? Result.Kind.SOUND : Result.Kind.DAMAGED;
    return new Result(
        unread.size() > policy.getNumParityUnits() ? Result.Kind.LOST : kind,
        String.join(", ", problems));
  }

  private static String nameOf(Replica replica) {
    return "block " + replica.index() + " (" + replica + ")";
  }

  private static void stopIfInterrupted() throws InterruptedIOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException("the scrub was stopped");
    }
  }
}
