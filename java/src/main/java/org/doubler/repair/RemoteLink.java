package org.doubler.repair;

import java.io.IOException;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.wire.Call;
import org.doubler.wire.Connection;
import org.doubler.wire.Connections;
import org.doubler.wire.Fault;
import org.doubler.wire.LinkRequest;
import org.doubler.wire.Packets;
import org.doubler.wire.Replica;

/**
 * Reads a stripe's member from its holder's agent. Hadoop's READ_BLOCK does not see links, and
 * would serve a later generation of the block, whose bytes may differ.
 */
public final class RemoteLink extends RemoteReader {
  private RemoteLink(Connection connection, Replica replica, long start, long end) {
    super(connection, replica, start, end);
  }

  public static ReplicaReader open(
      Connections connections, Replica replica, long start, long end, int timeoutMillis)
      throws IOException {
    return new RemoteLink(connections.toAgent(replica, timeoutMillis), replica, start, end).open();
  }

  /** Has the holder find out whether a wrong CRC was its disk's doing, and report it if so. */
  public static void askToCheck(
      Connections connections, Replica replica, long position, int timeoutMillis)
      throws IOException {
    try (Call call = new Call(connections.toAgent(replica, timeoutMillis), replica)) {
      // Only that chunk, since those downstream hear nothing meanwhile.
      call.sendCheck(new LinkRequest(replica, position, position + 1));
      call.awaitDone();
    }
  }

  @Override
  DataChecksum ask() throws Fault {
    try {
      Call call = new Call(connection, replica);
      call.send(new LinkRequest(replica, start, end));
      return call.awaitReady();
    } catch (IOException | RuntimeException e) {
      // Without its agent there is no other way to this member.
      throw new Fault(Fault.Kind.UNREADABLE, replica, e);
    }
  }

  @Override
  protected DataChecksum checksumInTransit() {
    return Packets.checksumForLink(checksum());
  }

  @Override
  void acknowledge() {}
}
