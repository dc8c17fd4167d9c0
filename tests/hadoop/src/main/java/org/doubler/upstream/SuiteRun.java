package org.doubler.upstream;

import java.io.PrintStream;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs one suite, or some of its tests. It needs a JVM to itself, as in Hadoop's own build. */
public final class SuiteRun {
  private static final List<String> SITE_FILES =
      Arrays.asList("core-site.xml", "hdfs-site.xml", "client-site.xml");

  private final Selection selection;
  private final boolean installed;
  private final PrintStream console;
  private final Witness witness = new Witness();

  private SuiteRun(Selection selection, boolean installed, PrintStream console) {
    this.selection = selection;
    this.installed = installed;
    this.console = console;
  }

  /** Takes a selection, and whether to install DoubleR. The log goes to standard error. */
  public static void main(String[] arguments) {
    PrintStream console = System.out;
    System.setOut(System.err);
    boolean passed = false;
    try {
      Selection selection = new Selection(arguments[0]);
      passed = new SuiteRun(selection, Boolean.parseBoolean(arguments[1]), console).run();
    } catch (RuntimeException | LinkageError e) {
      e.printStackTrace(console);
    }
    // Some tests leave their cluster running.
    Runtime.getRuntime().halt(passed ? 0 : 1);
  }

  private boolean run() {
    if (installed) {
      // Hadoop's defaults come first, or they would override ours.
      HdfsConfiguration.init();
      SITE_FILES.forEach(file -> Configuration.addDefaultResource("hadoop-conf/" + file));
    }
    witness.watch();
    Scorer scorer = new Scorer(console, witness);
    PostDiscoveryFilter filter = test -> FilterResult.includedIf(isToRun(test));
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectClass(selection.suite.className))
                .filters(filter)
                .build(),
            scorer);
    console.printf(Locale.ROOT, "  %d passed, %d failed%n", scorer.passed, scorer.failed);
    boolean wasInPlay = !installed || wasInPlay();
    return wasInPlay && scorer.failed == 0 && scorer.passed > 0;
  }

  private boolean isToRun(TestDescriptor test) {
    Optional<Method> method =
        test.getSource()
            .filter(MethodSource.class::isInstance)
            .map(source -> ((MethodSource) source).getJavaMethod());
    if (!method.isPresent()) {
      return true;
    }
    if (!selection.methods.isEmpty()) {
      return selection.methods.contains(method.get().getName());
    }
    Optional<String> reason = method.filter(any -> installed).flatMap(Exclusions::reasonFor);
    reason.ifPresent(why -> console.println("  left out  " + method.get().getName() + ": " + why));
    return !reason.isPresent();
  }

  /** Single tests need not reach all that their suite does. */
  private boolean wasInPlay() {
    Set<Proof> needed =
        selection.methods.isEmpty() ? selection.suite.proofs : EnumSet.of(Proof.AGENTS);
    StringJoiner counts = new StringJoiner(", ", "  ", "");
    boolean proved = witness.otherCoders() == 0;
    for (Proof proof : Proof.values()) {
      counts.add(witness.count(proof) + " " + proof.label);
      proved &= witness.count(proof) > 0 || !needed.contains(proof);
    }
    counts.add(witness.fallbacks() + " repairs handed back");
    counts.add(witness.otherCoders() + " coders made by Hadoop");
    console.println(counts);
    if (!proved) {
      console.println(
          "  FAILED    DoubleR was not in play. Expected its coders alone, and " + needed);
    }
    return proved;
  }
}
