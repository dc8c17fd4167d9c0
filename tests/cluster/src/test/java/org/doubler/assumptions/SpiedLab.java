package org.doubler.assumptions;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.doubler.lab.Lab;
import org.doubler.lab.LabBuilder;
import org.doubler.lab.Node;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInstance;

/** Stock Hadoop with {@link Spies}, started once for a class of tests and emptied after each. */
@Tag("every-hadoop")
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SpiedLab {
  final Lab lab;

  SpiedLab(LabBuilder builder) throws IOException {
    lab = Spies.on(builder).start();
  }

  @AfterEach
  void reset() throws IOException {
    Spies.refusesTargets = false;
    lab.reset();
    Spies.NOTES.clear();
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
    Spies.forget();
  }

  Node anyNodeBut(Node... taken) {
    List<Node> others = new ArrayList<>(lab.runningNodes());
    others.removeAll(Arrays.asList(taken));
    return others.get(0);
  }
}
