package org.doubler.availability;

import static java.util.stream.Collectors.toSet;
import static org.doubler.availability.BothLayouts.assertSays;
import static org.doubler.availability.BothLayouts.verify;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Lab;
import org.doubler.lab.Nameservice;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.StripeMember;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Two block pools on the same DataNodes, whose blocks have the same IDs and different bytes. */
@Tag("slow")
class FederationTest {
  private Lab lab;
  private Pool one;
  private Pool two;

  /** A nameservice, and its file of each layout. */
  private final class Pool {
    final Nameservice service;
    final Content striped;
    final Content encoded;

    Pool(Nameservice service) throws IOException {
      this.service = service;
      striped = BothLayouts.writeStriped(lab(), "/" + service.name());
      encoded = BothLayouts.writeEncoded(lab(), "/cold/" + service.name(), 4);
      lab().raid().awaitSettled();
    }

    Lab lab() {
      return lab.use(service);
    }

    Set<Long> blockIds() throws IOException {
      Set<Long> ids =
          lab().raid().blocks("/cold").stream().map(b -> b.block().getBlockId()).collect(toSet());
      lab().groups("/").forEach(group -> ids.add(group.replica(0).block().getBlockId()));
      return ids;
    }

    Set<java.nio.file.Path> linkFiles() throws IOException {
      Set<java.nio.file.Path> files = new HashSet<>();
      for (RaidStripe stripe : lab().raid().stripes()) {
        for (StripeMember member : stripe.members()) {
          member.linkNodes().forEach(node -> files.add(member.linkFile(node)));
        }
      }
      return files;
    }

    void awaitHealthyAndVerify() throws IOException {
      BothLayouts.awaitHealthy(lab());
      verify(lab().admin(), striped, encoded);
    }
  }

  @Test
  void eachPoolKeepsToItsOwnBlocksLinksAndSwitch() throws IOException {
    try (Lab started = BothLayouts.lab().nameservices(1, 1).start()) {
      lab = started;
      one = new Pool(lab.nameservices().get(0));
      two = new Pool(lab.nameservices().get(1));
      Set<Long> common = one.blockIds();
      common.retainAll(two.blockIds());
      assertTrue(common.size() >= 6, "the pools share only " + common);

      loseANodeOfBoth();
      pauseOnlyOne();
      workInTwoWhileOneIsDown();
    }
  }

  private void loseANodeOfBoth() throws IOException {
    Node victim = BothLayouts.holderOfBoth(one.lab(), one.striped, one.encoded);
    Counters before = lab.agentCounters();
    lab.kill(victim);
    verify(one.lab().client().connect(), one.striped, one.encoded);
    verify(two.lab().client().connect(), two.striped, two.encoded);
    lab.declareDead(victim);
    one.awaitHealthyAndVerify();
    two.awaitHealthyAndVerify();
    BothLayouts.awaitCount(lab, before, "LayeredRepairs");
    BothLayouts.awaitCount(lab, before, "RaidBlocksRebuilt");
    assertEquals(0, lab.agentCounters().since(before).total("Fallbacks"));
    bringBack(victim);
  }

  private void pauseOnlyOne() throws IOException {
    new Shell(two.lab().client()).run(0, "pause", one.service.uri());
    assertFalse(new Shell(two.lab().client()).fsckSaysPaused());
    Node victim = BothLayouts.holderOfBoth(two.lab(), two.striped, two.encoded);
    long lostOfOne =
        one.lab().groups("/").stream().filter(g -> g.replicaOn(victim).isPresent()).count();
    Counters before = lab.agentCounters();
    BothLayouts.loseAndRepair(two.lab(), two.striped, two.encoded);
    one.awaitHealthyAndVerify();
    assertEquals(lostOfOne > 0, lab.agentCounters().since(before).total("PausedRepairs") > 0);
    bringBack(victim);
  }

  private void bringBack(Node victim) throws IOException {
    lab.restart(victim);
    one.lab().raid().awaitSettled();
    two.lab().raid().awaitSettled();
  }

  private void workInTwoWhileOneIsDown() throws IOException {
    Set<java.nio.file.Path> linksOfOne = one.linkFiles();
    assertEquals(4 * 6, linksOfOne.size());
    one.service.kill(one.service.active());
    // This node has then never heard of the other pool, whose folder is on its disk.
    two.lab().restart(lab.node(1, 1));

    lab.admin().delete(new Path(two.encoded.path()), false);
    Content fresh = BothLayouts.writeEncoded(lab, "/cold/fresh", 1);
    lab.raid().awaitSettled();
    BothLayouts.loseAndRepair(lab, two.striped, fresh);
    assertTrue(linksOfOne.stream().allMatch(Files::exists));
    String printed = new Shell(lab.client()).run(1, "pause", one.service.uri(), two.service.uri());
    assertSays(printed, "cannot reach hdfs://ns1");
    assertSays(printed, "DoubleR is paused on hdfs://ns2");

    one.service.restart(one.service.active());
    one.awaitHealthyAndVerify();
    new Shell(one.lab().client()).run(0, "verify", "/cold");
  }
}
