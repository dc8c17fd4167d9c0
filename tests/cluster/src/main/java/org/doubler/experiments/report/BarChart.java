package org.doubler.experiments.report;

import static org.doubler.experiments.report.Svg.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Panels of horizontal bars, side by side, which share their grouped rows. Labels and values have
 * columns of their own, and notes have room kept, so that no measurement can make them overlap.
 */
final class BarChart extends Chart {
  private static final int LABEL_CHARS = 26;
  private static final int VALUE_WIDTH = 56;
  private static final int GROUP_HEIGHT = 24;

  private final List<Panel> panels = new ArrayList<>();
  private final Map<String, Set<String>> groups = new LinkedHashMap<>();
  private final Set<Series> series = EnumSet.noneOf(Series.class);
  private String limitLabel = "The link's limit";

  BarChart(String title, String caption) {
    super(title, caption);
  }

  BarChart limitsAre(String label) {
    limitLabel = label;
    return this;
  }

  /** A panel that gets no bar is left out. */
  Panel panel(String heading, String unit) {
    Panel panel = new Panel(heading, unit);
    panels.add(panel);
    return panel;
  }

  @Override
  boolean isEmpty() {
    return groups.isEmpty();
  }

  @Override
  double plot(Svg svg, double top) {
    panels.removeIf(panel -> panel.bars.isEmpty());
    int rowHeight = groups.values().stream().mapToInt(Set::size).sum() > 8 ? 17 : 26;
    boolean headed = panels.stream().anyMatch(panel -> !panel.heading.isEmpty());
    double plotTop = top + (headed ? 20 : 0);

    Map<List<String>, Double> middles = new LinkedHashMap<>();
    double y = plotTop;
    int labelChars = 0;
    for (Map.Entry<String, Set<String>> group : groups.entrySet()) {
      svg.text(Svg.MARGIN, y + GROUP_HEIGHT - 9, "bold", Svg.fit(group.getKey(), LABEL_CHARS));
      labelChars = Math.max(labelChars, group.getKey().length());
      y += GROUP_HEIGHT;
      for (String label : group.getValue()) {
        svg.text(Svg.MARGIN + 8, y + rowHeight / 2.0, "", Svg.fit(label, LABEL_CHARS));
        labelChars = Math.max(labelChars, label.length());
        middles.put(Arrays.asList(group.getKey(), label), y + rowHeight / 2.0);
        y += rowHeight;
      }
    }

    double left = Svg.MARGIN + 8 + Math.min(labelChars, LABEL_CHARS) * Svg.CHAR_WIDTH;
    double width = (Svg.WIDTH - Svg.MARGIN - 6 - left) / panels.size();
    for (Panel panel : panels) {
      panel.drawFrame(svg, left, width, plotTop, y + 4);
      panel.bars.forEach((row, bar) -> panel.drawBar(svg, bar, middles.get(row), rowHeight - 5));
      left += width;
    }
    series.forEach(used -> legend.colour(used.label, used.colour));
    return y + 32;
  }

  /** One quantity, with an axis of its own. */
  final class Panel {
    private final String heading;
    private final String unit;
    private final Map<List<String>, Bar> bars = new LinkedHashMap<>();
    private boolean hasMarks;
    private Axis axis;
    private double left;
    private double width;

    private Panel(String heading, String unit) {
      this.heading = heading;
      this.unit = unit;
    }

    /** Rows stand in the order of their first bars. A bar that was not measured is left out. */
    void add(String group, String label, Bar bar) {
      if (bar.value.measured()) {
        groups.computeIfAbsent(group, name -> new LinkedHashSet<>()).add(label);
        series.add(bar.series);
        hasMarks |= bar.bottleneck.isMarked();
        bars.put(Arrays.asList(group, label), bar);
      }
    }

    private void drawFrame(Svg svg, double outerLeft, double outerWidth, double top, double end) {
      int noteChars = bars.values().stream().mapToInt(bar -> bar.note.length()).max().orElse(0);
      left = outerLeft + VALUE_WIDTH;
      width = outerWidth - VALUE_WIDTH - (noteChars == 0 ? 0 : 12 + noteChars * Svg.CHAR_WIDTH);
      axis =
          new Axis(
              bars.values().stream().mapToDouble(bar -> bar.value.least).min().orElse(0),
              bars.values().stream().mapToDouble(Bar::reach).max().orElse(0),
              (int) Math.max(2, Math.min(10, width / 28)));
      StringBuilder grid = new StringBuilder();
      for (double tick : axis.ticks()) {
        grid.append(path("M%s %sV%s", x(tick), top + 6, end));
        svg.text(x(tick), end + 10, "mid soft", Numbers.round(tick));
      }
      svg.stroke(grid.toString(), "grid");
      svg.text(left + width / 2, end + 27, "mid soft", unit);
      if (!heading.isEmpty()) {
        svg.text(left + width / 2, top - 6, "mid bold", Svg.fit(heading, 44));
      }
    }

    private void drawBar(Svg svg, Bar bar, double y, double height) {
      Spread value = bar.value;
      svg.box(x(0), y - height / 2, x(value.median) - x(0), height, bar.series.colour);
      svg.text(left - (hasMarks ? 17 : 6), y, "end", Numbers.plain(value.median));
      if (value.least < value.greatest) {
        svg.stroke(path("M%s %sv6m0-3H%sm0-3v6", x(value.least), y - 3, x(value.greatest)), "ink");
      }
      if (Double.isFinite(bar.limit)) {
        svg.stroke(path("M%s %sv%s", x(bar.limit), y - height / 2 - 1, height + 2), "limit");
        legend.mark(limitLabel, (page, u, v) -> page.stroke(path("M%s %sv14", u, v - 7), "limit"));
      }
      if (bar.bottleneck.isMarked()) {
        svg.point(left - 9, y, bar.bottleneck, Colours.INK);
        legend.bottleneck(bar.bottleneck);
      }
      if (!bar.note.isEmpty()) {
        svg.text(x(bar.reach()) + 9, y, "bold", bar.note);
      }
    }

    private double x(double value) {
      return left + width * axis.share(value);
    }
  }
}
