package org.doubler.lab;

import java.io.IOException;
import org.apache.hadoop.hdfs.server.namenode.NameNode;

/** Hadoop's two ways back from an upgrade, for a lab with one NameNode. Both stop every daemon. */
public final class Rollback {
  private Rollback() {}

  /** To the moment of {@code dfsadmin -rollingUpgrade prepare}. */
  public static void ofRollingUpgrade(Lab lab) throws IOException {
    lab.nameNode().startNextWith("-rollingUpgrade", "rollback");
    restartAll(lab);
  }

  /** To the moment of {@code namenode -upgrade}. */
  public static void ofUpgrade(Lab lab) throws IOException {
    lab.nameNode().kill();
    lab.kill(lab.nodes());
    NameNode.doRollback(SiteFiles.load(lab.nameNode().home()), /* isConfirmationNeeded= */ false);
    restartAll(lab);
  }

  private static void restartAll(Lab lab) throws IOException {
    lab.nodes().forEach(node -> node.startNextWith("-rollback"));
    lab.restartAll();
  }
}
