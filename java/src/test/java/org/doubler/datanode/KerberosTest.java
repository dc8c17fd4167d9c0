package org.doubler.datanode;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.StripedFileTestUtil;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.hdfs.protocol.datatransfer.sasl.SaslDataTransferTestCase;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.test.LambdaTestUtils;
import org.junit.After;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Under Kerberos and SASL's privacy, on Hadoop's own secure fixture, which is for JUnit 4. */
public class KerberosTest extends SaslDataTransferTestCase {
  private static final int CELL = 1 << 20;
  private static final String POLICY = "RS-3-2-1024k";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @After
  public void forgetKerberos() {
    UserGroupInformation.reset();
  }

  private static long total(String metric) throws JMException {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    long total = 0;
    for (ObjectName agent : beans.queryNames(new ObjectName("Hadoop:name=DoubleRAgent*,*"), null)) {
      total += (Long) beans.getAttribute(agent, metric);
    }
    return total;
  }

  @Test
  public void readsAndRepairsAreLayered() throws Exception {
    Configuration conf = createSecureConfig("privacy");
    for (String site : new String[] {"core", "hdfs", "client"}) {
      conf.addResource(new Path("../hadoop-conf/" + site + "-site.xml"));
    }
    conf.set("dfs.heartbeat.interval", "1s");
    conf.set("dfs.namenode.redundancy.interval.seconds", "1s");
    conf.setBoolean("dfs.namenode.redundancy.considerLoad", false);
    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(conf, folder.getRoot())
            .racks(new String[] {"/a", "/a", "/b", "/b", "/c", "/c"})
            .numDataNodes(6)
            .build()) {
      DistributedFileSystem fs = cluster.getFileSystem();
      fs.enableErasureCodingPolicy(POLICY);
      fs.setErasureCodingPolicy(new Path("/"), POLICY);
      Path file = new Path("/file");
      byte[] content = new byte[3 * CELL];
      new Random(1).nextBytes(content);
      DFSTestUtil.writeFile(fs, file, content);
      StripedFileTestUtil.waitBlockGroupsReported(fs, "/file");

      LocatedStripedBlock group = (LocatedStripedBlock) DFSTestUtil.getAllBlocks(fs, file).get(0);
      int first = ArrayUtils.indexOf(group.getBlockIndices(), (byte) 0);
      DatanodeInfo victim = group.getLocations()[first];
      cluster.stopDataNode(victim.getXferAddr());
      byte[] cell = new byte[CELL];
      try (FSDataInputStream in = fs.open(file)) {
        in.readFully(0, cell);
      }
      assertArrayEquals(Arrays.copyOf(content, CELL), cell);

      cluster.setDataNodeDead(victim);
      StripedFileTestUtil.waitForReconstructionFinished(file, fs, 5);
      assertArrayEquals(content, DFSTestUtil.readFileAsBytes(fs, file));
      // JMX keeps each reading for some seconds.
      LambdaTestUtils.await(
          120_000, 200, () -> total("LayeredRepairs") == 1 && total("StepsServed") > 1);
      assertEquals("one step for the read, and one for the repair", 2, total("StepsServed"));
      assertEquals(0, total("Fallbacks"));
    }
  }
}
