package org.doubler.monitoring;

import static java.util.Collections.singleton;
import static org.doubler.availability.BothLayouts.assertSays;
import static org.doubler.monitoring.Operator.items;
import static org.doubler.monitoring.Operator.number;
import static org.doubler.monitoring.Operator.saidOf;
import static org.doubler.monitoring.Operator.text;
import static org.doubler.monitoring.Operator.texts;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.doubler.availability.BothLayouts;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.Replica;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** One cluster's day, as {@code status} and {@code doctor} tell it. The counters only ever grow. */
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StatusTest {
  private static final int STRIPES = 3;

  private Lab lab;
  private Operator operator;
  private Content striped;
  private Content encoded;

  @BeforeAll
  void start() throws IOException {
    lab =
        BothLayouts.lab()
            // Repairs that a test holds up must not be given up on.
            .set("dfs.namenode.reconstruction.pending.timeout-sec", 600)
            .set("dfs.doubler.timeout", "10m")
            .start();
    operator = new Operator(lab.client());
    lab.admin().disableErasureCodingPolicy("RS-6-3-1024k");
    striped = BothLayouts.writeStriped(lab, "/ec/<b>secret");
    encoded = BothLayouts.writeEncoded(lab, "/cold/secret", STRIPES);
    lab.raid().awaitSettled();
  }

  /** So that one failure does not bring on the next. */
  @BeforeEach
  void restartStoppedNodes() throws IOException {
    for (Node node : lab.nodes()) {
      if (!node.isRunning()) {
        lab.restart(node);
      }
    }
    lab.raid().awaitSettled();
  }

  @AfterEach
  void releaseFaults() {
    lab.network().releaseFaults();
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }

  @Test
  @Order(1)
  void aSoundInstallHasNoFindings() throws IOException {
    JsonObject report = operator.awaitFindings();
    assertEquals(singleton("answers"), texts(report, "nodes", "port"));
    assertEquals(lab.agentCounters().texts("tag.Kernel"), texts(report, "nodes", "kernel"));
    assertSays(operator.shell.run(0, "doctor"), "Answers came from 9 agents");
    assertSays(operator.shell.run(0, "status", "--watch"), "No recovery is under way");
    assertEquals(
        "doubler: " + lab.admin().getUri() + ": doctor needs the superuser, as dfsadmin does\n",
        new Operator(lab.client().as("alice")).shell.run(1, "doctor"));
  }

  @Test
  @Order(2)
  void diskSavingsFollowEncodingAndDeleting() throws IOException {
    // Three replicas have become one, and half as much again in parity.
    awaitSavedOnDisk(encoded.length() * 3 / 2);
    Content more = BothLayouts.writeEncoded(lab, "/cold/more", 1);
    awaitSavedOnDisk((encoded.length() + more.length()) * 3 / 2);
    lab.admin().delete(new Path(more.path()), false);
    awaitSavedOnDisk(encoded.length() * 3 / 2);
    operator.awaitStatus("the stripe retired", seen -> number(seen, "raid.total") == STRIPES);
    lab.raid().awaitSettled();
  }

  private void awaitSavedOnDisk(long bytes) throws IOException {
    operator.awaitStatus(bytes + " saved", seen -> number(seen, "saved_disk_bytes") == bytes);
    Await.until("the gauge to agree", () -> lab.raid().metric("SavedDiskBytes") == bytes);
  }

  @Test
  @Order(3)
  void aRecoveryIsFollowedAndItsSumsAgreeWithTheWire() throws IOException {
    Node victim = BothLayouts.holderOfBoth(lab, striped, encoded);
    long groups = lab.groups("/ec").stream().filter(g -> g.replicaOn(victim).isPresent()).count();
    long stripes =
        lab.raid().stripes().stream().filter(s -> s.memberOn(victim).isPresent()).count();
    JsonObject before = awaitSums();
    Counters countersBefore = lab.agentCounters();
    Traffic wireBefore = lab.network().traffic();

    lab.kill(victim);
    assertSays(watchUntil("1 silent DataNode"), "Waiting for Hadoop");
    Fault stall = lab.network().stall((a, b) -> a.rack() != b.rack(), 0);
    lab.declareDead(victim);
    stall.awaitStrike();
    JsonObject held =
        operator.awaitStatus(
            "every stripe of the dead node",
            seen ->
                number(seen, "striped.degraded") == groups
                    && number(seen, "raid.degraded") == stripes
                    && texts(seen, "at_risk", "spare").equals(singleton("1")));
    assertEquals(
        new TreeSet<>(Arrays.asList(striped.path(), encoded.path())),
        texts(held, "at_risk", "path"));
    assertSays(watchUntil("Recovering"), "0 of " + (groups + stripes) + " stripes (0%)");
    assertOthersSeeNoPaths();
    stall.release();
    assertSays(
        operator.shell.run(0, "status", "--watch", "--every", "200ms", "--timeout", "3m"),
        " s for " + (groups + stripes) + " stripes");
    BothLayouts.awaitHealthy(lab);
    lab.raid().awaitSettled();

    Await.until(
        "the last repair to be counted",
        () -> lab.agentCounters().since(countersBefore).total("LayeredRepairs") == groups);
    Counters work = lab.agentCounters().since(countersBefore);
    assertEquals(0, work.total("Fallbacks"));
    long rebuilt = groups * Lab.CELL_BYTES + stripes * BothLayouts.RAID_BLOCK;
    JsonObject after =
        operator.awaitStatus(
            "all the work",
            seen ->
                gain(before, seen, "counters.BytesRebuilt") == rebuilt
                    && gain(before, seen, "saved_cross_rack_bytes")
                        == work.total("SavedCrossRackBytes"));
    assertEquals(
        work.total("CrossRackBytes"), gain(before, after, "counters.RepairCrossRackBytes"));
    // With one helper beside it, DRC(6,4,3) fetches 2 blocks in place of 3.
    assertTrue(work.total("SavedCrossRackBytes") >= stripes * BothLayouts.RAID_BLOCK);
    Traffic wire = lab.network().traffic().since(wireBefore);
    for (int pair = 0; pair < 9; pair++) {
      int from = pair / 3 + 1;
      int to = pair % 3 + 1;
      long payload = linkBytes(after, from, to) - linkBytes(before, from, to);
      long carried = wire.bytes((a, b) -> a.rack() == from && b.rack() == to && from != to);
      // The wire also has checksums and requests.
      assertTrue(
          Math.abs(carried - payload) <= carried / 50 + (16 << 10),
          from + " to " + to + ": " + payload + " of " + carried);
    }
    BothLayouts.verify(lab.admin(), striped, encoded);
    assertSays(operator.shell.run(0, "status"), "8 live in 3 racks, 1 dead");
    operator.awaitFindings("advice nodes", "advice spare-nodes");
  }

  private JsonObject awaitSums() throws IOException {
    long crossed = lab.agentCounters().total("CrossRackBytes");
    return operator.awaitStatus(
        "the agents' sum", seen -> number(seen, "counters.CrossRackBytes") == crossed);
  }

  private String watchUntil(String words) throws IOException {
    Await.until(
        "a watch to say " + words,
        () -> operator.shell.runWithAnyExit("status", "--watch", "--timeout", "0").contains(words));
    return operator.shell.run(5, "status", "--watch", "--timeout", "0");
  }

  private void assertOthersSeeNoPaths() throws IOException {
    Operator alice = new Operator(lab.client().as("alice"));
    assertFalse(
        alice
            .awaitStatus("risks", seen -> !items(seen, "at_risk").isEmpty())
            .toString()
            .contains("secret"));
    Web page = new Web(lab, lab.nameNode());
    assertEquals(singleton(""), texts(page.status(""), "at_risk", "path"));
    assertEquals(singleton(""), texts(page.status("?user.name=alice"), "at_risk", "path"));
    // Without Kerberos, Hadoop's filter takes anyone's word.
    assertSays(page.status("?user.name=" + System.getProperty("user.name")).toString(), "secret");
  }

  private static long gain(JsonObject before, JsonObject after, String path) {
    return number(after, path) - number(before, path);
  }

  private static long linkBytes(JsonObject status, int from, int to) {
    return items(status, "links").stream()
        .filter(link -> text(link, "from").equals("/rack" + from))
        .filter(link -> text(link, "to").equals("/rack" + to))
        .mapToLong(link -> number(link, "bytes"))
        .sum();
  }

  @Test
  @Order(4)
  void doctorNamesEachMistakeAndSumsOutliveARestart() throws IOException {
    Node worker = null;
    for (Node node : lab.runningNodes()) {
      worker = node.agentCounters().total("BytesRebuilt") > 0 ? node : worker;
    }
    JsonObject before = operator.awaitStatus("anything", any -> true);
    worker.set("dfs.doubler.timout", "9s");
    lab.restart(worker);
    lab.raid().set("dfs.doubler.raid.tasks", "many");
    lab.raid()
        .setPolicies(
            RaidPolicy.of("/cold", "DRC(6,4,3)").strip("16k"),
            RaidPolicy.of("/wide", "RS(12,8,4)"),
            RaidPolicy.of("/tight", "DRC(9,6,3)"));
    Host walled = lab.node(worker.rack() % 3 + 1, 1).host();
    Fault cut = lab.network().cut((a, b) -> a.rack() == Host.NO_RACK && b.equals(walled), 0);

    JsonObject report =
        operator.awaitFindings(
            "problem keys", "problem policy", "problem ports", "advice spare-nodes");
    Await.until("both keys", () -> operator.shell.run(4, "doctor").contains("dfs.doubler.timout"));
    assertSays(saidOf(report, "keys"), "dfs.doubler.raid.tasks is");
    assertSays(saidOf(report, "policy"), "RS(12,8,4) needs 4 racks");
    assertSays(saidOf(report, "ports"), walled.address());
    Await.until("the gauge to agree", () -> lab.raid().metric("RefusedPolicies") == 1);
    assertEquals(0, worker.agentCounters().total("BytesRebuilt"));
    assertTrue(
        gain(before, operator.awaitStatus("anything", any -> true), "counters.BytesRebuilt") >= 0);

    cut.release();
    lab.raid().set("dfs.doubler.raid.tasks", "4");
    Await.until(
        "the mended key to go", () -> !operator.shell.run(4, "doctor").contains("tasks is"));
  }

  @Test
  @Order(5)
  void fallbacksAndLossAreCounted() throws IOException {
    lab.admin().delete(new Path("/cold"), true);
    lab.awaitSettled();
    List<Replica> replicas = lab.groups("/ec").get(0).replicas();
    Node victim = lab.groups("/ec").get(0).replica(0).node();
    lab.network().cut((a, b) -> true, 0);
    lab.lose(victim);
    operator.awaitStatus("a fallback", seen -> number(seen, "counters.FallbacksHelpers") > 0);
    assertSays(operator.shell.run(4, "doctor"), "FallbacksHelpers");

    // The repair that Hadoop has handed out must not hide the loss.
    Node[] more =
        replicas.stream().map(Replica::node).filter(Node::isRunning).limit(2).toArray(Node[]::new);
    lab.lose(more);
    JsonObject lost = operator.awaitStatus("the loss", seen -> number(seen, "striped.lost") > 0);
    assertEquals(-1, number(items(lost, "at_risk").get(0), "spare"));
    assertSays(operator.shell.run(3, "status"), "LOST");
    Await.until("the gauge to agree", () -> lab.raid().metric("LostGroups") > 0);
  }
}
