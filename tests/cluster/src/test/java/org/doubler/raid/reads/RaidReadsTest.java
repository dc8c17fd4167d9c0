package org.doubler.raid.reads;

import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.TestClassOrder;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;

/** Degraded reads in the RAID layout. The groups of cases share one lab. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestClassOrder(ClassOrderer.OrderAnnotation.class)
@Timeout(180)
class RaidReadsTest {
  private final ColdFiles cold = new ColdFiles();

  RaidReadsTest() throws IOException {}

  @AfterEach
  void mendTheNetwork() {
    cold.lab.network().releaseFaults();
  }

  @AfterAll
  void stop() throws IOException {
    cold.close();
  }

  @Nested
  @Order(1)
  class Streams extends StreamCases {
    Streams() throws IOException {
      super(cold);
    }
  }

  @Nested
  @Order(2)
  class Failures extends FailureCases {
    Failures() {
      super(cold);
    }
  }

  @Nested
  @Order(3)
  class Access extends AccessCases {
    Access() throws IOException {
      super(cold);
    }
  }

  /** Last, since they set the fixer to work. */
  @Nested
  @Order(4)
  class Changes extends ChangeCases {
    Changes() {
      super(cold);
    }
  }
}
