package org.doubler.engine;

import java.util.List;
import org.doubler.model.Fields;

/** The codes that fit a cluster. Each method throws IllegalArgumentException if none does. */
public final class Survey {
  private Survey() {}

  /** Hadoop's built-in policies, and the best trades of storage for traffic in each layout. */
  public static List<Choice> shortlist(Needs needs, Rates rates) {
    return ask(needs, rates, "short");
  }

  public static List<Choice> all(Needs needs, Rates rates) {
    return ask(needs, rates, "all");
  }

  /** One code, or one policy such as RS-6-3 both spread and grouped, whatever its size. */
  public static List<Choice> only(String name, Needs needs, Rates rates) {
    return ask(needs, rates, name);
  }

  private static List<Choice> ask(Needs needs, Rates rates, String listing) {
    Library.require();
    byte[] answer = Native.survey(needs.numbers(), needs.maxStorage(), rates.numbers(), listing);
    return Native.read(answer, in -> Fields.readList(in, Choice::new));
  }
}
