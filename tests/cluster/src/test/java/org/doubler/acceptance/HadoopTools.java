package org.doubler.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.tools.DFSck;
import org.apache.hadoop.hdfs.tools.DebugAdmin;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;

/** Stock Hadoop's own judges, run without DoubleR's coder. */
final class HadoopTools {
  private HadoopTools() {}

  /** {@code hdfs debug verifyEC}: whether the parity is what Hadoop's coder makes of the data. */
  static boolean verifyEc(Lab lab, String file) throws Exception {
    return new DebugAdmin(stock(lab)).run(new String[] {"verifyEC", "-file", file}) == 0;
  }

  /** What {@code hdfs fsck /} prints. It must find the file system healthy. */
  static String fsck(Lab lab) throws Exception {
    ByteArrayOutputStream report = new ByteArrayOutputStream();
    DFSck fsck = new DFSck(stock(lab), new PrintStream(report, true, "UTF-8"));
    int status = fsck.run(new String[] {"/"});
    assertEquals(0, status, report.toString("UTF-8"));
    return report.toString("UTF-8");
  }

  private static Configuration stock(Lab lab) throws Exception {
    return lab.client().install(Install.ABSENT).configuration();
  }
}
