package org.doubler.status;

import static java.util.stream.Collectors.toList;
import static org.doubler.status.Diagnoses.counted;
import static org.doubler.status.Diagnosis.Level.ADVICE;
import static org.doubler.status.Diagnosis.Level.PROBLEM;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.doubler.status.Diagnosis.Check;
import org.doubler.status.Evidence.Silence;

/** Judges the evidence, and says what to do about each finding. It asks nobody anything. */
public final class Doctor {
  private final Evidence evidence;
  private final Snapshot cluster;
  private final Diagnoses found = new Diagnoses();

  private Doctor(Evidence evidence) {
    this.evidence = evidence;
    cluster = evidence.cluster;
  }

  public static List<Diagnosis> examine(Evidence evidence) {
    Doctor doctor = new Doctor(evidence);
    doctor.checkNameNodes();
    doctor.checkTroubles();
    doctor.checkVersions();
    new AgentChecks(evidence, doctor.found).run();
    new RackChecks(evidence.cluster, doctor.found).run();
    if (evidence.hasRaidNode()) {
      doctor.checkStripes();
      doctor.checkRepairs();
    }
    return doctor.found.sorted();
  }

  private boolean usesRaid() {
    return evidence.hasParityFiles
        || cluster.policies.stream().anyMatch(policy -> policy.layout == Layout.RAID);
  }

  private void checkNameNodes() {
    found.add(
        usesRaid() ? PROBLEM : ADVICE,
        Check.NAMENODE,
        "The RaidNode does not run. While such a NameNode is active, "
            + (usesRaid() ? "nothing repairs RAID files, and " : "")
            + "there is no status, and its own set-up cannot be checked.",
        nameNodes(Silence.NO_RAID_NODE),
        "Add org.doubler.raidnode.RaidNode to dfs.namenode.plugins, and restart it.");
    found.add(
        ADVICE,
        Check.NAMENODE,
        "The RaidNode is of an earlier release, which gives no status.",
        nameNodes(Silence.EARLIER_RELEASE),
        "Give it this jar, and restart it.");
    found.add(
        ADVICE,
        Check.NAMENODE,
        "A NameNode does not answer, so it was not checked.",
        nameNodes(Silence.UNREACHABLE),
        "Start it, or correct its address in this machine's hdfs-site.xml.");
    if (cluster.role == Snapshot.Role.STARTING) {
      found.add(
          ADVICE,
          Check.NAMENODE,
          "The NameNode has yet to hear of all blocks and agents.",
          "Run doctor again in a minute, or once it has left safe mode.");
    }
    found.otherwiseOk(
        Check.NAMENODE,
        "The RaidNode runs on " + counted(evidence.nameNodes.size(), "NameNode") + ".");
    if (evidence.nameNodes.stream().map(Doctor::settingsOf).distinct().count() > 1) {
      found.add(
          PROBLEM,
          Check.KEYS,
          "The NameNodes differ in their RAID policies or in grouping, so a failover changes them.",
          evidence.nameNodes.stream().map(each -> each.nameNode).collect(toList()),
          "Give them the same dfs.doubler keys.");
    }
  }

  private static Map<String, String> settingsOf(Snapshot nameNode) {
    Map<String, String> settings = new TreeMap<>();
    settings.put("", String.valueOf(nameNode.isGrouping));
    nameNode.policies.stream()
        .filter(policy -> policy.layout == Layout.RAID && policy.isConfigured)
        .forEach(policy -> settings.put(policy.name, policy.code + policy.path));
    return settings;
  }

  private List<String> nameNodes(Silence why) {
    return evidence.silentNameNodes.keySet().stream()
        .filter(address -> evidence.silentNameNodes.get(address) == why)
        .collect(toList());
  }

  private void checkTroubles() {
    Map<Trouble, List<String>> places = new LinkedHashMap<>();
    for (Snapshot nameNode : evidence.nameNodes) {
      nameNode.troubles.forEach(each -> add(places, each, "NameNode " + nameNode.nameNode));
    }
    for (NodeStatus node : cluster.nodes) {
      if (node.state != NodeStatus.State.DEAD) {
        node.troubles.forEach(each -> add(places, each, node.name()));
      }
    }
    for (String text : evidence.ownKeyProblems) {
      add(places, new Trouble(Trouble.Kind.KEY, text), "this machine");
    }
    places.forEach(this::tell);
    if (evidence.hasRaidNode()) {
      found.otherwiseOk(Check.KEYS, "Every dfs.doubler key is known, and has a good value.");
      found.otherwiseOk(Check.HOOKS, "Every hook took, on the daemons that report.");
      found.otherwiseOk(Check.PLACEMENT, "Striped repairs are sent to the best rack.");
    }
  }

