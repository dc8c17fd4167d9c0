package org.doubler.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.doubler.engine.Choice;
import org.doubler.engine.Choice.Layout;
import org.doubler.engine.Needs;
import org.doubler.engine.Rates;

/** The output of {@code codes}. */
final class SurveyReport {
  private static final int MOST_RACKS_SPELLED_OUT = 4;

  private final Needs needs;
  private final Rates rates;
  private final List<Choice> choices;

  SurveyReport(Needs needs, Rates rates, List<Choice> choices) {
    this.needs = needs;
    this.rates = rates;
    this.choices = choices;
  }

  /** Scripts rely on {@code recommended} being a Hadoop policy, and on the two constant fields. */
  Json json() {
    Json json =
        new Json()
            .with("racks", needs.racks())
            .with("nodes", needs.nodes())
            .with("failures", needs.failures())
            .with("rack_failures", needs.rackFailures())
            .with("max_storage", needs.maxStorage());
    return RateOptions.addTo(json, rates)
        .with("codes", choices.stream().map(SurveyReport::json).collect(toList()))
        .with("recommended", bestStriped().map(SurveyReport::jsonWithSetup).orElse(null))
        .with("recommended_raid", best().layout() == Layout.RAID ? jsonWithSetup(best()) : null)
        .with("best_unavailable", null);
  }

  private static Json json(Choice choice) {
    ClusterSetup setup = new ClusterSetup(choice);
    return new Json()
        .with("code", choice.code().orElse(null))
        .with("policy", setup.policy().orElse(null))
        .with("layout", choice.layout().name().toLowerCase(Locale.ROOT))
        .with("runs_on_cluster", true)
        .with("blocks_by_rack", choice.blocksByRack())
        .with("storage", choice.storage())
        .with("cross_rack_blocks", choice.crossRackBlocks())
        .with("in_rack_blocks", choice.inRackBlocks())
        .with("disk_blocks", choice.diskBlocks())
        .with("failures", choice.parityBlocks())
        .with("rack_failures", choice.rackFailures())
        .with("spare_nodes", choice.hasSpareNodes())
        .with("mttdl_years", choice.mttdlYears());
  }

  private static Json jsonWithSetup(Choice choice) {
    return new ClusterSetup(choice).addTo(json(choice));
  }

  /** A user who named a code is not told that it won a contest. */
  String text(boolean wasContest) {
    List<String> paragraphs = new ArrayList<>();
    paragraphs.add(
        ("For " + needs.nodes() + " nodes in " + needs.racks() + " racks, of which ")
            + (Figures.counted(needs.failures(), "node") + " or ")
            + (Figures.counted(needs.rackFailures(), "rack") + " may fail:"));
    paragraphs.add(table().toString());
    paragraphs.add(legend());
    paragraphs.add(advice(best(), wasContest));
    if (wasContest && best().layout() == Layout.RAID) {
      paragraphs.add(bestStriped().map(SurveyReport::runnerUp).orElse("No Hadoop policy fits."));
    }
    return String.join("\n\n", paragraphs);
  }

  private Table table() {
    Table table = new Table("lllrrrrrrr");
    table.row("Hadoop", "", "Blocks", "", "Across", "Within", "Disk", "Nodes", "Racks", "MTTDL");
    table.row(
        "policy", "Code", "by rack", "Storage", "racks", "racks", "reads", "lost", "lost", "years");
    Choice best = best();
    for (Choice choice : choices) {
      table.row(
          label(choice) + (best == choice ? " *" : ""),
          choice.code().orElse("-"),
          spread(choice),
          String.format(Locale.ROOT, "%.2fx", choice.storage()),
          Figures.rounded(choice.crossRackBlocks()),
          Figures.rounded(choice.inRackBlocks()),
          Figures.rounded(choice.diskBlocks()),
          Integer.toString(choice.parityBlocks()),
          Integer.toString(choice.rackFailures()),
          Figures.scientific(choice.mttdlYears()));
    }
    return table;
  }

  private String legend() {
    boolean showsRaid = choices.stream().anyMatch(choice -> choice.layout() == Layout.RAID);
    return "Traffic and reads are blocks for each block repaired. Lost: how many may fail at once.\n"
        + ("MTTDL is for " + RateOptions.describe(rates) + ".")
        + (showsRaid ? "\nA code with no Hadoop policy runs in the RAID layout." : "");
  }

  private String advice(Choice choice, boolean wasContest) {
    ClusterSetup setup = new ClusterSetup(choice);
    List<String> lines = new ArrayList<>();
    String what =
        setup.policy().orElseGet(() -> choice.code().get())
            + ", with blocks by rack "
            + spread(choice);
    lines.add((wasContest ? "* Recommended: " : "* To use ") + what);
    if (wasContest) {
      lines.add(reason(choice));
      if (choice.layout() != Layout.RAID) {
        lines.add("No DRC or MSR code would do better by that rule.");
      }
    }
    if (choice.layout() == Layout.RAID) {
      lines.add("It runs in the RAID layout. Read that layout's limits in docs/raid.md first.");
    }
    if (choice.layout() == Layout.GROUPED) {
      lines.add("Grouped, it outlives fewer racks than it might if spread over all of them.");
    }
    if (!choice.hasSpareNodes()) {
      lines.add("It fills a rack's nodes, so a repair there must wait for a node or go elsewhere.");
    }
    return String.join("\n", lines) + "\n\n" + setup.text();
  }

  private String reason(Choice choice) {
    String limit = Figures.exact(needs.maxStorage()) + "x";
    return choice.storage() <= needs.maxStorage()
        ? "Of the codes that store at most " + limit + ", it sends least across racks."
        : "No code stores " + limit + " or less here, and this one stores least.";
  }

  private static String runnerUp(Choice choice) {
    String policy = new ClusterSetup(choice).policy().get();
    return ("Of Hadoop's own policies, " + label(choice) + " does best.")
        + (" For its settings, add " + policy + " to this command.");
  }

  /**
   * The survey marks a RAID code only if that beats all of Hadoop's policies, and lists it last.
   */
  private Choice best() {
    return choices.stream().filter(Choice::isRecommended).reduce((first, last) -> last).get();
  }

  private Optional<Choice> bestStriped() {
    return choices.stream()
        .filter(choice -> choice.isRecommended() && choice.layout() != Layout.RAID)
        .findFirst();
  }

  /** Such as {@code 4+4+3+3}, or {@code 1-2 x 8 racks}. */
  private static String spread(Choice choice) {
    int[] shares = choice.blocksByRack();
    if (shares.length <= MOST_RACKS_SPELLED_OUT) {
      return Arrays.stream(shares).mapToObj(Integer::toString).collect(joining("+"));
    }
    int least = shares[shares.length - 1];
    return least + (least == shares[0] ? "" : "-" + shares[0]) + " x " + shares.length + " racks";
  }

  private static String label(Choice choice) {
    String policy = new ClusterSetup(choice).policy().orElse("none");
    return policy + (choice.layout() == Layout.GROUPED ? " grouped" : "");
  }
}
