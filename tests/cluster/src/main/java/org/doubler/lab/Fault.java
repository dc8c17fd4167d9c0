package org.doubler.lab;

import java.io.IOException;
import java.util.function.BiPredicate;

/** Damage to the traffic between chosen hosts. It lasts until it is released or closed. */
public final class Fault implements AutoCloseable {
  enum Kind {
    FLIP,
    STALL,
    CUT
  }

  private final Kind kind;
  private final BiPredicate<Host, Host> route;
  private long bytesToSpare;
  private boolean struck;
  private boolean released;

  Fault(Kind kind, BiPredicate<Host, Host> route, long bytesToSpare) {
    this.kind = kind;
    this.route = route;
    this.bytesToSpare = bytesToSpare;
  }

  boolean covers(Host from, Host to) {
    return route.test(from, to);
  }

  /**
   * Returns how many of these bytes may pass now, at least one. May change, block or refuse them.
   */
  synchronized int admit(byte[] buffer, int offset, int length) throws IOException {
    if (released) {
      return length;
    }
    if (bytesToSpare > 0) {
      int spared = (int) Math.min(length, bytesToSpare);
      bytesToSpare -= spared;
      return spared;
    }
    struck = true;
    if (kind == Kind.CUT) {
      throw new IOException("Cut by the lab");
    }
    if (kind == Kind.FLIP) {
      buffer[offset] = (byte) ~buffer[offset];
      released = true;
    }
    try {
      while (!released) {
        wait();
      }
    } catch (InterruptedException e) {
      throw Await.interrupted();
    }
    return length;
  }

  /** Whether any traffic has met the fault. A test should check, or it may prove nothing. */
  public synchronized boolean hasStruck() {
    return struck;
  }

  public void awaitStrike() throws IOException {
    Await.until("traffic to meet the " + kind + " fault", this::hasStruck);
  }

  /** Lets stalled bytes go on, and spares all later ones. */
  public synchronized void release() {
    released = true;
    notifyAll();
  }

  @Override
  public void close() {
    release();
  }
}
