package org.doubler.lab;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.io.IOUtils;

/** A TCP relay on the address that the NameNode advertises for a DataNode. */
final class Tap implements Closeable {
  private static final int BUFFER_BYTES = 64 << 10;
  private static final int BACKLOG = 256;

  /** On a busy machine, starting two threads can take longer than all that a connection does. */
  private static final Executor RELAYS =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          5,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          work -> daemon(work, "tap relay"));

  private final Network network;
  private final Host node;
  private final ServerSocket listener = new ServerSocket();
  private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
  private final Thread acceptor;

  Tap(Network network, Host node, int port) throws IOException {
    this(network, node, node.address(), port);
  }

  Tap(Network network, Host node, String address, int port) throws IOException {
    this.network = network;
    this.node = node;
    listener.setReuseAddress(true);
    listener.bind(new InetSocketAddress(address, port), BACKLOG);
    acceptor = daemon(this::accept, "tap " + node);
    acceptor.start();
  }

  private static Thread daemon(Runnable work, String name) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }

  private void accept() {
    while (!listener.isClosed()) {
      try {
        Connection connection = new Connection(listener.accept());
        connections.add(connection);
        RELAYS.execute(connection::serve);
      } catch (IOException closedOrAborted) {
        // The loop's condition tells which.
      }
    }
  }

  /** Refuses new connections and breaks open ones, as a dead machine's port would. */
  @Override
  public void close() throws IOException {
    listener.close();
    try {
      acceptor.join();
    } catch (InterruptedException e) {
      throw Await.interrupted();
    } finally {
      connections.forEach(Connection::close);
    }
  }

  private final class Connection {
    private final Socket outer;
    private final Socket inner = new Socket();
    private final AtomicInteger openDirections = new AtomicInteger(2);

    Connection(Socket outer) {
      this.outer = outer;
    }

    void serve() {
      Host caller = Host.at(outer.getInetAddress().getAddress());
      try {
        outer.setTcpNoDelay(true);
        inner.setTcpNoDelay(true);
        // The DataNode's log then names the true caller.
        inner.bind(new InetSocketAddress(outer.getInetAddress(), 0));
        inner.connect(new InetSocketAddress(node.hiddenAddress(), listener.getLocalPort()));
      } catch (IOException notListening) {
        close();
        return;
      }
      RELAYS.execute(() -> relay(inner, node, outer, caller));
      relay(outer, caller, inner, node);
    }

    private void relay(Socket source, Host from, Socket sink, Host to) {
      byte[] buffer = new byte[BUFFER_BYTES];
      try {
        for (int length; (length = source.getInputStream().read(buffer)) >= 0; ) {
          for (int offset = 0; offset < length; ) {
            int admitted = network.admit(from, to, buffer, offset, length - offset);
            sink.getOutputStream().write(buffer, offset, admitted);
            offset += admitted;
          }
        }
        sink.shutdownOutput();
        if (openDirections.decrementAndGet() == 0) {
          close();
        }
      } catch (IOException broken) {
        close();
      }
    }

    void close() {
      IOUtils.closeSocket(outer);
      IOUtils.closeSocket(inner);
      connections.remove(this);
    }
  }
}
