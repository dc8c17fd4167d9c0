package org.doubler.chaos;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest.Action;
import org.doubler.lab.Lab;

/** What must hold once the faults have ended, and the cluster has had time. */
final class FinalState {
  private static final Set<FileReport.State> AT_REST =
      EnumSet.of(FileReport.State.ENCODED, FileReport.State.REPLICATED, FileReport.State.STRIPED);

  private FinalState() {}

  static void await(Lab lab, Model model, Tally tally) throws IOException {
    awaitRest(lab, model);
    int lopsided = new Survey(lab, model).lopsidedGroups().size();
    tally.add(Tally.Section.CAMPAIGN, "block groups placed only on a recheck", lopsided);
    if (lopsided > 0) {
      // Hadoop does not look at a group again when nodes return to a rack that had no room for it.
      // A new NameNode does. It would also forget stuck work, so that has been ruled out first.
      lab.restartNameNode();
      Finding.unlessClear(
          Finding.Kind.STUCK,
          "every group to survive the loss of a rack",
          () ->
              new Survey(lab, model)
                  .lopsidedGroups().stream()
                      .findFirst()
                      .map(group -> "a rack has too much of " + group));
      awaitRest(lab, model);
    }
  }

  private static void awaitRest(Lab lab, Model model) {
    Finding.unlessClear(
        Finding.Kind.STUCK,
        "everything to be whole, well placed and at rest",
        () -> {
          Survey survey = new Survey(lab, model);
          Optional<String> found =
              Survey.first(survey.weakness(), survey.exposure(), survey.untidiness());
          return found.isPresent() ? found : Survey.first(unrest(lab, model), transfers());
        });
    Finding.unlessClear(
        Finding.Kind.STUCK,
        "the NameNode's queues to empty",
        () -> {
          lab.raid().awaitSettled();
          return Optional.empty();
        });
    Finding.unlessClear(
        Finding.Kind.STUCK,
        "every stripe to verify",
        () ->
            objection(
                lab,
                model,
                Action.VERIFY,
                report -> report.progress() == FileReport.Progress.FAILED));
  }

  private static Optional<String> unrest(Lab lab, Model model) throws IOException {
    return objection(lab, model, Action.INSPECT, report -> !AT_REST.contains(report.state()));
  }

  private static Optional<String> objection(
      Lab lab, Model model, Action action, Predicate<FileReport> isBad) throws IOException {
    String[] paths = model.files().stream().map(file -> file.path).toArray(String[]::new);
    List<FileReport> reports = lab.client().command(action, paths);
    return IntStream.range(0, paths.length)
        .filter(at -> isBad.test(reports.get(at)))
        .mapToObj(
            at -> paths[at] + " is " + reports.get(at).state() + ": " + reports.get(at).reason())
        .findFirst();
  }

  /** A count that has drifted up starves its node of repairs, and one below zero floods it. */
  private static Optional<String> transfers() throws IOException {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    try {
      Set<ObjectName> nodes = beans.queryNames(new ObjectName("Hadoop:name=DataNodeInfo*,*"), null);
      for (ObjectName node : nodes) {
        Object count = beans.getAttribute(node, "XmitsInProgress");
        if (!count.equals(0)) {
          return Optional.of(node + " counts " + count + " transfers");
        }
      }
      return nodes.size() < Round.RACKS * Round.NODES_IN_RACK
          ? Optional.of("only " + nodes.size() + " nodes show their transfers")
          : Optional.empty();
    } catch (JMException e) {
      throw new IOException(e);
    }
  }
}
