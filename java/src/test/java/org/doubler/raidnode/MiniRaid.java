package org.doubler.raidnode;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.test.LambdaTestUtils;

/** A policy for Hadoop's own mini cluster, for what the lab lacks: two NameNodes. */
final class MiniRaid {
  static final int BLOCK = 64 << 10;
  static final String[] RACKS = {"/a", "/a", "/a", "/b", "/b", "/b", "/c", "/c", "/c"};

  private MiniRaid() {}

  static Configuration configure(Configuration conf) {
    for (String site : new String[] {"core", "hdfs", "client"}) {
      conf.addResource(new Path("../hadoop-conf/" + site + "-site.xml"));
    }
    conf.set("dfs.heartbeat.interval", "250ms");
    conf.set("dfs.namenode.redundancy.interval.seconds", "250ms");
    conf.setBoolean("dfs.namenode.redundancy.considerLoad", false);
    conf.setBoolean("dfs.block.access.token.enable", true);
    conf.setInt("dfs.blocksize", BLOCK);
    conf.setInt("dfs.namenode.fs-limits.min-block-size", 512);
    conf.set("dfs.doubler.policies", "cold");
    conf.set("dfs.doubler.policy.cold.path", "/cold");
    conf.set("dfs.doubler.policy.cold.code", "DRC(6,4,3)");
    conf.set("dfs.doubler.policy.cold.after", "0");
    return conf;
  }

  static byte[] write(FileSystem fs, Path file, int blocks) throws IOException {
    byte[] content = new byte[blocks * BLOCK];
    new Random(file.toString().hashCode()).nextBytes(content);
    DFSTestUtil.writeFile(fs, file, content);
    return content;
  }

  static void await(Callable<Boolean> reached) throws Exception {
    LambdaTestUtils.await(60_000, 50, reached);
  }

  /** Until the file has a replication of one, and each block exactly one replica. */
  static void awaitEncoded(FileSystem fs, Path file) throws Exception {
    await(
        () ->
            fs.getFileStatus(file).getReplication() == 1
                && DFSTestUtil.getAllBlocks(fs, file).stream()
                    .allMatch(block -> block.getLocations().length == 1));
  }

  static DatanodeInfo firstHolder(FileSystem fs, Path file) throws IOException {
    return DFSTestUtil.getAllBlocks(fs, file).get(0).getLocations()[0];
  }

  static long countLinks(MiniDFSCluster cluster) throws IOException {
    try (Stream<java.nio.file.Path> files = Files.walk(Paths.get(cluster.getDataDirectory()))) {
      return files
          .filter(file -> file.toString().matches(".*/doubler/[0-9a-f]{2}/[0-9_]+"))
          .count();
    } catch (UncheckedIOException changedMeanwhile) {
      return -1;
    }
  }
}
