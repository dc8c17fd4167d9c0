package org.doubler.lab;

import java.io.IOException;
import java.util.Collections;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.util.ExitUtil;

/** Runs daemons in this JVM. They share its JMX server, so run one such lab at a time. */
final class InJvmLauncher implements Launcher {
  InJvmLauncher() {
    ExitUtil.disableSystemExit();
  }

  @Override
  public Running launch(Daemon daemon) throws IOException {
    if (daemon.needsOwnProcess()) {
      return new ProcessLauncher(Collections.emptyList()).launch(daemon);
    }
    daemon.install().requirePossibleInThisJvm();
    Configuration conf = SiteFiles.load(daemon.home());
    if (daemon instanceof Node) {
      DataNode dataNode = DataNode.instantiateDataNode(daemon.arguments(), conf);
      try {
        dataNode.runDatanodeDaemon();
      } catch (IOException | RuntimeException e) {
        dataNode.shutdown();
        throw e;
      }
      return new InJvm(dataNode::isDatanodeUp, dataNode::shutdown);
    }
    NameNode nameNode = NameNode.createNameNode(daemon.arguments(), conf);
    return new InJvm(nameNode.getNamesystem()::isRunning, nameNode::stop) {
      /** Over RPC it would look for its settings on this JVM's classpath. */
      @Override
      public void refreshNodes(DistributedFileSystem admin) throws IOException {
        nameNode.getNamesystem().getBlockManager().getDatanodeManager().refreshNodes(conf);
      }
    };
  }

  private static class InJvm implements Running {
    private final BooleanSupplier alive;
    private final Runnable stop;

    InJvm(BooleanSupplier alive, Runnable stop) {
      this.alive = alive;
      this.stop = stop;
    }

    @Override
    public boolean isAlive() {
      return alive.getAsBoolean();
    }

    @Override
    public void kill() {
      stop.run();
    }
  }
}
