package org.doubler.cli;

import java.io.IOException;
import org.doubler.shell.Selection;

/** A command on paths in HDFS. Nothing of Hadoop's is loaded until it runs. */
abstract class ClusterCommand implements Command {
  private static final String HDFS_CLIENT = "/org/apache/hadoop/hdfs/DistributedFileSystem.class";

  @Override
  public final Exit run(Arguments arguments, Terminal terminal) throws IOException {
    if (ClusterCommand.class.getResource(HDFS_CLIENT) == null) {
      String name = usage().name();
      throw new IllegalArgumentException(
          name + " needs Hadoop: run " + Usage.HADOOP_PROGRAM + " " + usage().synopsis());
    }
    try (Selection paths = Selection.of(arguments.hadoopOptions(), arguments.operands())) {
      return run(paths, arguments, terminal);
    }
  }

  abstract Exit run(Selection paths, Arguments arguments, Terminal terminal) throws IOException;
}
