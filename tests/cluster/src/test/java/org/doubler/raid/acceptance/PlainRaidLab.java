package org.doubler.raid.acceptance;

import java.io.IOException;
import org.doubler.lab.Lab;
import org.doubler.lab.Raid;
import org.doubler.lab.RaidPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.TestInstance;

/** Racks of four with small blocks, started once for a class of tests and emptied after each. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class PlainRaidLab {
  static final String CODE = "DRC(9,6,3)";
  static final int BLOCK = 256 << 10;
  static final int STRIPE = 6 * BLOCK;

  /** Its files are encoded as soon as they are closed. */
  static final String AT_ONCE = "/at-once";

  static final String ON_COMMAND = "/on-command";

  final Lab lab;
  final Raid raid;

  PlainRaidLab(int racks) throws IOException {
    lab =
        Lab.racks(racks, 4)
            .blockBytes(BLOCK)
            .policies(RaidPolicy.of(AT_ONCE, CODE), RaidPolicy.of(ON_COMMAND, CODE).onCommand())
            .start();
    raid = lab.raid();
  }

  @AfterEach
  void reset() throws IOException {
    lab.reset();
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }
}
