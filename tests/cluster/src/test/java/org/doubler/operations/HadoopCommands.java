package org.doubler.operations;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.protocol.ClientDatanodeProtocol;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.balancer.Balancer;
import org.apache.hadoop.hdfs.server.diskbalancer.datamodel.DiskBalancerVolume;
import org.apache.hadoop.hdfs.server.diskbalancer.planner.MoveStep;
import org.apache.hadoop.hdfs.server.diskbalancer.planner.NodePlan;
import org.apache.hadoop.hdfs.server.mover.Mover;
import org.apache.hadoop.hdfs.tools.DFSck;
import org.apache.hadoop.hdfs.tools.DebugAdmin;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.util.ReflectionUtils;
import org.apache.hadoop.util.Tool;
import org.apache.hadoop.util.ToolRunner;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;

/** Hadoop's own commands for operators, run in this JVM. */
public final class HadoopCommands {
  private HadoopCommands() {}

  /** {@code hdfs balancer -include}, until it finds nothing more to move. */
  static void balance(Lab lab, boolean knowsPolicies, Node... included) throws Exception {
    Configuration conf = forMoving(lab, knowsPolicies);
    // Balancer.main would end this JVM.
    Class<? extends Tool> command =
        Class.forName(Balancer.class.getName() + "$Cli").asSubclass(Tool.class);
    String hosts = Stream.of(included).map(node -> node.host().address()).collect(joining(","));
    ToolRunner.run(
        conf,
        ReflectionUtils.newInstance(command, conf),
        new String[] {"-include", hosts, "-threshold", "1", "-idleiterations", "1"});
  }

  /** {@code hdfs mover -p}. */
  static void move(Lab lab, String... paths) throws Exception {
    String[] arguments = Stream.concat(Stream.of("-p"), Stream.of(paths)).toArray(String[]::new);
    assertEquals(0, ToolRunner.run(forMoving(lab, true), new Mover.Cli(), arguments));
  }

  private static Configuration forMoving(Lab lab, boolean knowsPolicies) throws IOException {
    return lab.client()
        .withoutClientSite()
        .set("dfs.block.placement.ec.classname", "org.doubler.namenode.StripedPlacementPolicy")
        .set("dfs.block.replicator.classname", "org.doubler.raidnode.RaidPlacementPolicy")
        .set("dfs.doubler.policies", knowsPolicies ? "cold" : "")
        .set("dfs.balancer.getBlocks.min-block-size", 1)
        // It lists blocks until it has seen twice this much, be they the same few again and again.
        .set("dfs.balancer.max-size-to-move", 512 << 10)
        .set("dfs.balancer.max-no-move-interval", 100)
        .configuration();
  }

  /** Submits a plan that empties one disk into another, as {@code hdfs diskbalancer} does. */
  static void emptyDisk(Lab lab, Node node, Path from, Path to) throws IOException {
    DatanodeInfo info = infoOf(lab, node);
    MoveStep step = new MoveStep(volumeAt(from), 0, volumeAt(to), 1L << 30, "");
    NodePlan plan = new NodePlan(info.getIpAddr(), info.getIpcPort());
    plan.setNodeUUID(info.getDatanodeUuid());
    plan.getVolumeSetPlans().add(step);
    String json = plan.toJson();
    ClientDatanodeProtocol rpc =
        DFSUtilClient.createClientDatanodeProtocolProxy(info, lab.admin().getConf(), 0, false);
    try {
      rpc.submitDiskBalancerPlan(
          DigestUtils.sha1Hex(json), 1, "plan", json, /* skipDateCheck= */ true);
    } finally {
      RPC.stopProxy(rpc);
    }
  }

  private static DiskBalancerVolume volumeAt(Path disk) throws IOException {
    Properties version = new Properties();
    try (InputStream in = Files.newInputStream(disk.resolve("current/VERSION"))) {
      version.load(in);
    }
    DiskBalancerVolume volume = new DiskBalancerVolume();
    volume.setUuid(version.getProperty("storageID"));
    volume.setPath(disk.toString());
    return volume;
  }

  /** The node's part of {@code hdfs dfsadmin -report}. */
  static DatanodeInfo infoOf(Lab lab, Node node) throws IOException {
    return Stream.of(lab.admin().getDataNodeStats())
        .filter(info -> info.getIpAddr().equals(node.host().address()))
        .findFirst()
        .get();
  }

  /** {@code hdfs debug verifyEC}, with Hadoop's own coder. */
  static boolean verifyEc(Lab lab, String file) throws IOException {
    return new DebugAdmin(stock(lab)).run(new String[] {"verifyEC", "-file", file}) == 0;
  }

  /** What {@code hdfs fsck} prints. */
  public static String fsck(Lab lab, String... arguments) throws IOException {
    ByteArrayOutputStream report = new ByteArrayOutputStream();
    new DFSck(stock(lab), new PrintStream(report, true, "UTF-8")).run(arguments);
    return report.toString("UTF-8");
  }

  private static Configuration stock(Lab lab) throws IOException {
    return lab.client().install(Install.ABSENT).configuration();
  }
}
