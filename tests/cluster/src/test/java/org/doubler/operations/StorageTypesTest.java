package org.doubler.operations;

import static org.apache.hadoop.fs.StorageType.ARCHIVE;
import static org.apache.hadoop.fs.StorageType.DISK;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StorageType;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.doubler.raid.Home;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Storage policies and Hadoop's Mover. In each rack, all nodes but the last have an archive. */
@Tag("slow")
class StorageTypesTest extends BothLayouts {
  StorageTypesTest() throws IOException {
    super(Lab.racks(3, 4).eachNode(StorageTypesTest::equip), 4, 2);
  }

  private static void equip(Node node) {
    if (node.number() < 4) {
      node.useDisks(DISK, ARCHIVE);
    }
  }

  @AfterEach
  void unsetParitysPolicy() throws IOException {
    fs.unsetStoragePolicy(new Path(Home.FOLDER));
  }

  private void makeCold(String... folders) throws IOException {
    for (String folder : folders) {
      fs.mkdirs(new Path(folder));
      fs.setStoragePolicy(new Path(folder), "COLD");
    }
  }

  private void assertAllOn(StorageType type, String folder) throws IOException {
    List<Replica> replicas = new ArrayList<>();
    raid.blocks(folder).forEach(block -> replicas.add(block.replica()));
    lab.groups(folder).forEach(group -> replicas.addAll(group.replicas()));
    assertFalse(replicas.isEmpty());
    replicas.forEach(
        replica -> assertEquals(type, replica.storageType(), replica + " of " + folder));
  }

  @Test
  void encodingRepairAndDecommissionKeepToTheStorageType() throws IOException {
    makeCold("/striped", "/cold");
    Content striped = striped(4);
    Content cold = encoded(8);
    assertAllOn(ARCHIVE, "/cold");
    assertAllOn(DISK, Home.STRIPES);

    Counters before = lab.agentCounters();
    Node lost = group().replica(0).node();
    lab.lose(lost);
    awaitSettled();
    assertAgentsRepairedBoth(before);
    Node leaving = nodeThat(node -> node.rack() != lost.rack());
    lab.decommission(leaving);
    lab.awaitDecommissioned(leaving);
    lab.lose(leaving);
    awaitSettled();

    assertAllOn(ARCHIVE, "/striped");
    assertAllOn(ARCHIVE, "/cold");
    assertAllOn(DISK, Home.STRIPES);
    verify(striped, cold);
  }

  @Test
  void theMoverTakesBlocksAndTheirLinksOffTheOldDisks() throws Exception {
    Content striped = striped(1);
    Content cold = encoded(6);
    makeCold("/striped", "/cold", Home.FOLDER);

    HadoopCommands.move(lab, "/striped", "/cold", Home.FOLDER);
    // Once it has settled, each member has one link, which is its replica's own inode.
    awaitSettled();

    assertAllOn(ARCHIVE, "/striped");
    assertAllOn(ARCHIVE, "/cold");
    assertAllOn(ARCHIVE, Home.STRIPES);
    verify(striped, cold);

    Content later = raid.write("/cold/later", 16L * BLOCK);
    raid.encode(later.path());
    raid.awaitSettled();
    assertAllOn(ARCHIVE, Home.STRIPES);
  }
}
