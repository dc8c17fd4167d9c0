package org.doubler.experiments.report;

/** The hues are Okabe and Ito's, which colour-blind readers can tell apart. */
final class Colours {
  static final String BLUE = "#0072b2";
  static final String ORANGE = "#e69f00";
  static final String SKY = "#56b4e9";
  static final String PURPLE = "#cc79a7";
  static final String GREEN = "#009e73";
  static final String RED = "#d55e00";
  static final String GREY = "#aaa";
  static final String INK = "#222";

  private Colours() {}
}
