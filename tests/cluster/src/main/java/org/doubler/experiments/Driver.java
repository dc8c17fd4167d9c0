package org.doubler.experiments;

import java.io.IOException;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import org.doubler.experiments.plan.Agenda;
import org.doubler.experiments.plan.Form;
import org.doubler.experiments.plan.Job;
import org.doubler.experiments.plan.Plan;
import org.doubler.experiments.plan.Stage;
import org.doubler.experiments.record.Run;
import org.doubler.experiments.site.Site;
import org.doubler.experiments.trial.Runner;

/**
 * The Java half of scripts/experiments. Its arguments are {@code list} or a stage's name, the
 * folder of results, the form, and any names of experiments and stages to keep to.
 *
 * <p>{@code list} prints each stage that has work left, with the arguments for its cluster and tabs
 * between. A name runs that stage, on {@code rack0-client} of its cluster.
 */
public final class Driver {
  private Driver() {}

  public static void main(String[] arguments) {
    try {
      Form form = Form.named(arguments[2]);
      Notebook notebook = new Notebook(Paths.get(arguments[1]), form);
      List<String> only = Arrays.asList(arguments).subList(3, arguments.length);
      for (Stage stage : Agenda.of(Plan.of(form), only, notebook.runs())) {
        if (arguments[0].equals("list")) {
          System.out.println(stage.name + "\t" + String.join("\t", stage.clusterArguments()));
        } else if (arguments[0].equals(stage.name)) {
          run(stage, form, notebook);
        }
      }
    } catch (IOException | RuntimeException e) {
      if (arguments[0].equals("list")) {
        System.err.println(e.getMessage());
      } else {
        // Hadoop's client fills the error stream, so that goes to a file.
        System.out.println("Failed: " + e);
        e.printStackTrace(System.err);
      }
      System.exit(1);
    }
    // Hadoop's client leaves threads that would linger for a minute.
    System.exit(0);
  }

  private static void run(Stage stage, Form form, Notebook notebook) throws IOException {
    Site site = new Site(stage.hasDoubleR);
    Facts.noteMachine(site, notebook);
    Runner runner =
        new Runner(
            site,
            form,
            new Runner.Recorder() {
              @Override
              public void measured(Run run) {
                System.out.println(RunLine.of(run));
              }

              @Override
              public void add(Run run) throws IOException {
                notebook.add(run);
              }
            });
    for (Job job : stage.jobs) {
      runner.run(job);
      if (!stage.hasDoubleR && job == stage.jobs.get(0)) {
        Facts.noteStockCoder(site, notebook);
      }
    }
  }
}
