package org.doubler.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.doubler.experiments.plan.Form;
import org.doubler.experiments.record.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NotebookTest {
  @TempDir Path folder;

  @Test
  void goesOnInTheSameFormAndRefusesTheOther() throws IOException {
    Notebook first = new Notebook(folder, Form.QUICK);
    first.note("cores", "2");
    assertTrue(first.add(Run.builder("read", "DRC(9,5,3)").seconds(1).build()));

    Notebook second = new Notebook(folder, Form.QUICK);
    assertFalse(second.add(Run.builder("read", "DRC(9,5,3)").seconds(2).build()));
    assertEquals(1, second.runs().size());
    second.note("cores", "2");
    assertThrows(IllegalArgumentException.class, () -> second.note("cores", "8"));

    Exception refusal =
        assertThrows(IllegalArgumentException.class, () -> new Notebook(folder, Form.FULL));
    assertTrue(refusal.getMessage().contains("results of the quick form"), refusal.getMessage());
  }
}
