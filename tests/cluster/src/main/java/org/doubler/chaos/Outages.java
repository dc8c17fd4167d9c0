package org.doubler.chaos;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.doubler.lab.Await;
import org.doubler.lab.Counters;
import org.doubler.lab.Isolation;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;

/** Takes nodes down and brings them back. */
final class Outages {
  private static final List<String> COUNTERS =
      Arrays.asList(
          "LayeredRepairs",
          "Fallbacks",
          "BlocksRebuilt",
          "StepsServed",
          "RaidStripesEncoded",
          "RaidBlocksRebuilt",
          "RaidBlocksCopied",
          "RaidTaskFailures",
          "RaidDegradedReads");

  private final Lab lab;
  private final Isolation isolation;
  private final Journal journal;
  private final Tally tally;
  private final Map<Node, Round.Outage> present = new LinkedHashMap<>();

  Outages(Lab lab, Journal journal, Tally tally) throws IOException {
    this.lab = lab;
    this.journal = journal;
    this.tally = tally;
    isolation = new Isolation(lab);
  }

  void begin(List<Node> victims, Round.Wave wave) throws IOException {
    for (int at = 0; at < victims.size(); at++) {
      present.put(victims.get(at), wave.outages.get(at));
      tally.add(Tally.Section.FAULTS, "node " + Tally.wordsOf(wave.outages.get(at)), 1);
    }
    journal.note("Down: " + present);
    for (Map.Entry<Node, Round.Outage> each : present.entrySet()) {
      if (each.getValue().pauses()) {
        isolation.pause(each.getKey());
      } else {
        // Before a kill too: in this JVM that is an orderly stop, whose last words must not get
        // out.
        isolation.cutOff(each.getKey());
      }
    }
    for (Node node : those(Round.Outage::isDeclared)) {
      isolation.declareDead(node);
    }
    List<Node> killed = those(Round.Outage::kills);
    collectCounters(killed);
    lab.kill(killed);
    if (wave.restartsNameNode) {
      journal.note("The NameNode restarts");
      tally.add(Tally.Section.FAULTS, "NameNode restarted", 1);
      lab.restartNameNodeUnaided();
    }
  }

  void end() throws IOException {
    journal.note("Returning: " + present.keySet());
    lab.network().releaseFaults();
    lab.restartEmpty(those(Round.Outage.KILLED_AND_DISK_REPLACED::equals));
    lab.restart(present.keySet().stream().filter(node -> !node.isRunning()).collect(toList()));
    present.clear();
    Await.until(
        "every node to register",
        () -> lab.admin().getDataNodeStats(DatanodeReportType.LIVE).length == lab.nodes().size());
  }

  private List<Node> those(Predicate<Round.Outage> test) {
    return present.keySet().stream().filter(node -> test.test(present.get(node))).collect(toList());
  }

  /** Once for each run of a node, at its end. */
  void collectCounters(List<Node> nodes) throws IOException {
    for (Node node : nodes) {
      Counters counters = node.agentCounters();
      COUNTERS.forEach(name -> tally.add(Tally.Section.AGENTS, name, counters.total(name)));
    }
  }
}
