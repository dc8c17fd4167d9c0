package org.doubler.experiments.site;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.conf.ReconfigurationTaskStatus;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.client.BlockReportOptions;
import org.apache.hadoop.hdfs.protocol.ClientDatanodeProtocol;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.datanode.DatanodeUtil;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.UserGroupInformation;
import org.doubler.lab.Await;

/** The only data folder of a DataNode, which Hadoop can swap for another while it runs. */
public final class Disk {
  private static final int RPC_PORT = 9867;
  private static final String PROPERTY = "  <property><name>dfs.datanode.data.dir</name>";

  private final Host node;
  private final Configuration conf;
  private ClientDatanodeProtocol daemon;
  private Path folder;
  private Path former;
  private int swaps;

  Disk(Host node, Configuration conf) {
    this.node = node;
    this.conf = conf;
    folder = node.folder.resolve("dfs/data");
  }

  /** As {@code hdfs dfsadmin -reconfig datanode ... start} does. It returns at once. */
  public void beginSwap() throws IOException {
    former = folder;
    folder = folder.resolveSibling("data" + ++swaps);
    Path site = node.folder.resolve("conf/hdfs-site.xml");
    List<String> lines = Files.readAllLines(site);
    lines.removeIf(line -> line.startsWith(PROPERTY));
    lines.add(lines.size() - 1, PROPERTY + "<value>" + folder.toUri() + "</value></property>");
    Files.write(site, lines);
    daemon =
        DFSUtilClient.createClientDatanodeProtocolProxy(
            new InetSocketAddress(node.address, RPC_PORT),
            UserGroupInformation.getCurrentUser(),
            conf,
            NetUtils.getDefaultSocketFactory(conf));
    daemon.startReconfiguration();
  }

  /** Checks that the swap went well, and deletes the former folder. */
  public void endSwap() throws IOException {
    Await.until(node + " to swap its disk", () -> daemon.getReconfigurationStatus().stopped());
    ReconfigurationTaskStatus status = daemon.getReconfigurationStatus();
    // Until it has had one since a heartbeat, Hadoop deletes no spare copy of the disk's blocks.
    daemon.triggerBlockReport(new BlockReportOptions.Factory().build());
    ((Closeable) daemon).close();
    for (Optional<String> fault : status.getStatus().values()) {
      if (fault.isPresent()) {
        throw new IOException(node + " could not swap its disk: " + fault.get());
      }
    }
    FileUtils.deleteDirectory(former.toFile());
  }

  public Path fileOf(ExtendedBlock block) {
    Path finalized = folder.resolve("current/" + block.getBlockPoolId() + "/current/finalized");
    return DatanodeUtil.idToBlockDir(finalized.toFile(), block.getBlockId())
        .toPath()
        .resolve(block.getBlockName());
  }
}
