package org.doubler.cli;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A command on whole file systems, and by default on {@code fs.defaultFS}. */
abstract class NamespaceCommand extends ClusterCommand {
  @Override
  final List<String> patterns(Arguments arguments) {
    List<String> roots = new ArrayList<>();
    for (String operand : arguments.operands()) {
      if (!operand.matches("/|[a-z]+://[^/]+/?")) {
        throw new IllegalArgumentException(
            usage().name()
                + " acts on a whole HDFS, such as hdfs://ns1, but \""
                + operand
                + "\" is none");
      }
      roots.add(operand.endsWith("/") ? operand : operand + "/");
    }
    return roots.isEmpty() ? Collections.singletonList("/") : roots;
  }
}
