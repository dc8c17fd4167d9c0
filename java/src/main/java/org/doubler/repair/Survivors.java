package org.doubler.repair;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.doubler.model.Place;
import org.doubler.wire.Fault;
import org.doubler.wire.Replica;

/**
 * The replicas that one repair can still use. Each fault takes something away, so retries end.
 *
 * <p>At first the repair is in a hurry, and sets aside any node that stalls. If too few are left,
 * the links may just be busy: it takes them all back, and gives each the whole timeout.
 */
final class Survivors {
  private final List<Replica> usable = new ArrayList<>();
  private final List<Replica> setAside = new ArrayList<>();
  private final List<Replica> stalled = new ArrayList<>();
  private final List<Replica> unreadable = new ArrayList<>();
  private final Set<String> refusingNodes = new HashSet<>();
  private final String targetRack;
  private final MissingAgents missingAgents;
  private final SlowNodes slowNodes;
  private final int timeoutMillis;
  private int waitMillis;

  /** {@code stallMillis} is how long to wait while in a hurry. */
  Survivors(
      List<Replica> replicas,
      String targetRack,
      MissingAgents missingAgents,
      SlowNodes slowNodes,
      long stallMillis,
      int timeoutMillis) {
    this.targetRack = targetRack;
    this.missingAgents = missingAgents;
    this.slowNodes = slowNodes;
    this.timeoutMillis = timeoutMillis;
    waitMillis = (int) Math.min(stallMillis, timeoutMillis);
    replicas.forEach(
        replica -> (isInAHurry() && slowNodes.contains(replica) ? setAside : usable).add(replica));
  }

  /** One replica of each block that has any: the one in the target's rack, if there is one. */
  Map<Integer, Replica> chosen() {
    Map<Integer, Replica> chosen = new TreeMap<>();
    for (Replica replica : usable) {
      chosen.merge(
          replica.index(), replica, (first, next) -> next.rack().equals(targetRack) ? next : first);
    }
    return chosen;
  }

  Place placeOf(Replica replica) {
    boolean hasAgent = missingAgents.hasAgent(replica) && !refusingNodes.contains(replica.nodeId());
    return Place.held(replica.rack(), hasAgent);
  }

  /** How long the next plan waits for a node. */
  int waitMillis() {
    return waitMillis;
  }

  private boolean isInAHurry() {
    return waitMillis < timeoutMillis;
  }

  /** For when too few are left. */
  void takeBackTheSlow() {
    usable.addAll(setAside);
    setAside.clear();
    stalled.clear();
    waitMillis = timeoutMillis;
  }

  /**
   * Tells whether the next plan will differ for it.
   *
   * @param silentMillis how long nothing had come. That tells a stall, also behind a relayer, which
   *     gives up a little sooner.
   */
  boolean learnFrom(Fault fault, long silentMillis) {
    Replica replica = chosen().get(fault.block());
    if (replica == null) {
      return false;
    }
    switch (fault.kind()) {
      case NO_AGENT:
        missingAgents.add(replica);
        return refusingNodes.add(replica.nodeId());
      case REFUSED:
        return refusingNodes.add(replica.nodeId());
      case UNREADABLE:
        if (isInAHurry() && silentMillis >= waitMillis / 2) {
          slowNodes.add(replica);
          setAside.add(replica);
          stalled.add(replica);
        } else {
          missingAgents.forget(replica);
          unreadable.add(replica);
        }
        return usable.remove(replica);
      default:
        return usable.remove(replica);
    }
  }

  /** Those that failed, or that stalled and were done without. */
  List<Replica> unreadable() {
    List<Replica> all = new ArrayList<>(unreadable);
    all.addAll(stalled);
    return all;
  }
}
