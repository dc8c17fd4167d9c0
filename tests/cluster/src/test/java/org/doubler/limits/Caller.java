package org.doubler.limits;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** A bare connection to one of the lab's DataNodes, which sends and reads only when it is told. */
final class Caller implements Closeable {
  static final String READY = "ready";
  private static final int FAULT_KIND = 64;
  private static final int READY_KIND = 65;
  private static final int PATIENCE_MILLIS = 120_000;

  private final Socket socket = new Socket();

  Caller(DatanodeInfo node) throws IOException {
    socket.connect(new InetSocketAddress(node.getIpAddr(), node.getXferPort()), PATIENCE_MILLIS);
    socket.setSoTimeout(PATIENCE_MILLIS);
  }

  Caller send(byte[] bytes) throws IOException {
    return send(bytes, 0, bytes.length);
  }

  Caller send(byte[] bytes, int from, int to) throws IOException {
    socket.getOutputStream().write(bytes, from, to - from);
    return this;
  }

  boolean hasAnswer() throws IOException {
    return socket.getInputStream().available() > 0;
  }

  /** {@link #READY}, or the text of a fault. */
  String answer() throws IOException {
    DataInputStream in = new DataInputStream(socket.getInputStream());
    int kind = in.readUnsignedByte();
    if (kind == READY_KIND) {
      return READY;
    }
    assertEquals(FAULT_KIND, kind);
    // The frame's length, the fault's kind and its block.
    in.readFully(new byte[7]);
    return in.readUTF();
  }

  /** Reads and drops all that comes, until the node hangs up. */
  void awaitHangUp() throws IOException {
    byte[] dropped = new byte[4096];
    for (int read = 0; read >= 0; ) {
      read = socket.getInputStream().read(dropped);
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
