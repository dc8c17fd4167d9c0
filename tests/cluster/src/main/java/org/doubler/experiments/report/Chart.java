package org.doubler.experiments.report;

/** A figure: a title, a line that says how to read it, the plot, and its legend. */
abstract class Chart {
  final Legend legend = new Legend();
  private final String title;
  private final String caption;

  Chart(String title, String caption) {
    this.title = title;
    this.caption = caption;
  }

  abstract boolean isEmpty();

  /** Draws below {@code top}, adds what it used to the legend, and returns where it ends. */
  abstract double plot(Svg svg, double top);

  final String svg() {
    Svg svg = new Svg();
    svg.text(Svg.MARGIN, 26, "title", title);
    svg.text(Svg.MARGIN, 47, "soft", caption);
    legend.mark(
        "Least to greatest repeat",
        (page, x, y) -> page.stroke(Svg.path("M%s %sv6m0-3h12m0-3v6", x - 6, y - 3), "ink"));
    return svg.document(title, legend.draw(svg, plot(svg, 64) + 8) + Svg.MARGIN + 4);
  }
}
