package org.doubler.raid;

import static org.apache.hadoop.fs.StorageType.ARCHIVE;
import static org.apache.hadoop.fs.StorageType.DISK;
import static org.apache.hadoop.fs.StorageType.SSD;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import org.apache.hadoop.fs.StorageType;
import org.doubler.raid.Decision.Condition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How storage types and free space steer members. */
class DiskChoiceTest {
  private static final long ROOMY = Long.MAX_VALUE;

  private static World wantingArchive(int racks, int nodesEach) {
    World world = new World("DRC(9,6,3)", racks, nodesEach);
    world.storageType = ARCHIVE;
    return world;
  }

  @Test
  void aBlockNeedsOneDiskWithRoomAndFallsBackToAnotherType() {
    Map<StorageType, Long> room = new EnumMap<>(StorageType.class);
    room.put(DISK, 10L);
    room.put(ARCHIVE, 100L);
    Node node = new Node("node", "/rack", Node.Standing.SERVING, room);

    assertFalse(node.canTake(101));
    assertEquals(ARCHIVE, node.storageFor(ARCHIVE, 10));
    assertEquals(DISK, node.storageFor(SSD, 10));
    assertEquals(ARCHIVE, node.storageFor(DISK, 11));
  }

  @ParameterizedTest
  @ValueSource(strings = {"r0n3", "r0n4", "r0n5"})
  void aRepairGoesToTheSpareNodeWithTheRightDisk(String archive) {
    World world = wantingArchive(3, 6);
    world.setOnlyDisk(archive, ARCHIVE, ROOMY);
    world.dead.add("r0n0");

    assertEquals(Condition.SOUND, world.settle().condition);
    assertEquals(archive, world.holder(0));
    assertEquals(1, world.transfers);
  }

  @Test
  void theRightRackCountsForMoreThanTheRightDisk() {
    World world = wantingArchive(4, 4);
    world.setOnlyDisk("r3n0", ARCHIVE, ROOMY);
    world.dead.add("r0n0");

    assertEquals(Condition.SOUND, world.settle().condition);
    assertEquals("r0n3", world.holder(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"r3", "r4", "r5"})
  void theMembersOfADeadRackGoToARackWithTheRightDisks(String rack) {
    World world = wantingArchive(6, 3);
    for (int number = 0; number < 3; number++) {
      world.setOnlyDisk(rack + "n" + number, ARCHIVE, ROOMY);
      world.dead.add("r0n" + number);
    }

    world.settle();
    world.assertWellPlaced();
    assertTrue(world.holder(0).startsWith(rack));
  }

  @Test
  void aReplicaThatTheMoverPutBesideAMateGoesOnToTheRightDisk() {
    World world = wantingArchive(3, 5);
    world.setOnlyDisk("r0n1", ARCHIVE, ROOMY);
    world.setOnlyDisk("r0n4", ARCHIVE, ROOMY);
    world.replicas.put(0, new TreeSet<>(Collections.singleton("r0n1")));

    assertEquals(Condition.SOUND, world.settle().condition);
    assertEquals("r0n4", world.holder(0));
    assertEquals(1, world.transfers);
  }

  @Test
  void linksLeaveFullNodesWhoseReplicasWereMovedOutOfTheirRack() {
    World world = new World("DRC(9,6,3)", 4, 5);
    for (int index = 0; index < 2; index++) {
      world.setOnlyDisk("r0n" + index, DISK, 0);
      world.replicas.put(index, new TreeSet<>(Collections.singleton("r3n" + index)));
    }

    assertEquals(Condition.SOUND, world.settle().condition);
    world.assertWellPlaced();
    assertEquals(
        new TreeSet<>(Arrays.asList("r0n3", "r0n4")),
        new TreeSet<>(Arrays.asList(world.holder(0), world.holder(1))));
    assertEquals(2, world.transfers);
  }

  /** Two racks have three nodes with archives and two with disks, and two racks only disks. */
  @Test
  void aNewStripeTakesTheRacksAndNodesWithTheRightDisks() {
    World world = new World("DRC(9,6,3)", 4, 5);
    for (String id : Arrays.asList("r1n0", "r1n2", "r1n4", "r3n1", "r3n2", "r3n3")) {
      world.setOnlyDisk(id, ARCHIVE, ROOMY);
    }
    List<Node> holder = Collections.singletonList(world.all.get("r1n0"));
    List<Slot> pieces = LayoutTest.pieces(Collections.nCopies(6, holder), ARCHIVE);

    for (int seed = 0; seed < 100; seed++) {
      Layout layout =
          Layout.choose(world.code, pieces, DISK, 1, world.cluster(), new Random(seed)).get();
      for (int index = 0; index < 9; index++) {
        assertTrue(layout.nodeAt(index).hasRoomOn(index < 6 ? ARCHIVE : DISK, 1), "seed " + seed);
      }
    }
  }
}
