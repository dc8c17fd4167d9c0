package org.doubler.lab;

import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;

/**
 * One lab's ports. Every DataNode uses the same ones on its own address. They lie below the range
 * that Linux gives to outgoing connections, so they are still free when a daemon restarts.
 */
final class Ports implements Closeable {
  private static final int FIRST = 21000;
  private static final int LAST = 29000;
  private static final int PER_LAB = 4;

  /** Held for the lab's life, which keeps other labs on this machine off its ports. */
  private final ServerSocket claim;

  private Ports(ServerSocket claim) {
    this.claim = claim;
  }

  static Ports claim() throws IOException {
    for (int base = FIRST; base < LAST; base += PER_LAB) {
      try {
        for (int port = base + 1; port < base + PER_LAB; port++) {
          listen(port).close();
        }
        return new Ports(listen(base));
      } catch (BindException taken) {
        // Try the next block.
      }
    }
    throw new BindException("No free ports on loopback from " + FIRST + " to " + LAST);
  }

  private static ServerSocket listen(int port) throws IOException {
    return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
  }

  int transfer() {
    return claim.getLocalPort() + 1;
  }

  int http() {
    return claim.getLocalPort() + 2;
  }

  int rpc() {
    return claim.getLocalPort() + 3;
  }

  @Override
  public void close() throws IOException {
    claim.close();
  }
}
