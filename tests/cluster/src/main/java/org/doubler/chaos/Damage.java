package org.doubler.chaos;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.util.Time;
import org.doubler.control.FilesRequest;
import org.doubler.control.FilesRequest.Action;
import org.doubler.control.Line;
import org.doubler.lab.Lab;
import org.doubler.lab.Replica;

/**
 * Corrupts and truncates replicas behind their nodes' backs. Each counts as lost until its bytes
 * have left the disk, since a NameNode that restarts forgets which replicas are corrupt.
 */
final class Damage {
  private static final int SEARCH_INTERVAL_MILLIS = 1000;

  private final Lab lab;
  private final Line line;
  private final Journal journal;
  private final Tally tally;

  /** What each damaged replica now holds. */
  private final Map<Targets.Target, byte[]> unmended = new ConcurrentHashMap<>();

  private long searchDueMillis = Time.monotonicNow();

  Damage(Lab lab, Journal journal, Tally tally) throws IOException {
    this.lab = lab;
    this.journal = journal;
    this.tally = tally;
    line = lab.client().line();
  }

  /** Damages one replica, unless none can be spared. */
  void strike(Targets targets, Random random) throws IOException {
    Targets.Kind wished = Seeds.pick(random, Targets.Kind.values());
    boolean truncates = random.nextInt(3) == 0;
    double share = random.nextDouble();
    Targets.Target target = targets.take(wished, random).orElse(null);
    if (target == null) {
      return;
    }
    Replica replica = target.replica;
    long offset = (long) (share * replica.length());
    try {
      byte[] bytes = Files.readAllBytes(replica.blockFile());
      if (truncates) {
        replica.truncate(offset);
        bytes = Arrays.copyOf(bytes, (int) offset);
      } else {
        bytes[(int) offset] ^= (byte) 0xff;
        // With no CREATE, so that a replica that has just gone stays gone.
        Files.write(replica.blockFile(), bytes, StandardOpenOption.WRITE);
      }
      unmended.put(target, bytes);
    } catch (NoSuchFileException justDeleted) {
      return;
    }
    String harm = truncates ? "truncated" : "corrupted";
    journal.note("Damage: " + harm + " at " + offset + ", " + target);
    tally.add(Tally.Section.FAULTS, Tally.wordsOf(target.kind) + " " + harm, 1);
  }

  boolean covers(ExtendedBlock block) {
    return unmended.keySet().stream()
        .anyMatch(target -> target.replica.block().getBlockId() == block.getBlockId());
  }

  boolean isMended() throws IOException {
    for (Targets.Target target : new ArrayList<>(unmended.keySet())) {
      if (!isOnDisk(target)) {
        unmended.remove(target);
      }
    }
    return unmended.isEmpty();
  }

  /** Has the remaining damage looked for, in case nothing has come upon it, and names it. */
  String search(Survey survey) throws IOException {
    if (Time.monotonicNow() >= searchDueMillis) {
      searchDueMillis = Time.monotonicNow() + SEARCH_INTERVAL_MILLIS;
      for (Targets.Target target : unmended.keySet()) {
        search(target.replica, survey);
      }
    }
    return "the damage remains in " + unmended.keySet();
  }

  private boolean isOnDisk(Targets.Target target) throws IOException {
    for (Path file : target.files) {
      if (Arrays.equals(unmended.get(target), Audit.bytesOf(file).orElse(null))) {
        return true;
      }
    }
    return false;
  }

  /** DoubleR's {@code verify} must find a member. For the rest we play Hadoop's block scanner. */
  private void search(Replica replica, Survey survey) throws IOException {
    Optional<String> file = survey.fileOfStripeLinking(replica);
    if (file.isPresent()) {
      long run = ThreadLocalRandom.current().nextLong();
      line.ask(new FilesRequest(Action.VERIFY, run, Collections.singletonList(file.get())));
    } else if (survey.lists(replica)) {
      journal.note(
          "The scanner finds " + replica.block().getLocalBlock() + " on " + replica.node());
      DatanodeInfo[] holder =
          Stream.of(lab.admin().getDataNodeStats(DatanodeReportType.LIVE))
              .filter(node -> node.getIpAddr().equals(replica.node().host().address()))
              .toArray(DatanodeInfo[]::new);
      lab.admin()
          .getClient()
          .reportBadBlocks(new LocatedBlock[] {new LocatedBlock(replica.block(), holder)});
    }
  }
}
