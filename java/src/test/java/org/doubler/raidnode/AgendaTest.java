package org.doubler.raidnode;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AgendaTest {
  private final Agenda<Integer> agenda = new Agenda<>();

  @Test
  void keepsTheEarliestTimeThatWasAskedFor() {
    agenda.add(7, 300);
    agenda.add(7, 100);
    agenda.add(7, 200);
    assertFalse(agenda.hasDue(99));
    assertTrue(agenda.hasDue(100));
    assertEquals(7, agenda.take());
    assertFalse(agenda.hasDue(Long.MAX_VALUE));
  }

  @Test
  void givesThingsOfOneTimeInTheirOrderOfComing() {
    for (int thing : new int[] {3, 1, 2, 3}) {
      agenda.add(thing, 5);
    }
    assertEquals("312", "" + agenda.take() + agenda.take() + agenda.take());
  }

  /** A monotonic clock may be negative. */
  @Test
  void agreesWithAMapThroughBursts() {
    Random random = new Random(1);
    Map<Integer, Long> model = new HashMap<>();
    for (int step = 0; step < 30_000; step++) {
      int thing = random.nextInt(3000);
      long time = random.nextInt(200) - 100L;
      boolean filling = step / 5000 % 2 == 0;
      if (model.isEmpty() || random.nextInt(5) < (filling ? 4 : 1)) {
        agenda.add(thing, time);
        model.merge(thing, time, Math::min);
      } else if (random.nextInt(5) == 0) {
        agenda.remove(thing);
        model.remove(thing);
      } else {
        long earliest = Collections.min(model.values());
        assertFalse(agenda.hasDue(earliest - 1));
        assertTrue(agenda.hasDue(earliest));
        assertEquals(earliest, model.remove(agenda.take()));
      }
      assertEquals(model.size(), agenda.size());
    }
  }
}
