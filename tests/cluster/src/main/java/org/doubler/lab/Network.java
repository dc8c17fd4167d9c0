package org.doubler.lab;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiPredicate;

/**
 * All traffic to and from the DataNodes' transfer ports. It knows nothing of Hadoop or DoubleR, so
 * it counts both alike.
 *
 * <p>A fault's route tests the sender and the receiver of the bytes, whichever of them connected.
 * Its count starts when it is made, and is summed over all connections on the route.
 */
public final class Network {
  private final Traffic carried = new Traffic();
  private final List<Fault> faults = new CopyOnWriteArrayList<>();

  Network() {}

  /** Everything so far. Subtract an earlier reading with {@link Traffic#since}. */
  public synchronized Traffic traffic() {
    Traffic copy = new Traffic();
    copy.addAll(carried, 1);
    return copy;
  }

  /** Inverts one byte. */
  public Fault flipByte(BiPredicate<Host, Host> route, long afterBytes) {
    return add(new Fault(Fault.Kind.FLIP, route, afterBytes));
  }

  /** Holds bytes back, and leaves their connections open. */
  public Fault stall(BiPredicate<Host, Host> route, long afterBytes) {
    return add(new Fault(Fault.Kind.STALL, route, afterBytes));
  }

  /** Closes each connection that tries to carry more. */
  public Fault cut(BiPredicate<Host, Host> route, long afterBytes) {
    return add(new Fault(Fault.Kind.CUT, route, afterBytes));
  }

  private Fault add(Fault fault) {
    faults.add(fault);
    return fault;
  }

  public void releaseFaults() {
    faults.forEach(Fault::release);
    faults.clear();
  }

  /** Counts a prefix of these bytes, and returns its length. The caller then delivers it. */
  int admit(Host from, Host to, byte[] buffer, int offset, int length) throws IOException {
    int admitted = length;
    for (Fault fault : faults) {
      if (fault.covers(from, to)) {
        admitted = fault.admit(buffer, offset, admitted);
      }
    }
    synchronized (this) {
      carried.add(from, to, admitted);
    }
    return admitted;
  }
}
