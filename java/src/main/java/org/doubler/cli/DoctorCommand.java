package org.doubler.cli;

import static java.util.stream.Collectors.toList;
import static org.doubler.cli.Terminal.printable;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.doubler.shell.Lookout;
import org.doubler.status.Diagnosis;
import org.doubler.status.Diagnosis.Level;
import org.doubler.status.Doctor;
import org.doubler.status.Evidence;
import org.doubler.status.NodeStatus;
import org.doubler.status.StatusTree;

/** {@code doctor}. */
final class DoctorCommand extends LookingCommand {
  private static final int PLACES_SHOWN = 5;

  private final Usage usage =
      new Usage("doctor", "Check a cluster's install, and say what to do about each finding.")
          .onWholeClusters()
          .withDetails(
              "It needs the superuser, calls every DataNode's port, and changes nothing.",
              "It exits with 4 if it finds a problem, and with 0 if it has only advice.")
          .withOptions(ProgressLine.QUIET, Option.JSON)
          .withExample("hdfs://ns1");

  @Override
  public Usage usage() {
    return usage;
  }

  @Override
  Result look(Lookout lookout, Consumer<String> outage) throws IOException {
    return new Findings(lookout.examine(outage));
  }

  private static final class Findings implements Result {
    private final Evidence evidence;
    private final List<Diagnosis> found;

    Findings(Evidence evidence) {
      this.evidence = evidence;
      found = Doctor.examine(evidence);
    }

    private long count(Level level) {
      return found.stream().filter(each -> each.level == level).count();
    }

    @Override
    public Exit exit() {
      return count(Level.PROBLEM) > 0 ? Exit.DAMAGED : Exit.SUCCESS;
    }

    @Override
    public String text(String uri) {
      List<String> lines = new ArrayList<>();
      for (Diagnosis each : found) {
        boolean isOk = each.level == Level.OK;
        String level = each.level == Level.PROBLEM ? "PROBLEM" : StatusTree.word(each.level);

        lines.add(line(level, each.check.id(), each.text));
        if (!isOk && !each.where.isEmpty()) {
          lines.add(line("", "  where", places(each.where)));
        }
        if (!isOk) {
          lines.add(line("", "  to do", each.remedy));
        }
      }
      lines.add("");
      lines.add(
          (uri + ": " + Figures.counted(count(Level.PROBLEM), "problem") + ", and ")
              + (Figures.counted(count(Level.ADVICE), "piece") + " of advice."));
      return String.join("\n", lines);
    }

    private static String line(String level, String label, String text) {
      return String.format(Locale.ROOT, "%-8s %-14s %s", level, label, printable(text));
    }

    private static String places(List<String> where) {
      int more = where.size() - PLACES_SHOWN;
      return String.join(", ", where.subList(0, Math.min(where.size(), PLACES_SHOWN)))
          + (more > 0 ? " and " + more + " more, which --json lists" : "");
    }

    @Override
    public Map<String, Object> tree() {
      Map<String, Object> tree = new LinkedHashMap<>();
      tree.put("problems", count(Level.PROBLEM));
      tree.put("advice", count(Level.ADVICE));
      tree.put("findings", found.stream().map(Findings::json).collect(toList()));
      tree.put("nodes", evidence.cluster.nodes.stream().map(this::tree).collect(toList()));
      return tree;
    }

    private Map<String, Object> tree(NodeStatus node) {
      Map<String, Object> tree = StatusTree.of(node);
      tree.put(
          "port",
          StatusTree.word(evidence.ports.getOrDefault(node.address, Evidence.Reach.NOT_TRIED)));
      return tree;
    }

    private static Json json(Diagnosis each) {
      return new Json()
          .with("level", StatusTree.word(each.level))
          .with("check", each.check.id())
          .with("text", each.text)
          .with("where", each.where)
          .with("remedy", each.remedy);
    }
  }
}
