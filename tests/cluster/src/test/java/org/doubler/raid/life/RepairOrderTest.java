package org.doubler.raid.life;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.doubler.lab.StripeMember;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("campaign")
class RepairOrderTest extends HastenedRaidLab {
  RepairOrderTest() throws IOException {
    super(Lab.racks(3, 4).set("dfs.doubler.raid.tasks", 1).set("dfs.doubler.raid.silence", "8s"));
  }

  /** Three lost blocks in four are of such stripes, so chance would rarely pass this. */
  @Test
  void stripesThatLostTwoBlocksGoFirstAndEveryNodeOfTheirRacksTakesPart() throws IOException {
    Content file = encoded("/cold/a", 96L * STRIPE);
    List<Node> victims = Arrays.asList(lab.node(1, 1), lab.node(2, 1));
    Map<Long, List<Integer>> lostByStripe = new HashMap<>();
    for (RaidStripe stripe : raid.stripes()) {
      lostByStripe.put(
          stripe.id(),
          stripe.members().stream()
              .filter(member -> victims.contains(member.node()))
              .map(StripeMember::index)
              .collect(toList()));
    }
    // The wait at start-up lets the fixer see both losses at once.
    lab.kill(victims);
    lab.restartNameNodeUnaided();
    Await.until("safe mode to end", () -> !fs.isInSafeMode());
    raid.awaitHealthy();
    file.verify(fs);

    List<Map.Entry<FileTime, Integer>> repairs = new ArrayList<>();
    Set<Node> targets = new HashSet<>();
    for (RaidStripe stripe : raid.stripes()) {
      List<Integer> lost = lostByStripe.get(stripe.id());
      for (int index : lost) {
        Replica rebuilt = stripe.member(index).replica();
        repairs.add(
            new AbstractMap.SimpleEntry<>(
                Files.getLastModifiedTime(rebuilt.blockFile()), lost.size()));
        targets.add(rebuilt.node());
      }
    }
    repairs.sort(Map.Entry.comparingByKey());
    List<Integer> lossesOfFirst =
        repairs.stream().limit(30).map(Map.Entry::getValue).collect(toList());
    assertTrue(Collections.frequency(lossesOfFirst, 2) >= 28, lossesOfFirst.toString());
    assertEquals(6, targets.size());
  }
}
