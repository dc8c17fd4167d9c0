package org.doubler.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.MiniDFSNNTopology;
import org.apache.hadoop.hdfs.server.namenode.ha.HATestUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NameserviceTest {
  @TempDir File folder;

  @Test
  void aCommandFindsWhicheverNameNodeIsActive() throws Exception {
    Configuration conf = new HdfsConfiguration();
    conf.addResource(new Path("../hadoop-conf/hdfs-site.xml"));
    conf.set("dfs.heartbeat.interval", "1s");
    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(conf, folder)
            .nnTopology(MiniDFSNNTopology.simpleHATopology())
            .numDataNodes(0)
            .build()) {
      cluster.transitionToActive(0);
      cluster.getFileSystem(0).create(new Path("/d/empty"), (short) 1).close();
      Configuration client = new Configuration(false);
      HATestUtil.setFailoverConfigurations(cluster, client, "pair");
      File site = new File(folder, "client.xml");
      try (OutputStream out = Files.newOutputStream(site.toPath())) {
        client.writeXml(out);
      }
      Object[] fsck = {"-conf", site, "-fs", "file:///", "fsck", "hdfs://pair/d", "--json"};
      List<String> expected = Collections.singletonList("hdfs://pair/d/empty");
      assertEquals(expected, Run.of(fsck).json().findValuesAsText("path"));

      cluster.shutdownNameNode(0);
      CompletableFuture<Run> whileNoneIsActive = CompletableFuture.supplyAsync(() -> Run.of(fsck));
      cluster.transitionToActive(1);
      assertEquals(
          expected, whileNoneIsActive.get(2, TimeUnit.MINUTES).json().findValuesAsText("path"));
    }
  }
}
