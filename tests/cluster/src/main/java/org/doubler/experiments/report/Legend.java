package org.doubler.experiments.report;

import java.util.LinkedHashMap;
import java.util.Map;

/** Explains the colours and marks that a chart has used, and no others. */
final class Legend {
  private static final int LINE = 19;

  /** Draws a sample, 14 px wide, around a point. */
  interface Sample {
    void draw(Svg svg, double x, double y);
  }

  private final Map<String, Sample> colours = new LinkedHashMap<>();
  private final Map<String, Sample> marks = new LinkedHashMap<>();

  void colour(String label, String colour) {
    colours.put(label, (svg, x, y) -> svg.box(x - 7, y - 5, 14, 10, colour));
  }

  void mark(String label, Sample sample) {
    marks.put(label, sample);
  }

  void bottleneck(Bottleneck bottleneck) {
    Sample point = (svg, x, y) -> svg.point(x, y, bottleneck, Colours.INK);
    if (bottleneck == Bottleneck.PROCESSORS) {
      mark("The processors set the limit, not the link", point);
    } else if (bottleneck == Bottleneck.NEITHER) {
      mark("Neither link nor processors were full", point);
    }
  }

  /** Returns where it ends. */
  double draw(Svg svg, double top) {
    return draw(svg, draw(svg, top, colours), marks);
  }

  private static double draw(Svg svg, double top, Map<String, Sample> entries) {
    double x = Svg.WIDTH;
    double y = top;
    for (Map.Entry<String, Sample> entry : entries.entrySet()) {
      // Prose is narrower than names in capitals and digits.
      double width = 52 + entry.getKey().length() * 5.2;
      if (x + width > Svg.WIDTH) {
        x = Svg.MARGIN;
        y += LINE;
      }
      entry.getValue().draw(svg, x + 7, y);
      svg.text(x + 20, y, "", entry.getKey());
      x += width;
    }
    return y;
  }
}
