package org.doubler.cli;

import java.util.Locale;
import org.doubler.engine.Mttdl;
import org.doubler.engine.Rates;

/** Prints a code's mean time to data loss. */
final class MttdlCommand implements Command {
  private static final Option TRAFFIC =
      Option.valued(
          "traffic", "BLOCKS", null, "Cross-rack blocks of one repair, in place of the code's.");

  @Override
  public Usage usage() {
    return new Usage("mttdl", "Estimate a code's mean time to data loss.")
        .withDetails(
            "This is the Markov model of the DoubleR paper, for n nodes in r racks.",
            "The paper's flat rows are MSR(9,6,9), and its hierarchical rows DRC(9,6,3).")
        .withOperands("CODE")
        .withOptions(RateOptions.all())
        .withOptions(Option.REPAIR, TRAFFIC, Option.JSON)
        .withExample("'DRC(9,6,3)' --mttf-years 4 --gbps 1 --outage-rate 0.005")
        .withExample("'RS(9,6,9)' --traffic 8/3 --node-size 20T");
  }

  @Override
  public Exit run(Arguments arguments, Terminal terminal) {
    arguments.requireNotBoth(TRAFFIC, Option.REPAIR);
    String code = arguments.operand(0);
    Rates rates = RateOptions.read(arguments);
    Mttdl mttdl =
        arguments.has(TRAFFIC)
            ? Mttdl.withTraffic(code, arguments.get(TRAFFIC, Values::number), rates)
            : Mttdl.of(code, arguments.get(Option.REPAIR, Values::method), rates);
    terminal.print(arguments.has(Option.JSON) ? json(mttdl, rates) : text(mttdl, rates));
    return Exit.SUCCESS;
  }

  private static Json json(Mttdl mttdl, Rates rates) {
    Json json =
        new Json()
            .with("code", mttdl.code())
            .with("years", mttdl.years())
            .with("cross_rack_blocks", mttdl.crossRackBlocks())
            .with("traffic_source", mttdl.source().name().toLowerCase(Locale.ROOT));
    return RateOptions.addTo(json, rates);
  }

  private static String text(Mttdl mttdl, Rates rates) {
    return (mttdl.code() + ": " + Figures.scientific(mttdl.years()) + " years to data loss\n")
        + ("For " + RateOptions.describe(rates) + ".\n")
        + ("A repair sends "
            + Figures.counted(mttdl.crossRackBlocks(), "block")
            + " across racks, ")
        + origin(mttdl.source());
  }

  private static String origin(Mttdl.Source source) {
    switch (source) {
      case PLANS:
        return "by the code's plans.";
      case FORMULA:
        return "by formula: DoubleR has no construction for this code.";
      default:
        return "as given.";
    }
  }
}
