package org.doubler.upstream;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The tests that cannot pass with DoubleR. Each waits for a call of {@code DataNodeFaultInjector}
 * from inside Hadoop's own reconstruction task, which a layered repair replaces. They are left out
 * unless named, since one of them hangs, and leaves its injector in place for the tests after it.
 */
final class Exclusions {
  private static final Map<String, String> REASONS = new HashMap<>();

  static {
    REASONS.put(
        "TestReconstructStripedFile#testErasureCodingWorkerXmitsWeight",
        "it holds Hadoop's task at a barrier in stripedBlockReconstruction()");
    REASONS.put(
        "TestReconstructStripedFile#testAbnormallyCloseDoesNotWriteBufferAgain",
        "it waits until Hadoop's StripedBlockReader has called interceptBlockReader() 2k+1 times");
    REASONS.put(
        "TestReconstructStripedFileWithValidator#testValidatorWithBadDecoding",
        "it spoils the output of Hadoop's task in badDecoding(), and expects that to be counted");
  }

  private Exclusions() {}

  /** Subclasses inherit an exclusion with its test. */
  static Optional<String> reasonFor(Method test) {
    return Optional.ofNullable(
        REASONS.get(test.getDeclaringClass().getSimpleName() + "#" + test.getName()));
  }
}
