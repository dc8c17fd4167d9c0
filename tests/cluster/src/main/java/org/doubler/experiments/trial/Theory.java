package org.doubler.experiments.trial;

import java.io.IOException;
import java.util.Collections;
import java.util.Locale;
import org.doubler.engine.Code;
import org.doubler.engine.Method;
import org.doubler.experiments.plan.Shape;

/** Asks DoubleR's planner. It is a class apart, since a stock client does not have the jar. */
final class Theory {
  private Theory() {}

  /** For one block, rebuilt in its own rack. */
  static double crossRackBlocks(Shape shape) throws IOException {
    Code code = Code.named(shape.code);
    Method method = Method.valueOf(shape.repair.toUpperCase(Locale.ROOT));
    return code.plan(code.placesWithout(Collections.singleton(0)), new int[] {0}, "0", 0, method)
        .crossRackBlocks();
  }
}
