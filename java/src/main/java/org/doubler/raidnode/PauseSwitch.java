package org.doubler.raidnode;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.doubler.control.Channel;
import org.doubler.control.Refusal;
import org.doubler.control.SwitchReport;
import org.doubler.control.SwitchRequest;
import org.doubler.control.SwitchRequest.Wish;
import org.doubler.raid.Node;

/** Answers {@code pause} and {@code resume}, on the NameNode's RPC handlers. */
final class PauseSwitch {
  private static final int MAX_RUNS_KEPT = 64;

  private final Monitor monitor;
  private final Shared shared;

  /** Nothing while a run's errand waits, and then its problem, which is empty if it had none. */
  private final Map<Long, Optional<String>> runs = new LinkedHashMap<>();

  PauseSwitch(Monitor monitor, Shared shared) {
    this.monitor = monitor;
    this.shared = shared;
  }

  SwitchReport answer(SwitchRequest request) throws IOException {
    if (request.wish() == Wish.LOOK) {
      return report(true);
    }
    if (shared.namespace.checksPermissions && !shared.namespace.calls.caller().isSuperUser()) {
      throw new Refusal(Channel.REFUSED, "only the superuser may pause or resume DoubleR");
    }
    return report(store(request));
  }

  /** Even a state that seems to hold is written, since a deposed NameNode must not confirm it. */
  private synchronized boolean store(SwitchRequest request) throws Refusal {
    if (!runs.containsKey(request.run())) {
      if (!shared.namespace.isWritable()) {
        throw new Refusal(Channel.LATER, "it is in safe mode");
      }
      if (!monitor.post(() -> carryOut(request))) {
        throw new Refusal(Channel.LATER, "the RaidNode is busy");
      }
      note(request, Optional.empty());
    }
    Optional<String> problem = runs.get(request.run());
    if (problem.isPresent() && !problem.get().isEmpty()) {
      throw new Refusal(Channel.REFUSED, "the switch cannot be stored: " + problem.get());
    }
    return problem.isPresent();
  }

  private void carryOut(SwitchRequest request) {
    try {
      monitor.setPaused(request.wish() == Wish.PAUSE);
      note(request, Optional.of(""));
    } catch (IOException | RuntimeException e) {
      if (shared.namespace.isWritable()) {
        note(request, Optional.of(e.toString()));
      } else {
        // Safe mode or a failover came between, and the command is to ask again.
        forget(request);
      }
    }
  }

  private synchronized void note(SwitchRequest request, Optional<String> problem) {
    runs.put(request.run(), problem);
    if (runs.size() > MAX_RUNS_KEPT) {
      runs.remove(runs.keySet().iterator().next());
    }
  }

  private synchronized void forget(SwitchRequest request) {
    runs.remove(request.run());
  }

  private SwitchReport report(boolean isStored) {
    boolean paused = shared.isPaused;
    int heard = 0;
    int awaited = 0;
    int tooOld = 0;
    int withoutAgent = 0;
    for (Node node : shared.agents.promptCluster().nodes()) {
      Session session = shared.agents.session(node.id()).orElse(null);
      if (node.standing() == Node.Standing.NO_AGENT) {
        withoutAgent++;
      } else if (session == null || !session.isSynced) {
        awaited++;
      } else if (session.pollVersion < 2) {
        tooOld++;
      } else if (session.isPaused == paused) {
        heard++;
      } else {
        awaited++;
      }
    }
    return new SwitchReport(isStored, paused, heard, awaited, tooOld, withoutAgent);
  }
}
