package org.doubler.raid;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.doubler.raid.Decision.Action;
import org.doubler.raid.Decision.Condition;
import org.doubler.raid.StripeView.Phase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StripeLifeTest {
  @Test
  void aSoundStripeRests() {
    World world = new World("DRC(9,6,3)", 3, 4);
    Decision decision = world.decide();
    assertEquals(Action.REST, decision.action);
    assertEquals(Condition.SOUND, decision.condition);
    assertTrue(StripeLife.soundHolders(world.view(), world.cluster()).isPresent());
  }

  @Test
  void noReplicaIsMadeOnANodeWhereHadoopStillListsOne() {
    World world = new World("DRC(9,6,3)", 3, 4);
    Node node = world.all.get("r0n0");
    for (StripeView.Phase phase : StripeView.Phase.values()) {
      StripeView view = new StripeView(7, world.code, phase);
      Slot slot = world.view().members.get(0);
      Decision.Seat seat = new Decision.Seat(slot, node);
      assertFalse(view.mayMakeReplica(seat), "Hadoop may yet choose it as excess");
      slot.replicas.remove(node);
      slot.barred.add(node);
      assertFalse(view.mayMakeReplica(seat), "Hadoop has yet to hear that it was deleted");
      slot.barred.remove(node);
      assertTrue(view.mayMakeReplica(seat));
    }
  }

  @Test
  void aLostMemberGoesToTheSpareNodeOfItsRack() {
    World world = new World("DRC(9,6,3)", 5, 4);
    world.dead.add("r1n1");
    Decision decision = world.decide();
    assertEquals(Condition.DEGRADED, decision.condition);
    assertTrue(decision.urgent);
    assertFalse(StripeLife.soundHolders(world.view(), world.cluster()).isPresent());
    assertEquals(Condition.SOUND, world.settle().condition);
    assertEquals("r1n3", world.holder(4));
    assertEquals(1, world.transfers);
  }

  @Test
  void withNoSpareNodeAnywhereItIsRebuiltBesideAMateAndGoesHomeWhenItsNodeReturns() {
    World world = new World("DRC(9,6,3)", 3, 3);
    world.dead.add("r0n0");
    assertEquals(Condition.BADLY_PLACED, world.settle().condition);
    assertFalse(StripeLife.soundHolders(world.view(), world.cluster()).isPresent());
    world.dead.clear();
    assertEquals(Condition.SOUND, world.settle().condition);
    assertEquals("r0n0", world.holder(0));
    assertEquals(1, world.transfers);
  }

  @Test
  void theMembersOfADeadRackGoToOneOtherRackTogether() {
    World world = new World("DRC(9,6,3)", 6, 3);
    world.dead.addAll(Arrays.asList("r2n0", "r2n1", "r2n2"));
    assertEquals(3, world.decide().work.size());
    world.settle();
    world.assertWellPlaced();
    assertEquals(3, world.transfers);
  }

  @Test
  void aReplicaThatHadoopKeptInTheWrongPlaceIsRestoredFromTheLink() {
    World world = new World("DRC(9,6,3)", 4, 4);
    world.replicas.put(2, new TreeSet<>(Collections.singleton("r3n0")));
    assertFalse(world.decide().urgent);
    world.settle();
    world.assertWellPlaced();
    assertEquals(0, world.transfers);
  }

  @Test
  void aNodeThatIsAboutToDeleteItsReplicaIsWaitedFor() {
    World world = new World("DRC(9,6,3)", 4, 3);
    world.replicas.put(2, new TreeSet<>(Collections.singleton("r3n0")));
    StripeView view = world.view();
    view.members.get(2).barred.add(world.all.get("r0n2"));
    Decision decision = StripeLife.next(view, world.cluster(), Cluster.lottery(1));
    assertEquals(Action.WAIT, decision.action);
    assertEquals(0, decision.surplus.size());
  }

  @Test
  void aStripeThatLostTooMuchAsksOnlyForWhatItsLinksCanRestore() {
    World world = new World("DRC(9,6,3)", 3, 4);
    world.dead.addAll(Arrays.asList("r0n0", "r0n1", "r1n0", "r2n0"));
    assertEquals(Action.REST, world.decide().action);
    world.replicas.get(5).clear();
    Decision decision = world.decide();
    assertEquals(Condition.LOST, decision.condition);
    assertEquals(
        Collections.singletonList(5),
        decision.work.stream().map(seat -> seat.slot.index).collect(toList()));
  }

  @Test
  void itRetiresOnlyWhenNoMemberNeedsIt() {
    World world = new World("DRC(9,6,3)", 3, 4);
    for (int index = 0; index < 5; index++) {
      (index % 2 == 0 ? world.deleted : world.replicated).add(index);
      assertNotEquals(Action.RETIRE, world.decide().action);
    }
    world.deleted.add(5);
    assertEquals(Action.RETIRE, world.decide().action);
  }

  @Test
  void aDraftLinksItsDataThenEncodesThenLinksItsParityAndOnlyThenIsSealed() {
    World world = new World("DRC(6,4,3)", 3, 2);
    world.links.values().forEach(Set::clear);
    List<String> steps = new ArrayList<>();
    Phase phase = Phase.GATHERING;
    for (Action action = null; action != Action.SEAL; ) {
      Decision decision =
          StripeLife.next(draftOf(world, phase), world.cluster(), Cluster.lottery(1));
      action = decision.action;
      steps.add(action + " " + decision.work.size());
      if (action == Action.ENCODE) {
        phase = Phase.ENCODED;
      } else {
        decision.work.forEach(seat -> world.links.get(seat.slot.index).add(seat.node.id()));
      }
    }
    assertEquals(Arrays.asList("HOLD 4", "ENCODE 1", "HOLD 2", "SEAL 0"), steps);
    assertFalse(StripeLife.soundHolders(draftOf(world, phase), world.cluster()).isPresent());

    world.deleted.add(1);
    assertEquals(
        Action.ABANDON,
        StripeLife.next(draftOf(world, phase), world.cluster(), Cluster.lottery(1)).action);
    world.deleted.clear();
    world.set("r2n1", Node.Standing.LEAVING);
    assertEquals(
        Action.ABANDON,
        StripeLife.next(draftOf(world, phase), world.cluster(), Cluster.lottery(1)).action);
  }

  private static StripeView draftOf(World world, Phase phase) {
    StripeView draft = new StripeView(7, world.code, phase);
    for (Slot slot : world.view().members) {
      slot.planned = world.all.get("r" + slot.index / 2 + "n" + slot.index % 2);
      draft.members.add(slot);
    }
    return draft;
  }

  /** Any step may fail, and anything may happen between two steps. */
  @ParameterizedTest
  @CsvSource({
    "'DRC(9,6,3)',3,4",
    "'DRC(9,6,3)',6,3",
    "'DRC(12,8,4)',5,4",
    "'MSR(6,3,3)',3,3",
    "'RS(9,6,9)',11,1"
  })
  void underAnyFaultsNoStepLosesAMemberAndTheStripeEndsWellPlaced(
      String code, int racks, int nodesEach) {
    for (int seed = 0; seed < Integer.getInteger("raid.seeds", 150); seed++) {
      Random random = new Random(seed);
      World world = new World(code, racks, nodesEach);
      for (int index = 1; index < world.code.k(); index++) {
        if (seed % 3 == 0 && random.nextBoolean()) {
          world.links.remove(index);
        }
      }
      for (int step = 0; step < 40; step++) {
        strike(world, random);
        int spare = world.view().spare();
        world.obey(world.decide(), () -> random.nextInt(4) > 0);
        assertTrue(world.view().spare() >= spare, "seed " + seed);
      }
      world.settle();
      assertTrue(
          world.view().members.stream().noneMatch(slot -> slot.isUnreadable() || !slot.hasSource()),
          "seed " + seed);

      world.dead.clear();
      new ArrayList<>(world.all.keySet()).forEach(id -> world.set(id, Node.Standing.SERVING));
      assertEquals(Condition.SOUND, world.settle().condition, "seed " + seed);
      world.assertWellPlaced();
    }
  }

  private static void strike(World world, Random random) {
    List<String> ids = new ArrayList<>(world.all.keySet());
    String id = ids.get(random.nextInt(ids.size()));
    List<Integer> indexes = new ArrayList<>(world.links.keySet());
    int index = indexes.get(random.nextInt(indexes.size()));
    boolean roomy = world.cluster().keepers().size() > ids.size() / 2 + 1;
    switch (random.nextInt(6)) {
      case 0:
        if (roomy && world.dead.add(id) && world.view().spare() < 0) {
          world.dead.remove(id);
        }
        break;
      case 1:
        world.dead.remove(id);
        break;
      case 2:
        world.set(
            id, roomy && random.nextBoolean() ? Node.Standing.LEAVING : Node.Standing.SERVING);
        break;
      case 3:
        if (!world.dead.contains(id)
            && world.replicas.get(index).removeIf(old -> !world.dead.contains(old))) {
          world.replicas.get(index).add(id);
        }
        break;
      case 4:
        if (0 < index
            && index < world.code.k()
            && world.deleted.add(index)
            && world.view().spare() < 0) {
          world.deleted.remove(index);
        }
        break;
      default:
        break;
    }
  }
}
