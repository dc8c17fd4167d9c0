package org.doubler.lab;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;

/** Runs each daemon from its stock main class, in a JVM of its own. */
final class ProcessLauncher implements Launcher {
  private final List<String> dataNodeOptions;
  private final ClassArchive archive;

  ProcessLauncher(List<String> dataNodeOptions) throws IOException {
    this.dataNodeOptions = dataNodeOptions;
    this.archive = new ClassArchive();
  }

  @Override
  public Running launch(Daemon daemon) throws IOException {
    JavaCommand java =
        new JavaCommand(
                daemon.install().extend(Checkout.hadoopClasspath()),
                daemon.home(),
                daemon.install())
            .options(archive.jvmOptions(daemon.home()));
    return new ChildProcess(
        daemon instanceof Node
            ? java.options(dataNodeOptions).running(DataNode.class, daemon.arguments())
            : java.running(NameNode.class, daemon.arguments()),
        daemon.logFile());
  }

  @Override
  public boolean wantsToLearn() {
    return ClassArchive.isPossible() && !archive.exists();
  }

  @Override
  public void learnFrom(Node started) throws IOException {
    archive.buildFrom(started.home());
  }
}
