package org.doubler.raidnode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With just {@code n} nodes, the node that lost its disk must take the rebuilt block at once. */
class DiskSwapTest {
  @TempDir File folder;

  @Test
  void aNewDiskTakesRepairsAtOnceAndHoldsUpNoLaterFile() throws Exception {
    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(MiniRaid.configure(new HdfsConfiguration()), folder)
            .racks(new String[] {"/a", "/a", "/b", "/b", "/c", "/c"})
            .numDataNodes(6)
            .build()) {
      FileSystem fs = cluster.getFileSystem();
      Path file = new Path("/cold/file");
      byte[] content = MiniRaid.write(fs, file, 4);
      MiniRaid.awaitEncoded(fs, file);
      ExtendedBlock block = DFSTestUtil.getFirstBlock(fs, file);
      DataNode victim = cluster.getDataNode(MiniRaid.firstHolder(fs, file).getIpcPort());

      for (int swap = 0; swap < 2; swap++) {
        File disk = new File(cluster.getDataDirectory(), "new" + swap);
        long links = MiniRaid.countLinks(cluster);
        victim.reconfigurePropertyImpl("dfs.datanode.data.dir", disk.toString());
        MiniRaid.await(() -> victim.getFSDataset().isValidBlock(block));
        MiniRaid.await(() -> MiniRaid.countLinks(cluster) > links);

        Path later = new Path("/cold/later" + swap);
        MiniRaid.write(fs, later, 4);
        MiniRaid.awaitEncoded(fs, later);
      }
      assertArrayEquals(content, DFSTestUtil.readFileAsBytes(fs, file));
      assertEquals(0, failuresOf(victim));
    }
  }

  private static long failuresOf(DataNode node) throws JMException {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    ObjectName pattern = new ObjectName("Hadoop:name=DoubleRAgent-*-" + node.getXferPort() + ",*");
    ObjectName agent = beans.queryNames(pattern, null).iterator().next();
    return (Long) beans.getAttribute(agent, "RaidTaskFailures");
  }
}
