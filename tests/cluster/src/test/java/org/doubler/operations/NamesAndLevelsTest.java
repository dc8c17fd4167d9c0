package org.doubler.operations;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Host;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Traffic;
import org.doubler.raid.Home;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each DataNode registers from one address, binds a second, and can be reached only at a third, by
 * its name. The racks lie three levels deep and all end alike. There are no block tokens, so the
 * RaidNode knows an agent by its address.
 */
@Tag("slow")
class NamesAndLevelsTest extends BothLayouts {
  private static final List<String> RACKS =
      Arrays.asList("/east/row1/rack", "/east/row2/rack", "/west/row1/rack");

  NamesAndLevelsTest(@TempDir java.nio.file.Path folder) throws IOException {
    super(
        Lab.racks(3, 4)
            .hostNames()
            .set("net.topology.table.file.name", writeTopology(folder))
            .set("dfs.block.access.token.enable", false),
        6,
        3);
  }

  private static java.nio.file.Path writeTopology(java.nio.file.Path folder) throws IOException {
    List<String> table = new ArrayList<>();
    for (int rack = 1; rack <= RACKS.size(); rack++) {
      table.add(Host.clientIn(rack).address() + " " + RACKS.get(rack - 1));
      for (int number = 1; number <= 4; number++) {
        table.add("127.0." + rack + "." + number + " " + RACKS.get(rack - 1));
      }
    }
    return Files.write(folder.resolve("topology"), table);
  }

  private double blocksAcrossRacksSince(Traffic before) {
    return (double) lab.network().traffic().since(before).crossRackBytes() / BLOCK;
  }

  @Test
  void readersAreToldOfAnAgentsNewName() throws IOException {
    encoded(1);
    Node node = lab.node(1, 1);
    String oldName = HadoopCommands.infoOf(lab, node).getHostName();

    for (String name : Arrays.asList("renamed.lab", oldName)) {
      node.set("dfs.datanode.hostname", name);
      lab.restart(node);
      Await.until(
          "the list of agents to have " + name,
          () ->
              new String(fs.getXAttr(new Path(Home.AGENTS), Home.AGENTS_XATTR), ISO_8859_1)
                  .contains(name));
    }
  }

  @Test
  void encodingDegradedReadsAndRepairsCostWhatTheyDoElsewhere() throws IOException {
    Content cold = encoded(1);
    RaidStripe stripe = stripe();
    Node victim = stripe.member(0).node();
    Content striped;
    // Until that node has a data block in both layouts.
    do {
      fs.delete(new Path("/striped"), true);
      striped = striped(1);
    } while (!group().replicaOn(victim).filter(replica -> replica.index() < 6).isPresent());
    BlockGroup group = group();
    lab.kill(victim);
    FileSystem reader =
        lab.client().inRack(victim.rack()).set("dfs.doubler.client.rack", "").connect();

    Traffic before = lab.network().traffic();
    striped.verifyRange(reader, group.fileOffsetOf(group.replicaOn(victim).get().index()), CELL);
    assertEquals(2.0 * CELL / BLOCK, blocksAcrossRacksSince(before), 0.1);
    before = lab.network().traffic();
    cold.verifyRange(reader, stripe.memberOn(victim).get().block().offset(), BLOCK);
    assertEquals(2, blocksAcrossRacksSince(before), 0.2);

    Counters counters = lab.agentCounters();
    lab.declareDead(victim);
    awaitSettled();
    assertAgentsRepairedBoth(counters);
    assertEquals(4L * BLOCK, countSince(counters, "CrossRackBytes"));
    verify(striped, cold);
  }
}
