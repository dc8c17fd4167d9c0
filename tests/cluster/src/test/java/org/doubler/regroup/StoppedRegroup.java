package org.doubler.regroup;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.doubler.cli.Main;
import org.doubler.lab.Await;

/** Runs {@code regroup} on one file, and ends the JVM, as Ctrl-C does, once a block has moved. */
public final class StoppedRegroup {
  private StoppedRegroup() {}

  public static void main(String[] file) throws IOException {
    DFSClient client =
        ((DistributedFileSystem) FileSystem.get(new HdfsConfiguration())).getClient();
    Set<String> before = places(client, file[0]);
    new Thread(
            () ->
                Main.run(
                    Arrays.asList("regroup", file[0], "--bandwidth", "64K"),
                    System.out,
                    System.err))
        .start();
    Await.until("a block to move", () -> !places(client, file[0]).equals(before));
    System.exit(0);
  }

  private static Set<String> places(DFSClient client, String file) throws IOException {
    Set<String> places = new HashSet<>();
    for (LocatedBlock group : client.getLocatedBlocks(file, 0).getLocatedBlocks()) {
      Arrays.stream(group.getLocations())
          .forEach(node -> places.add(group.getBlock() + " " + node.getXferAddr()));
    }
    return places;
  }
}
