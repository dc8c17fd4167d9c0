package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.doubler.control.Task;
import org.doubler.raid.Cluster;
import org.doubler.raid.Node;

/**
 * The stripes that runs of {@code verify} and {@code scrub} have asked about, and what was found.
 */
final class Verifications {
  private static final int MAX_KEPT = 100_000;
  private static final int MAX_WAITING = 10_000;

  /** One stripe's check in one run. */
  static final class Check {
    private final StripeEntry stripe;
    private final boolean byFingerprints;

    /** Null until it has ended, and then empty if all is well. */
    volatile String problem;

    private Check(StripeEntry stripe, boolean byFingerprints) {
      this.byFingerprints = byFingerprints;
      this.stripe = stripe;
    }
  }

  private final Map<List<Long>, Check> byRunAndStripe = new LinkedHashMap<>();
  private final Queue<Check> waiting = new ArrayBlockingQueue<>(MAX_WAITING);

  /** Asks for the check if this run has not yet. Any thread may call it. */
  synchronized Check of(long run, StripeEntry stripe, boolean byFingerprints) {
    List<Long> key = Arrays.asList(run, stripe.id);
    Check check = byRunAndStripe.remove(key);
    if (check == null) {
      check = new Check(stripe, byFingerprints);
      if (!waiting.offer(check)) {
        return check;
      }
    }
    byRunAndStripe.put(key, check);
    if (byRunAndStripe.size() > MAX_KEPT) {
      byRunAndStripe.remove(byRunAndStripe.keySet().iterator().next());
    }
    return check;
  }

  /** Starts checks for as long as the next one has a node with room. For the monitor. */
  void dispatch(Shared shared, Tasks tasks, Fixer fixer) throws IOException {
    for (Check next = waiting.peek(); next != null; waiting.remove(), next = waiting.peek()) {
      Check check = next;
      Cluster cluster = shared.agents.promptCluster();
      Observation seen = shared.observer.observe(check.stripe, cluster);
      // Beside the parity, so that the least crosses racks.
      List<Node> able =
          seen.view
              .parity()
              .flatMap(slot -> slot.links.stream())
              .filter(node -> node.canTake(0))
              .collect(toList());
      Optional<Node> node =
          able.stream().filter(each -> tasks.hasRoom(each, false)).min(tasks.leastBusy());
      if (check.stripe.isRetired) {
        check.problem = "";
      } else if (able.isEmpty() || seen.view.members.stream().anyMatch(slot -> !slot.hasSource())) {
        check.problem = "a block of the stripe is missing or corrupt";
      } else if (node.isPresent()) {
        // The linked copy is the one that will stay, so no nearer replica may be read in its place.
        seen.view.members.stream()
            .filter(slot -> !slot.links.isEmpty())
            .forEach(slot -> slot.replicas.clear());
        tasks.start(
            node.get(),
            Task.Kind.VERIFY,
            false,
            seen,
            check.byFingerprints ? Task.BY_FINGERPRINTS : 0,
            Collections.emptyList(),
            (agent, outcome) -> {
              check.problem = check.stripe.isRetired ? "" : outcome.problem();
              fixer.reportWrong(check.stripe, outcome);
            });
      } else {
        return;
      }
    }
  }

  int backlog() {
    return waiting.size();
  }
}
