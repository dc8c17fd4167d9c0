package org.doubler.experiments.trial;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.doubler.experiments.plan.Shape.MIB;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.FileSystem;
import org.doubler.experiments.record.Run;
import org.doubler.experiments.site.Site;

/** A client's read of a healthy file, whose one replica is in another rack. */
final class Bystander {
  private static final String HOLDER = "rack1-node1";
  private static final int TRANSFER_PORT = 9866;
  private static final Sample FILE = new Sample("/bystander", 4 * MIB);

  /** Every target has had a heartbeat by then, and so has its repairs. */
  private static final long HEAD_START_NANOS = MILLISECONDS.toNanos(1200);

  private Bystander() {}

  static Run.Builder read(Site site, DataSet data, Run.Builder row, int rate, boolean recovering)
      throws IOException {
    site.gateway.setRate(Run.UNLIMITED);
    InetSocketAddress[] holder = {
      new InetSocketAddress(InetAddress.getAllByName(HOLDER)[0], TRANSFER_PORT)
    };
    FILE.writeTo(site.fs.createFile(FILE.path).replication((short) 1).favoredNodes(holder).build());
    String[] hosts = site.fs.getFileBlockLocations(FILE.path, 0, 1)[0].getHosts();
    if (!hosts[0].equals(HOLDER)) {
      throw new IOException(FILE.path + " went to " + hosts[0] + ", and not to " + HOLDER);
    }
    if (recovering) {
      Recovery recovery = Recovery.begin(site, data, rate);
      LockSupport.parkNanos(HEAD_START_NANOS);
      if (recovery.isComplete()) {
        throw new IOException("The recovery ended before the bystander's read began");
      }
      time(site, row);
      if (recovery.isComplete()) {
        throw new IOException("The recovery ended before the bystander's read did");
      }
      site.gateway.setRate(Run.UNLIMITED);
      recovery.finish();
    } else {
      site.settle();
      site.gateway.setRate(rate);
      time(site, row);
    }
    site.fs.delete(FILE.path, false);
    return row.bytes(FILE.length);
  }

  /** On a new connection, so that none has a wide window left from an earlier read. */
  private static void time(Site site, Run.Builder row) throws IOException {
    try (FileSystem reader = site.newClient()) {
      Stopwatch.time(site, row, () -> FILE.readAndCheck(reader));
    }
  }
}
