package org.doubler.raid.life;

import java.io.IOException;
import org.doubler.lab.Lab;
import org.doubler.model.Step;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The two steps with the most at stake, with the daemons stopped inside this JVM. */
@Tag("slow")
class RestartsTest extends Crashes {
  RestartsTest() throws IOException {
    super(Lab.racks(3, 4));
  }

  @Test
  void theNameNodeStopsWhileParityIsBeingComputed() throws IOException {
    crashAt(Step.ENCODING, true);
  }

  @Test
  void anAgentStopsWhileOneStripeReplacesAnother() throws IOException {
    crashAt(Step.REGROUPING, false);
  }
}
