package org.doubler.cli;

import java.io.IOException;
import java.util.List;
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
    try (Selection paths = Selection.of(arguments.hadoopOptions(), patterns(arguments))) {
      return run(paths, arguments, terminal);
    }
  }

  List<String> patterns(Arguments arguments) {
    return arguments.operands();
  }

  abstract Exit run(Selection paths, Arguments arguments, Terminal terminal) throws IOException;
}
