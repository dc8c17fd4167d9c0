package org.doubler.lab;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TapTest {
  private static final Host NODE = new Host(1, 1);
  private static final Host CALLER = Host.clientIn(2);
  private static final byte[] FIVE = {1, 2, 3, 4, 5};

  private final Network network = new Network();
  private Ports ports;
  private Tap tap;
  private Socket caller;
  private Socket node;

  @BeforeEach
  void connectThroughTap() throws IOException {
    ports = Ports.claim();
    tap = new Tap(network, NODE, ports.transfer());
    try (ServerSocket server =
        new ServerSocket(ports.transfer(), 1, InetAddress.getByName(NODE.hiddenAddress()))) {
      caller = call();
      node = server.accept();
    }
  }

  @AfterEach
  void closeAll() throws IOException {
    caller.close();
    node.close();
    tap.close();
    ports.close();
  }

  @Test
  void countsEachDirectionByItself() throws IOException {
    caller.getOutputStream().write(new byte[3]);
    node.getOutputStream().write(FIVE);
    read(node, 3);
    assertArrayEquals(FIVE, read(caller, 5));
    assertEquals(5, network.traffic().bytes(TapTest::fromNode));
    assertEquals(3, network.traffic().bytes((from, to) -> from.equals(CALLER) && to.equals(NODE)));
    assertEquals(8, network.traffic().crossRackBytes());
  }

  @Test
  void flipsOneByteOnItsRouteOnly() throws IOException {
    Fault fault = network.flipByte(TapTest::fromNode, 2);
    caller.getOutputStream().write(FIVE);
    assertArrayEquals(FIVE, read(node, 5));
    assertFalse(fault.hasStruck());
    node.getOutputStream().write(FIVE);
    assertArrayEquals(new byte[] {1, 2, ~3, 4, 5}, read(caller, 5));
    assertTrue(fault.hasStruck());
  }

  @Test
  void stallsUntilReleased() throws IOException {
    Fault fault = network.stall(TapTest::fromNode, 2);
    node.getOutputStream().write(FIVE);
    fault.awaitStrike();
    assertEquals(2, network.traffic().bytes(TapTest::fromNode));
    fault.release();
    assertArrayEquals(FIVE, read(caller, 5));
  }

  @Test
  void cutsAfterTheSparedBytes() throws IOException {
    network.cut(TapTest::fromNode, 2);
    node.getOutputStream().write(FIVE);
    assertArrayEquals(new byte[] {1, 2}, read(caller, 2));
    assertEquals(-1, caller.getInputStream().read());
  }

  @Test
  void breaksAndRefusesConnectionsOnceClosed() throws IOException {
    tap.close();
    assertEquals(-1, caller.getInputStream().read());
    assertThrows(ConnectException.class, this::call);
  }

  private static boolean fromNode(Host from, Host to) {
    return from.equals(NODE) && to.equals(CALLER);
  }

  private Socket call() throws IOException {
    return new Socket(NODE.address(), ports.transfer(), InetAddress.getByName(CALLER.address()), 0);
  }

  private static byte[] read(Socket socket, int count) throws IOException {
    byte[] bytes = new byte[count];
    new DataInputStream(socket.getInputStream()).readFully(bytes);
    return bytes;
  }
}
