package org.doubler.experiments.report;

import static org.doubler.experiments.report.Svg.path;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongFunction;

/** Panels of lines over a logarithmic axis, one below another. */
final class LineChart extends Chart {
  private static final String[] COLOURS = {
    Colours.BLUE, Colours.ORANGE, Colours.GREEN, Colours.PURPLE, Colours.SKY, Colours.RED
  };
  private static final int LEFT = 56;
  private static final int RIGHT = Svg.WIDTH - Svg.MARGIN;
  private static final int INSET = 28;
  private static final int HEIGHT = 190;
  private static final int TICK_WIDTH = 50;

  private final List<Panel> panels = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final String unit;

  LineChart(String title, String caption, String unit) {
    super(title, caption);
    this.unit = unit;
  }

  /** A panel that gets no point is left out. */
  Panel panel(String heading, String remark, LongFunction<String> tickLabel) {
    Panel panel = new Panel(heading, remark, tickLabel);
    panels.add(panel);
    return panel;
  }

  @Override
  boolean isEmpty() {
    return names.isEmpty();
  }

  @Override
  double plot(Svg svg, double top) {
    double y = top;
    for (Panel panel : panels) {
      if (!panel.lines.isEmpty()) {
        panel.draw(svg, y + 36);
        y += HEIGHT + 82;
      }
    }
    return y - 10;
  }

  /** Each point is given as a {@link Bar}, whose series is not used. */
  final class Panel {
    private final String heading;
    private final String remark;
    private final LongFunction<String> tickLabel;
    private final Map<String, SortedMap<Long, Bar>> lines = new LinkedHashMap<>();
    private final NavigableSet<Long> sizes = new TreeSet<>();
    private double reach;
    private Axis axis;
    private double bottom;

    private Panel(String heading, String remark, LongFunction<String> tickLabel) {
      this.heading = heading;
      this.remark = remark;
      this.tickLabel = tickLabel;
    }

    void add(String name, long size, Bar point) {
      if (point.value.measured()) {
        lines.computeIfAbsent(name, unused -> new TreeMap<>()).put(size, point);
        sizes.add(size);
        reach = Math.max(reach, point.reach());
        if (!names.contains(name)) {
          names.add(name);
        }
      }
    }

    private void draw(Svg svg, double top) {
      axis = new Axis(0, reach, 8);
      bottom = top + HEIGHT;
      svg.text(Svg.MARGIN, top - 18, "soft", unit);
      svg.text(RIGHT, top - 18, "end soft", remark);
      svg.text((LEFT + RIGHT) / 2.0, bottom + 31, "mid bold", heading);
      for (double tick : axis.ticks()) {
        svg.stroke(path("M%s %sH%s", LEFT, y(tick), RIGHT), "grid");
        svg.text(LEFT - 6, y(tick), "end soft", Numbers.round(tick));
      }
      double free = 0;
      for (long size : sizes) {
        if (x(size) >= free) {
          svg.stroke(path("M%s %sV%s", x(size), top, bottom + 4), "grid");
          svg.text(x(size), bottom + 13, "mid soft", tickLabel.apply(size));
          free = x(size) + TICK_WIDTH;
        }
      }
      lines.values().stream()
          .flatMap(line -> line.values().stream())
          .map(point -> point.limit)
          .filter(Double::isFinite)
          .distinct()
          .forEach(limit -> drawLimit(svg, limit));
      lines.forEach((name, points) -> drawLine(svg, name, points));
    }

    private void drawLimit(Svg svg, double limit) {
      svg.stroke(path("M%s %sH%s", LEFT, y(limit), RIGHT), "dash");
      legend.mark(
          "The link's limits", (page, x, y) -> page.stroke(path("M%s %sh14", x - 7, y), "dash"));
    }

    private void drawLine(Svg svg, String name, SortedMap<Long, Bar> points) {
      int index = names.indexOf(name);
      String colour = COLOURS[index % COLOURS.length];
      legend.colour(Svg.fit(name, 26), colour);
      // Codes with one limit would hide each other's points.
      double shift = 20 * ((index + 0.5) / names.size() - 0.5);
      List<String> corners = new ArrayList<>();
      points.forEach((size, p) -> corners.add(path("%s %s", x(size) + shift, y(p.value.median))));
      svg.line("M" + String.join("L", corners), colour);
      points.forEach(
          (size, point) -> {
            double x = x(size) + shift;
            Spread value = point.value;
            if (value.least < value.greatest) {
              svg.line(
                  path("M%s %sh6m-3 0V%sm-3 0h6", x - 3, y(value.least), y(value.greatest)),
                  colour);
            }
            svg.point(x, y(value.median), point.bottleneck, colour);
            legend.bottleneck(point.bottleneck);
          });
    }

    private double x(long size) {
      double span = Math.log((double) sizes.last() / sizes.first());
      double share = span == 0 ? 0.5 : Math.log((double) size / sizes.first()) / span;
      return LEFT + INSET + share * (RIGHT - LEFT - 2 * INSET);
    }

    private double y(double value) {
      return bottom - HEIGHT * axis.share(value);
    }
  }
}
