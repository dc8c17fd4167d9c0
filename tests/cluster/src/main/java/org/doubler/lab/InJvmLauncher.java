package org.doubler.lab;

import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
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
    daemon.install().requirePossibleInThisJvm();
    Configuration conf = SiteFiles.load(daemon.home());
    if (daemon instanceof Node) {
      DataNode dataNode = DataNode.instantiateDataNode(null, conf);
      try {
        dataNode.runDatanodeDaemon();
      } catch (IOException | RuntimeException e) {
        dataNode.shutdown();
        throw e;
      }
      return running(dataNode::isDatanodeUp, dataNode::shutdown);
    }
    NameNode nameNode = NameNode.createNameNode(new String[0], conf);
    return running(nameNode.getNamesystem()::isRunning, nameNode::stop);
  }

  private static Running running(BooleanSupplier alive, Runnable stop) {
    return new Running() {
      @Override
      public boolean isAlive() {
        return alive.getAsBoolean();
      }

      @Override
      public void kill() {
        stop.run();
      }
    };
  }
}
