package org.doubler.demo;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.util.VersionInfo;
import org.doubler.lab.Install;
import org.doubler.lab.Workspace;
import org.slf4j.LoggerFactory;

/**
 * {@code make demo}: the same files lose a node in each layout, with and without layered repair.
 */
public final class Demo {
  private static final String POLICY = "RS-6-3-1024k";
  private static final String DEFAULT_CODE = "DRC(9,6,3)";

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
    List<Contender> contenders = contenders();
    List<Outcome> outcomes = new ArrayList<>();
    try (Workspace scratch = new Workspace()) {
      progress.say("\nHadoop " + VersionInfo.getVersion() + ", on loopback");
      Sample sample = sample(scratch);
      sample.notes.forEach(progress::say);
      for (Contender contender : contenders) {
        Trial.run(contender, sample, progress).ifPresent(outcomes::add);
      }
    }
    if (outcomes.isEmpty()) {
      throw new DemoFailure("Nothing was encoded. Give it more DATA, or leave DATA out.");
    }
    Report.of(outcomes).forEach(progress::say);
  }

  private static List<Contender> contenders() {
    List<Contender> contenders = new ArrayList<>();
    String code = System.getProperty("demo.code", "");
    // Hadoop's own layout has no other code to show.
    if (code.isEmpty()) {
      contenders.add(new Striped(POLICY, Install.ABSENT));
      contenders.add(new Striped(POLICY, Install.FULL));
    }
    Raided chosen = Raided.of(code.isEmpty() ? DEFAULT_CODE : code);
    contenders.add(chosen.baseline());
    contenders.add(chosen);
    return contenders;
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
