package org.doubler.raidnode;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ChoresTest {
  private static final long DAY_MILLIS = TimeUnit.DAYS.toMillis(1);
  private static final long EXTRA = Chores.MAX_WAITING_FILES;

  private final Chores chores = new Chores();

  @Test
  void makesRoomForAFileThatIsDueSoonWithoutAWalk() {
    fill(DAY_MILLIS, (short) 0);
    chores.fileDue(EXTRA, 0);
    assertFalse(chores.takeWalk());
    assertTrue(chores.hasFileDue());
    assertEquals(EXTRA, chores.takeFile());
  }

  @Test
  void asksForAWalkWhenADroppedFileIsDue() {
    fill(0, (short) 0);
    assertFalse(chores.takeWalk());
    chores.fileDue(EXTRA, 0);
    assertTrue(chores.takeWalk());
  }

  @Test
  void keepsEveryFileWhoseFormerReplicationAWalkWouldNotKnow() {
    fill(0, (short) 3);
    chores.fileDue(EXTRA, 0, (short) 3);
    chores.fileDue(EXTRA + 1, -DAY_MILLIS);
    for (long id = 0; id <= EXTRA; id++) {
      assertEquals(id, chores.takeFile());
      assertEquals(3, chores.takeFormerReplication(id));
    }
    assertFalse(chores.hasFileDue());
    assertTrue(chores.takeWalk());
  }

  private void fill(long afterMillis, short former) {
    for (long id = 0; id < Chores.MAX_WAITING_FILES; id++) {
      chores.fileDue(id, afterMillis, former);
    }
  }
}
