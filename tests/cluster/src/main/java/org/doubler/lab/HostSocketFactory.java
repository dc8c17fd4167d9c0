package org.doubler.lab;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Objects;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.StandardSocketFactory;

/**
 * Makes a daemon or a client connect from its own address. The NameNode takes a DataNode's address
 * from its connection, and a tap learns from it who is calling.
 */
public final class HostSocketFactory extends StandardSocketFactory implements Configurable {
  static final String ADDRESS_KEY = "lab.host.address";

  private Configuration conf;
  private String address;

  @Override
  public void setConf(Configuration conf) {
    this.conf = conf;
    this.address = conf.get(ADDRESS_KEY);
  }

  @Override
  public Configuration getConf() {
    return conf;
  }

  @Override
  public Socket createSocket() throws IOException {
    Socket socket = super.createSocket();
    try {
      socket.bind(new InetSocketAddress(address, 0));
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  /** Hadoop shares RPC connections between equal factories. */
  @Override
  public boolean equals(Object other) {
    return other instanceof HostSocketFactory
        && Objects.equals(address, ((HostSocketFactory) other).address);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(address);
  }
}
