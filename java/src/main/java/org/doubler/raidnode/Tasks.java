package org.doubler.raidnode;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.util.Time;
import org.doubler.control.NewReplica;
import org.doubler.control.Outcome;
import org.doubler.control.Task;
import org.doubler.raid.Cluster;
import org.doubler.raid.Node;

/** The tasks that agents have in hand, within each node's limits. Only the monitor uses it. */
final class Tasks {
  /** A task that outlasts this is stuck on a disk, and another node should try. */
  private static final long MAX_TASK_MILLIS = TimeUnit.HOURS.toMillis(6);

  /** Is told how a task ended, once. */
  interface Ending {
    void accept(Session agent, Outcome outcome);
  }

  private static final class Running {
    final Session agent;
    final boolean urgent;
    final Ending ending;
    final long beganMillis = Time.monotonicNow();

    Running(Session agent, boolean urgent, Ending ending) {
      this.agent = agent;
      this.urgent = urgent;
      this.ending = ending;
    }
  }

  private final Shared shared;
  private final Map<Long, Running> running = new HashMap<>();
  private final Map<String, Integer> urgentLoad = new HashMap<>();
  private final Map<String, Integer> otherLoad = new HashMap<>();

  /** An agent may still report on tasks of an earlier RaidNode. */
  private long nextId = ThreadLocalRandom.current().nextLong();

  Tasks(Shared shared) {
    this.shared = shared;
  }

  /** Repairs have their own places, so that throttled work never holds them up. */
  boolean hasRoom(Node node, boolean urgent) {
    return loads(urgent).getOrDefault(node.id(), 0) < shared.rules.tasks()
        && shared.agents.session(node.id()).filter(session -> session.isSynced).isPresent();
  }

  /** Those with the fewest repairs come first, and then those with the fewest other tasks. */
  Comparator<Node> leastBusy() {
    return Comparator.<Node>comparingInt(node -> urgentLoad.getOrDefault(node.id(), 0))
        .thenComparingInt(node -> otherLoad.getOrDefault(node.id(), 0));
  }

  private Map<String, Integer> loads(boolean urgent) {
    return urgent ? urgentLoad : otherLoad;
  }

  /** The node must {@linkplain #hasRoom have room}. */
  void start(
      Node node,
      Task.Kind kind,
      boolean urgent,
      Observation seen,
      int index,
      List<NewReplica> replicas,
      Ending ending) {
    Session agent = shared.agents.session(node.id()).get();
    Task task =
        new Task(
            nextId++, kind, urgent, shared.maps.mapOf(seen, node), index, node.rack(), replicas);
    give(agent, task, ending);
  }

  void give(Session agent, Task task, Ending ending) {
    running.put(task.id(), new Running(agent, task.isUrgent(), ending));
    loads(task.isUrgent()).merge(agent.nodeId, 1, Integer::sum);
    agent.give(task);
  }

  /** IDs are easy to guess, and an outcome seals checksums, so it counts only from its own node. */
  void hear(Session agent, Outcome outcome) {
    Running task = running.get(outcome.taskId());
    if (task != null && task.agent.nodeId.equals(agent.nodeId)) {
      end(outcome);
    }
  }

  private void end(Outcome outcome) {
    Running task = running.remove(outcome.taskId());
    if (task != null) {
      loads(task.urgent)
          .computeIfPresent(task.agent.nodeId, (id, load) -> load > 1 ? load - 1 : null);
      task.ending.accept(task.agent, outcome);
    }
  }

  /** Ends the tasks that no report will come for. */
  void endOrphans() {
    Cluster answering = shared.agents.promptCluster();
    for (Map.Entry<Long, Running> each : new HashMap<>(running).entrySet()) {
      Running task = each.getValue();
      boolean present =
          answering
              .node(task.agent.nodeId)
              .filter(n -> n.standing() != Node.Standing.NO_AGENT)
              .isPresent();
      if (!task.agent.isCurrent() || !present) {
        task.agent.withdraw(each.getKey());
        end(Outcome.failure(each.getKey(), "the node that was working on it stopped"));
      } else if (Time.monotonicNow() - task.beganMillis > MAX_TASK_MILLIS) {
        end(Outcome.failure(each.getKey(), "a task took over six hours"));
      }
    }
  }

  int count() {
    return running.size();
  }
}
