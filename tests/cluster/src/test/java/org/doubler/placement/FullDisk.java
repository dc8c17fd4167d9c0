package org.doubler.placement;

import java.io.IOException;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.GetSpaceUsed;
import org.apache.hadoop.hdfs.server.balancer.Balancer;
import org.apache.hadoop.util.ReflectionUtils;
import org.apache.hadoop.util.Tool;
import org.apache.hadoop.util.ToolRunner;
import org.doubler.lab.Await;
import org.doubler.lab.Client;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;

/** Makes a DataNode report its whole disk as used, so that the Balancer has work in a tiny lab. */
public final class FullDisk implements GetSpaceUsed {
  private final long usedBytes;

  public FullDisk(GetSpaceUsed.Builder builder) {
    usedBytes = builder.getPath().getTotalSpace();
  }

  @Override
  public long getUsed() {
    return usedBytes;
  }

  /** Restarts the node with this gauge, or with Hadoop's own {@code DU}. */
  public static void measureWith(Class<? extends GetSpaceUsed> gauge, Lab lab, Node node)
      throws IOException {
    node.set("fs.getspaceused.classname", gauge.getName());
    // Or the node would start from the figure that it saved when it stopped.
    node.set("dfs.datanode.cached-dfsused.check.interval.ms", 0);
    lab.restart(node);
    Await.until(
        "the NameNode to hear of it",
        () ->
            Arrays.stream(lab.admin().getDataNodeStats())
                .filter(info -> info.getIpAddr().equals(node.host().address()))
                .allMatch(info -> (info.getRemaining() == 0) == (gauge == FullDisk.class)));
  }

  /** Runs the Balancer until it finds nothing more to move between the two. */
  public static void balance(Client balancer, Node source, Node target) throws Exception {
    Configuration conf =
        balancer
            .set("dfs.balancer.getBlocks.min-block-size", 1)
            .set("dfs.balancer.max-no-move-interval", 100)
            .configuration();
    // Balancer.main would end this JVM.
    Class<? extends Tool> command =
        Class.forName(Balancer.class.getName() + "$Cli").asSubclass(Tool.class);
    String hosts = source.host().address() + "," + target.host().address();
    ToolRunner.run(
        conf,
        ReflectionUtils.newInstance(command, conf),
        new String[] {"-include", hosts, "-threshold", "1", "-idleiterations", "1"});
  }
}
