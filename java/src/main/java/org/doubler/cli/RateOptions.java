package org.doubler.cli;

import org.doubler.engine.Rates;

/** The options of the reliability model. The defaults are the paper's. */
final class RateOptions {
  private static final Option MTTF =
      Option.valued("mttf-years", "Y", "4", "A node's mean time to failure.");
  private static final Option GBPS =
      Option.valued("gbps", "G", "1", "Bandwidth across racks for repair, in Gb/s.");
  private static final Option OUTAGE =
      Option.valued("outage-rate", "R", "0.005", "Share of nodes lost in a yearly power outage.");
  private static final Option NODE_SIZE =
      Option.valued("node-size", "SIZE", "1T", "What one node stores.");

  private RateOptions() {}

  static Option[] all() {
    return new Option[] {MTTF, GBPS, OUTAGE, NODE_SIZE};
  }

  /** Those that say how often nodes are lost. The others then keep their defaults. */
  static Option[] ofFailures() {
    return new Option[] {MTTF, OUTAGE};
  }

  static Rates read(Arguments arguments) {
    return new Rates(
        arguments.get(MTTF, Values::number),
        arguments.get(OUTAGE, Values::number),
        arguments.get(GBPS, Values::number),
        arguments.get(NODE_SIZE, Values::size));
  }

  static Json addTo(Json json, Rates rates) {
    return json.with("mttf_years", rates.mttfYears())
        .with("gbps", rates.gbps())
        .with("outage_rate", rates.outageRate())
        .with("node_bytes", rates.nodeBytes());
  }

  static String describe(Rates rates) {
    return ("nodes of " + Figures.bytes(rates.nodeBytes()))
        + (" that last " + Figures.exact(rates.mttfYears()) + " years, ")
        + (Figures.exact(rates.gbps()) + " Gb/s across racks, ")
        + ("outage rate " + Figures.exact(rates.outageRate()));
  }
}
