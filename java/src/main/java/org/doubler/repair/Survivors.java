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

/** The replicas that one repair can still use. Each fault takes something away, so retries end. */
final class Survivors {
  private final List<Replica> usable;
  private final List<Replica> unreadable = new ArrayList<>();
  private final Set<String> refusingNodes = new HashSet<>();
  private final String targetRack;
  private final MissingAgents missingAgents;

  Survivors(List<Replica> replicas, String targetRack, MissingAgents missingAgents) {
    usable = new ArrayList<>(replicas);
    this.targetRack = targetRack;
    this.missingAgents = missingAgents;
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

  /** Tells whether the next plan will differ for it. */
  boolean learnFrom(Fault fault) {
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
        missingAgents.forget(replica);
        unreadable.add(replica);
        return usable.remove(replica);
      default:
        return usable.remove(replica);
    }
  }

  List<Replica> unreadable() {
    return new ArrayList<>(unreadable);
  }
}
