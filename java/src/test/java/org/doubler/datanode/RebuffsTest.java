package org.doubler.datanode;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class RebuffsTest {
  private static final int HEARTBEAT = 3000;
  private static final int HOUR = 3_600_000;

  private final Rebuffs rebuffs = new Rebuffs(HEARTBEAT);
  private final Object registration = new Object();

  private int callsInADay(boolean hasLinks) {
    int calls = 0;
    for (long now = 0; now < 24L * HOUR; now += HEARTBEAT) {
      if (rebuffs.allowCall(now, registration)) {
        rebuffs.add(now, hasLinks);
        calls++;
      }
    }
    return calls;
  }

  @Test
  void aNameNodeWithoutThePluginIsAskedAboutOnceAnHourUntilItRestarts() {
    assertEquals(29, callsInADay(false));
    assertFalse(rebuffs.allowCall(24L * HOUR, registration));
    assertTrue(rebuffs.allowCall(24L * HOUR, new Object()));
  }

  @Test
  void aNodeWithLinksAsksEveryMinute() {
    assertEquals(24 * 60, callsInADay(true), 5);
  }
}
