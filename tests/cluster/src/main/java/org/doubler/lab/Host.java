package org.doubler.lab;

/**
 * A place on the lab's network: the loopback address {@code 127.0.RACK.NUMBER}. Racks and nodes
 * count from 1, as they appear in addresses.
 */
public final class Host {
  /** The rack of the NameNode, and of clients outside every rack. */
  public static final int NO_RACK = 0;

  static final int MAX_NODES_IN_RACK = 249;
  private static final int CLIENT_NUMBER = MAX_NODES_IN_RACK + 1;

  private final int rack;
  private final int number;

  Host(int rack, int number) {
    this.rack = rack;
    this.number = number;
  }

  /** Where all the clients of {@code rack} are. */
  public static Host clientIn(int rack) {
    return new Host(rack, CLIENT_NUMBER);
  }

  static Host at(byte[] address) {
    return new Host(address[2] & 0xff, address[3] & 0xff);
  }

  public int rack() {
    return rack;
  }

  int number() {
    return number;
  }

  /** The rack as Hadoop names it. */
  public String rackPath() {
    return rack == NO_RACK ? "/default-rack" : "/rack" + rack;
  }

  public String address() {
    return "127.0." + rack + "." + number;
  }

  /** It resolves to {@link #namedAddress}. */
  String name() {
    return "rack" + rack + "-node" + number + ".lab";
  }

  /** A second address of the host, for those who call it by its name. */
  String namedAddress() {
    return "127.2." + rack + "." + number;
  }

  /** Where a DataNode really listens for data, behind its tap. */
  String hiddenAddress() {
    return "127.1." + rack + "." + number;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Host && rack == ((Host) other).rack && number == ((Host) other).number;
  }

  @Override
  public int hashCode() {
    return rack << 8 | number;
  }

  @Override
  public String toString() {
    return address();
  }
}
