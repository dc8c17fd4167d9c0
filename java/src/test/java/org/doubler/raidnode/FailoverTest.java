package org.doubler.raidnode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.File;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.MiniDFSNNTopology;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.namenode.ha.HATestUtil;
import org.doubler.raid.Home;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailoverTest {
  @TempDir File folder;

  private static void failOver(MiniDFSCluster cluster, int to) throws IOException {
    cluster.transitionToStandby(1 - to);
    cluster.transitionToActive(to);
  }

  @Test
  void stripesAreRepairedMadeAndPurgedByWhicheverNameNodeIsActive() throws Exception {
    Configuration conf = MiniRaid.configure(new HdfsConfiguration());
    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(conf, folder)
            .nnTopology(MiniDFSNNTopology.simpleHATopology())
            .racks(MiniRaid.RACKS)
            .numDataNodes(MiniRaid.RACKS.length)
            .build()) {
      cluster.transitionToActive(0);
      FileSystem fs = HATestUtil.configureFailoverFs(cluster, conf);
      Path first = new Path("/cold/first");
      byte[] content = MiniRaid.write(fs, first, 8);
      // At once, while Hadoop has yet to delete the other replicas.
      MiniRaid.await(() -> fs.getFileStatus(first).getReplication() == 1);
      failOver(cluster, 1);
      cluster.triggerHeartbeats();
      cluster.triggerBlockReports();
      MiniRaid.awaitEncoded(fs, first);

      DatanodeInfo victim = MiniRaid.firstHolder(fs, first);
      MiniDFSCluster.DataNodeProperties stopped = cluster.stopDataNode(victim.getXferAddr());
      BlockManagerTestUtil.noticeDeadDatanode(cluster.getNameNode(1), victim.getXferAddr());
      MiniRaid.awaitEncoded(fs, first);
      assertNotEquals(victim, MiniRaid.firstHolder(fs, first));
      assertArrayEquals(content, DFSTestUtil.readFileAsBytes(fs, first));
      cluster.restartDataNode(stopped, true);

      Path second = new Path("/cold/second");
      Path drafts = new Path(Home.DRAFTS);
      byte[] more = MiniRaid.write(fs, second, 40);
      MiniRaid.await(
          () -> fs.listStatus(drafts).length > 0 || fs.getFileStatus(second).getReplication() == 1);
      fs.delete(first, false);
      failOver(cluster, 0);
      cluster.triggerHeartbeats();
      cluster.triggerBlockReports();
      MiniRaid.awaitEncoded(fs, second);
      MiniRaid.await(
          () -> MiniRaid.countLinks(cluster) == 10 * 6 && fs.listStatus(drafts).length == 0);
      assertEquals(10, fs.getContentSummary(new Path(Home.STRIPES)).getFileCount());
      assertArrayEquals(more, DFSTestUtil.readFileAsBytes(fs, second));
    }
  }
}
