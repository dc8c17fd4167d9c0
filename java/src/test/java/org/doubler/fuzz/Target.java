package org.doubler.fuzz;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;

/** One way in for bytes that cannot be trusted, and what must hold whatever they are. */
public abstract class Target {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** The JDK's reader of text takes 384 KiB for a length that is only claimed. */
  private static final long FIXED_BYTES = 1 << 20;

  private static final long BYTES_FOR_EACH_BYTE = 400;

  /** Sound inputs, all of which are accepted. */
  public abstract List<byte[]> seeds() throws IOException;

  /** Throws {@link IOException} for an input that is refused. Anything else is a finding. */
  protected abstract void check(byte[] input) throws IOException;

  /** How many damaged inputs a quick run tries. */
  public int quickRounds() {
    return 2000;
  }

  /** How much may be allocated on the heap for an input of this length. */
  protected long allowanceBytes(int inputBytes) {
    return FIXED_BYTES + BYTES_FOR_EACH_BYTE * inputBytes;
  }

  /** Tells whether the input was accepted. */
  final boolean run(byte[] input) {
    // The first try may also have loaded classes.
    for (int tries = 1; ; tries++) {
      long before = allocatedBytes();
      boolean accepted = accepts(input);
      long allocated = allocatedBytes() - before;
      if (allocated <= allowanceBytes(input.length)) {
        return accepted;
      }
      if (tries == 2) {
        throw new AssertionError(input.length + " bytes of input took " + allocated + " of heap");
      }
    }
  }

  private boolean accepts(byte[] input) {
    try {
      check(input.clone());
      return true;
    } catch (IOException refused) {
      return false;
    }
  }

  @SuppressWarnings("deprecation") // Java 8 has no other way to a thread's ID.
  private static long allocatedBytes() {
    return THREADS.getThreadAllocatedBytes(Thread.currentThread().getId());
  }
}
