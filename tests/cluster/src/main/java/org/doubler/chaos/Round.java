package org.doubler.chaos;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The faults between two moments at which the cluster is whole. They follow from the seed alone.
 *
 * <p>Only the victims fail, however often. So no block loses more to outages than there are
 * victims, and damage may take what a code has to spare beyond that.
 */
final class Round {
  static final int RACKS = 3;
  static final int NODES_IN_RACK = 4;

  private static final int WAVES = 3;
  private static final int HARMS = 24;
  private static final int MIN_HOLD_MILLIS = 400;
  private static final int MAX_HOLD_MILLIS = 1800;
  private static final int WAVES_FOR_EACH_NAME_NODE_RESTART = 10;

  /** What happens to a node. */
  enum Outage {
    KILLED,
    KILLED_AND_DECLARED_DEAD,
    KILLED_AND_DISK_REPLACED,
    PAUSED,
    PAUSED_AND_DECLARED_DEAD,
    CUT_OFF,
    CUT_OFF_AND_DECLARED_DEAD;

    boolean kills() {
      return this == KILLED || this == KILLED_AND_DECLARED_DEAD || this == KILLED_AND_DISK_REPLACED;
    }

    boolean pauses() {
      return this == PAUSED || this == PAUSED_AND_DECLARED_DEAD;
    }

    boolean isDeclared() {
      return this != KILLED && this != PAUSED && this != CUT_OFF;
    }
  }

  /** An outage of each victim, all at once. */
  static final class Wave {
    final List<Outage> outages = new ArrayList<>();
    final int holdMillis;
    final boolean restartsNameNode;

    private Wave(Random random, int victims) {
      for (int victim = 0; victim < victims; victim++) {
        outages.add(Seeds.pick(random, Outage.values()));
      }
      holdMillis = MIN_HOLD_MILLIS + random.nextInt(MAX_HOLD_MILLIS - MIN_HOLD_MILLIS);
      restartsNameNode = random.nextInt(WAVES_FOR_EACH_NAME_NODE_RESTART) == 0;
    }

    @Override
    public String toString() {
      return outages + (restartsNameNode ? " and the NameNode" : "") + " for " + holdMillis + " ms";
    }
  }

  /** The victims' places among the lab's nodes. */
  final List<Integer> victims;

  final List<Wave> waves = new ArrayList<>();

  /** Each chooses one replica, and what is done to it. */
  final List<Long> harmSeeds = new ArrayList<>();

  Round(long seed, int number) {
    Random random = Seeds.random(seed, "round", number);
    List<Integer> nodes = IntStream.range(0, RACKS * NODES_IN_RACK).boxed().collect(toList());
    Collections.shuffle(nodes, random);
    victims = nodes.subList(0, random.nextInt(3) == 0 ? 1 : 2);
    for (int wave = 0; wave < WAVES; wave++) {
      waves.add(new Wave(random, victims.size()));
    }
    random.longs(HARMS).forEach(harmSeeds::add);
  }

  @Override
  public String toString() {
    return "nodes " + victims + ", " + waves + ", harms " + harmSeeds;
  }
}
