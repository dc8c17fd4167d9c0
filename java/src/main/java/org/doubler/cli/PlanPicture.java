package org.doubler.cli;

import java.util.List;
import java.util.Set;
import org.doubler.cli.Svg.Anchor;

/** A plan as SVG: a heading, a panel for each run, and a key. */
final class PlanPicture {
  private static final int MARGIN = 24;
  private static final int LEAST_WIDTH = 640;
  private static final int LETTER_WIDTH = 11;

  private PlanPicture() {}

  static String draw(String title, String totals, List<Flow> flows, Set<Integer> lost) {
    Svg svg = new Svg();
    svg.heading(MARGIN, MARGIN + 14, Anchor.START, 18, title);
    svg.label(MARGIN, MARGIN + 36, Anchor.START, Svg.INK, totals);
    int width = Math.max(LEAST_WIDTH, title.length() * LETTER_WIDTH);
    int y = MARGIN + 56;
    for (Flow flow : flows) {
      if (flows.size() > 1) {
        svg.heading(MARGIN, y + 14, Anchor.START, 14, flow.heading());
        y += 26;
      }
      FlowPanel panel = new FlowPanel(svg, flow, lost);
      panel.draw(MARGIN, y);
      width = Math.max(width, panel.width());
      y += panel.height() + MARGIN;
    }
    key(svg, MARGIN, y, FlowPanel.ACROSS, "across racks");
    key(svg, MARGIN + 150, y, FlowPanel.WITHIN, "within a rack");
    return svg.document(width + 2 * MARGIN, y + MARGIN, title + ": " + totals);
  }

  private static void key(Svg svg, int x, int y, String colour, String meaning) {
    svg.arrow(new int[] {x, y}, x, new int[] {x + 40, y}, colour, 3);
    svg.label(x + 48, y + 4, Anchor.START, Svg.FAINT_INK, meaning);
  }
}
