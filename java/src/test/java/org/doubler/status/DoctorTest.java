package org.doubler.status;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.StringJoiner;
import org.doubler.status.Evidence.Reach;
import org.doubler.status.NodeStatus.Agent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoctorTest {
  private static Evidence sound(int... rackSizes) {
    Evidence evidence = new Evidence();
    evidence.cluster = Samples.healthy(rackSizes);
    evidence.nameNodes.add(evidence.cluster);
    evidence.cluster.nodes.forEach(node -> evidence.ports.put(node.address, Reach.ANSWERS));
    return evidence;
  }

  /** Leaves out the good findings. Each other must say what to do. */
  private static String findings(Evidence evidence) {
    StringJoiner all = new StringJoiner("; ");
    for (Diagnosis each : Doctor.examine(evidence)) {
      if (each.level != Diagnosis.Level.OK) {
        assertFalse(each.remedy.isEmpty());
        all.add(
            (StatusTree.word(each.level) + " " + each.check.id())
                + each.where.stream().map(place -> " " + place).collect(joining()));
      }
    }
    return all.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "4 4 4, false, ''",
    "4 3 4, false, advice spare-nodes /r1",
    "3 3 3 3, false, ''",
    "3 3 4 4, true, advice spare-nodes /r0 /r1",
    "2 2 2 2 1, false, advice spare-nodes /r0 /r1 /r2 /r3 /r4",
    "9 9 2, false, advice policy",
    "2 2 2, false, advice policy",
    "20, false, advice racks; advice policy",
    "4 4 4 4 4 4 4 4 4, false, advice grouping",
    "4 4 4 4 4 4 4 4 4, true, ''"
  })
  void racksAreHeldAgainstRs63(String racks, boolean grouping, String expected) {
    Evidence evidence =
        sound(Arrays.stream(racks.split(" ", -1)).mapToInt(Integer::parseInt).toArray());
    evidence.cluster.isGrouping = grouping;
    assertEquals(expected, findings(evidence));
  }

  @ParameterizedTest
  @CsvSource({
    "WORKING, UNREACHABLE, problem ports n0-0:9866",
    "WORKING, HANGS_UP, problem ports n0-0:9866",
    "WORKING, NOT_TRIED, advice ports n0-0:9866",
    "EARLIER, ANSWERS, advice versions n0-0:9866",
    "NONE, HANGS_UP, problem agents n0-0:9866",
    "NONE, ANSWERS, problem agents n0-0:9866",
    "NONE, REFUSES, problem library n0-0:9866",
    "UNKNOWN, HANGS_UP, problem agents n0-0:9866",
    "UNKNOWN, ANSWERS, advice agents n0-0:9866",
    "IMPAIRED, ANSWERS, problem agents n0-0:9866"
  })
  void whatAnAgentToldIsSetBesideItsPort(Agent agent, Reach reach, String expected) {
    Evidence evidence = sound(4, 4, 4);
    NodeStatus node = evidence.cluster.nodes.get(0);
    node.agent = agent;
    evidence.ports.put(node.address, reach);
    if (reach == Reach.UNREACHABLE) {
      evidence.portFailures.put(node.address, "it timed out");
    }
    assertEquals(expected, findings(evidence));
  }

  @Test
  void aNodeWithoutAnAgentIsNoSpareForTheRaidLayout() {
    Evidence evidence = sound(4, 4, 4);
    evidence.cluster.policies.add(Samples.raidPolicy());
    assertEquals("", findings(evidence));
    evidence.cluster.nodes.get(0).agent = Agent.NONE;
    assertEquals("advice spare-nodes /r0; problem agents n0-0:9866", findings(evidence));
  }

  @Test
  void aMissingRaidNodeIsAProblemOnlyWhereThereAreStripes() {
    Evidence evidence = sound(4, 4, 4);
    evidence.silentNameNodes.put("nn2:8020", Evidence.Silence.NO_RAID_NODE);
    assertEquals("advice namenode nn2:8020", findings(evidence));
    evidence.hasParityFiles = true;
    assertEquals("problem namenode nn2:8020", findings(evidence));
  }

  @Test
  void oneMistakeOnManyMachinesIsOneFinding() {
    Evidence evidence = sound(4, 4, 4);
    evidence.ownKeyProblems.add("a typo");
    evidence.cluster.troubles.add(new Trouble(Trouble.Kind.KEY, "a typo"));
    evidence.cluster.nodes.get(5).troubles.add(new Trouble(Trouble.Kind.KEY, "a typo"));
    assertEquals("problem keys NameNode nn1:8020 n1-1:9866 this machine", findings(evidence));
  }

  @Test
  void slowKernelsMixedReleasesAndDamageAreTold() {
    Evidence evidence = sound(4, 4, 4);
    evidence.cluster.nodes.get(0).kernel = "scalar";
    evidence.cluster.nodes.get(1).release = "0.9";
    evidence.cluster.isPaused = true;
    evidence.cluster.raid = new Health(5, 0, 1);
    evidence.cluster.counters.put("WrongSurvivors", 1L);
    String found = findings(evidence);
    assertTrue(found.startsWith("advice library n0-0:9866; advice versions n0-1:9866; "), found);
    assertTrue(found.endsWith("advice pause; advice silent-damage; problem stripes"), found);
  }

  @Test
  void theManualHasEveryCheck() throws IOException {
    String manual = new String(Files.readAllBytes(Paths.get("../docs/troubleshooting.md")), UTF_8);
    for (Diagnosis.Check check : Diagnosis.Check.values()) {
      assertTrue(manual.contains("| `" + check.id() + "` |"), check.id());
    }
  }
}
