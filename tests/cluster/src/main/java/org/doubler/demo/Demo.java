package org.doubler.demo;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.util.VersionInfo;
import org.doubler.lab.Install;
import org.doubler.lab.Workspace;
import org.slf4j.LoggerFactory;

/** {@code make demo}: the same files lose a node with and without DoubleR. */
public final class Demo {
  private static final String POLICY = "RS-6-3-1024k";

  private Demo() {}

  /** {@code scripts/demo} passes the choices as system properties. */
  public static void main(String[] unused) {
    Progress progress = new Progress(System.out, Boolean.getBoolean("demo.terminal"));
    int status = 1;
    try {
      run(progress);
      status = 0;
    } catch (DemoFailure e) {
      progress.say("\nThe demo failed. " + e.getMessage());
    } catch (IOException | RuntimeException e) {
      LoggerFactory.getLogger("demo").error("The demo failed", e);
      progress.say("\nThe demo failed: " + e + "\nIts log is " + System.getProperty("demo.log"));
    }
    // Stopped daemons leave threads behind.
    System.exit(status);
  }

  private static void run(Progress progress) throws IOException {
    List<Contender> contenders =
        Arrays.asList(new Striped(POLICY, Install.ABSENT), new Striped(POLICY, Install.FULL));
    List<Outcome> outcomes = new ArrayList<>();
    try (Workspace scratch = new Workspace()) {
      progress.say("\nHadoop " + VersionInfo.getVersion() + " with " + POLICY + ", on loopback");
      Sample sample = sample(scratch);
      sample.notes.forEach(progress::say);
      for (Contender contender : contenders) {
        outcomes.add(Trial.run(contender, sample, progress));
      }
    }
    Report.of(outcomes).forEach(progress::say);
  }

  private static Sample sample(Workspace scratch) throws IOException {
    String data = System.getProperty("demo.data", "");
    Sample.Limits limits =
        Boolean.getBoolean("demo.all") ? Sample.Limits.NONE : Sample.Limits.QUICK;
    return data.isEmpty()
        ? Sample.generate(scratch.folder())
        : Sample.copyFrom(data, limits, scratch.folder());
  }
}
