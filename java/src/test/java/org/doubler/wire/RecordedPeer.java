package org.doubler.wire;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.ReadableByteChannel;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.net.unix.DomainSocket;

/** An agent whose whole answer is known beforehand. */
final class RecordedPeer implements Peer {
  final ByteArrayOutputStream sent = new ByteArrayOutputStream();
  int readTimeoutMillis;
  private final InputStream answer;

  RecordedPeer(byte[] answer) {
    this.answer = new ByteArrayInputStream(answer);
  }

  @Override
  public InputStream getInputStream() {
    return answer;
  }

  @Override
  public OutputStream getOutputStream() {
    return sent;
  }

  @Override
  public void setReadTimeout(int millis) {
    readTimeoutMillis = millis;
  }

  @Override
  public void close() {}

  @Override
  public ReadableByteChannel getInputStreamChannel() {
    return null;
  }

  @Override
  public int getReceiveBufferSize() {
    return 0;
  }

  @Override
  public boolean getTcpNoDelay() {
    return true;
  }

  @Override
  public void setWriteTimeout(int millis) {}

  @Override
  public boolean isClosed() {
    return false;
  }

  @Override
  public String getRemoteAddressString() {
    return "";
  }

  @Override
  public String getLocalAddressString() {
    return "";
  }

  @Override
  public boolean isLocal() {
    return true;
  }

  @Override
  public DomainSocket getDomainSocket() {
    return null;
  }

  @Override
  public boolean hasSecureChannel() {
    return false;
  }
}
