package org.doubler.experiments.report;

/** What a bar's colour stands for. */
enum Series {
  STOCK("Stock Hadoop", Colours.ORANGE),
  RS_DIRECT("RS, direct", Colours.ORANGE),
  RS_SUMS("RS, partial sums", Colours.SKY),
  MSR("MSR", Colours.PURPLE),
  DRC("DRC", Colours.BLUE),
  DOUBLER("DoubleR", Colours.BLUE),
  BASELINE("Direct repair", Colours.ORANGE),
  LAYERED("Layered repair", Colours.BLUE),
  PAPER("The paper", Colours.GREY),
  OTHER("Other", Colours.GREY);

  final String label;
  final String colour;

  Series(String label, String colour) {
    this.label = label;
    this.colour = colour;
  }
}
