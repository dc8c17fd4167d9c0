package org.doubler.raidnode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.datatransfer.sasl.SaslDataTransferTestCase;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.After;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Under Kerberos, SASL's privacy and service authorization. Hadoop's fixture is for JUnit 4. */
public class KerberosRaidTest extends SaslDataTransferTestCase {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @After
  public void forgetKerberos() {
    UserGroupInformation.reset();
  }

  @Test
  public void filesAreEncodedReadDegradedAndRepaired() throws Exception {
    Configuration conf = MiniRaid.configure(createSecureConfig("privacy"));
    conf.setBoolean("hadoop.security.authorization", true);
    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(conf, folder.getRoot())
            .racks(Arrays.copyOf(MiniRaid.RACKS, 8))
            .numDataNodes(8)
            .build()) {
      FileSystem fs = cluster.getFileSystem();
      Path file = new Path("/cold/file");
      byte[] content = MiniRaid.write(fs, file, 4);
      MiniRaid.awaitEncoded(fs, file);

      DatanodeInfo victim = MiniRaid.firstHolder(fs, file);
      cluster.stopDataNode(victim.getXferAddr());
      assertArrayEquals(content, DFSTestUtil.readFileAsBytes(fs, file));

      cluster.setDataNodeDead(victim);
      MiniRaid.awaitEncoded(fs, file);
      assertNotEquals(victim, MiniRaid.firstHolder(fs, file));
      assertArrayEquals(content, DFSTestUtil.readFileAsBytes(fs, file));
    }
  }
}