  private static <K> void add(Map<K, List<String>> places, K key, String place) {
    places.computeIfAbsent(key, any -> new ArrayList<>()).add(place);
  }

  private void tell(Trouble trouble, List<String> where) {
    String text = trouble.text.endsWith(".") ? trouble.text : trouble.text + ".";
    String merge = "Merge hadoop-conf/hdfs-site.xml into the NameNode's, and restart it.";
    switch (trouble.kind) {
      case LIBRARY:
        found.add(
            PROBLEM,
            Check.LIBRARY,
            text,
            where,
            "Put this release's libdoubler.so in Hadoop's lib/native, and restart the DataNode.");
        break;
      case HOOK:
        found.add(
            PROBLEM,
            Check.HOOKS,
            text,
            where,
            "Use a Hadoop that DoubleR supports: unmodified 3.3.6, 3.4 or 3.5.");
        break;
      case STRIPED_SETUP:
        found.add(PROBLEM, Check.PLACEMENT, text, where, merge);
        break;
      case RAID_SETUP:
        found.add(usesRaid() ? PROBLEM : ADVICE, Check.RAID_SETUP, text, where, merge);
        break;
      case KEY:
        found.add(
            PROBLEM,
            Check.KEYS,
            text,
            where,
            "Correct it in hdfs-site.xml. A DataNode reads its keys only when it starts.");
        break;
    }
  }

  private void checkVersions() {
    Map<String, List<String>> byRelease = new TreeMap<>();
    evidence.nameNodes.forEach(each -> add(byRelease, each.release, "NameNode " + each.nameNode));
    List<String> earlier = new ArrayList<>();
    for (NodeStatus node : cluster.nodes) {
      if (node.state != NodeStatus.State.DEAD && node.agent == NodeStatus.Agent.EARLIER) {
        earlier.add(node.name());
      } else if (node.state != NodeStatus.State.DEAD && !node.release.isEmpty()) {
        add(byRelease, node.release, node.name());
      }
    }
    String finish = "Finish the upgrade: copy the jar and the library, and restart.";
    found.add(
        ADVICE,
        Check.VERSIONS,
        "Agents of an earlier release repair, but status leaves out their work.",
        earlier,
        finish);
    if (byRelease.size() > 1) {
      byRelease.forEach(
          (release, where) ->
              found.add(
                  ADVICE,
                  Check.VERSIONS,
                  "Releases are mixed. These run " + release + ".",
                  where,
                  finish));
    }
    byRelease
        .keySet()
        .forEach(
            release -> found.otherwiseOk(Check.VERSIONS, "All that report run " + release + "."));
  }

  private void checkStripes() {
    if (cluster.isPaused) {
      found.add(
          ADVICE,
          Check.PAUSE,
          "DoubleR is paused: Hadoop repairs striped files, and nothing is encoded.",
          "Run resume.");
    }
    if (cluster.striped.lost + cluster.raid.lost > 0) {
      found.add(
          PROBLEM,
          Check.STRIPES,
          "Too many blocks are lost from " + both(cluster.striped.lost, cluster.raid.lost),
          "Bring back dead nodes or their disks, and delete nothing. status names the files.");
    }
    if (cluster.striped.degraded + cluster.raid.degraded > 0) {
      found.add(
          ADVICE,
          Check.STRIPES,
          "Repairs are due for " + both(cluster.striped.degraded, cluster.raid.degraded),
          "Follow them with status --watch, and restart no node meanwhile.");
    }
    found.otherwiseOk(
        Check.STRIPES,
        "No block is missing from " + both(cluster.striped.total, cluster.raid.total));
  }

  private static String both(long groups, long stripes) {
    return counted(groups, "block group") + " and " + counted(stripes, "RAID stripe") + ".";
  }

  private void checkRepairs() {
    long fallbacks = cluster.counter("Fallbacks");
    if (fallbacks > 0) {
      StringJoiner causes = new StringJoiner(", ", " (", ").").setEmptyValue(".");
      cluster.counters.forEach(
          (name, count) -> {
            if (name.matches("Fallbacks.+") && count > 0) {
              causes.add(name + " " + count);
            }
          });
      found.add(
          ADVICE,
          Check.FALLBACKS,
          "Hadoop took back " + counted(fallbacks, "repair") + causes,
          "Search the DataNodes' logs for \"so Hadoop's own will run\", which gives each cause.");
    }
    long damaged = cluster.counter("WrongSurvivors") + cluster.counter("RefusedRepairs");
    if (damaged > 0) {
      found.add(
          ADVICE,
          Check.SILENT_DAMAGE,
          "Repairs have met wrong bytes under valid checksums " + counted(damaged, "time") + ".",
          "Run scrub on the striped files, unless you have since.");
    }
  }
}
