package org.doubler.raidnode;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.doubler.control.Outcome;
import org.doubler.control.Task;
import org.junit.jupiter.api.Test;

class TasksTest {
  @Test
  void onlyTheNodeThatWasGivenATaskCanEndIt() {
    Tasks tasks = new Tasks(null);
    Session worker = new Session("worker");
    List<String> problems = new ArrayList<>();
    Task task = new Task(7, Task.Kind.VERIFY, false, null, 0, "/rack", Collections.emptyList());
    tasks.give(worker, task, (agent, outcome) -> problems.add(outcome.problem()));

    tasks.hear(new Session("other"), Outcome.failure(7, "hearsay"));
    assertEquals(1, tasks.count());

    // A node reports on a task even if its session has since been replaced.
    tasks.hear(new Session("worker"), Outcome.failure(7, "its own word"));
    assertEquals(Collections.singletonList("its own word"), problems);
    assertEquals(0, tasks.count());
  }
}
