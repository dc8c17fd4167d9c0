package org.doubler.cli;

import java.util.Locale;

/** The few shapes that a picture needs. Styles are attributes, which every viewer understands. */
final class Svg {
  /** How a text lies against its point. */
  enum Anchor {
    START,
    MIDDLE
  }

  static final String INK = "#1f2933";
  static final String FAINT_INK = "#5f6b7a";

  private static final int ARROW_HEAD = 10;

  private final StringBuilder shapes = new StringBuilder();

  void box(int x, int y, int width, int height, String fill, String edge) {
    add(
        "<rect x='%d' y='%d' width='%d' height='%d' rx='7' fill='%s' stroke='%s'/>",
        x, y, width, height, fill, edge);
  }

  void heading(int x, int y, Anchor anchor, int size, String text) {
    write(x, y, anchor, "font-weight='bold' font-size='" + size + "' fill='" + INK + "'", text);
  }

  void label(int x, int y, Anchor anchor, String colour, String text) {
    write(x, y, anchor, "fill='" + colour + "'", text);
  }

  /** Runs level from its start to {@code bendX}, and then curves to arrive level at its end. */
  void arrow(int[] start, int bendX, int[] end, String colour, double thickness) {
    int neck = end[0] - Integer.signum(end[0] - start[0]) * ARROW_HEAD;
    int middle = (bendX + neck) / 2;
    add(
        "<path d='M%d %dH%dC%d %d %d %d %d %d' fill='none' stroke='%s' stroke-width='%.1f'/>",
        start[0], start[1], bendX, middle, start[1], middle, end[1], neck, end[1], colour,
        thickness);
    add("<path d='M%d %dL%d %dv12z' fill='%s'/>", end[0], end[1], neck, end[1] - 6, colour);
  }

  String document(int width, int height, String title) {
    return String.format(
            Locale.ROOT,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
                + " role='img' font-family='Helvetica, Arial, DejaVu Sans, sans-serif' font-size='12'>%n"
                + "<title>%3$s</title>%n<rect width='%1$d' height='%2$d' fill='white'/>%n%4$s</svg>%n",
            width,
            height,
            escape(title),
            shapes)
        .replace('\'', '"');
  }

  private void write(int x, int y, Anchor anchor, String style, String text) {
    String side = anchor.name().toLowerCase(Locale.ROOT);
    add("<text x='%d' y='%d' text-anchor='%s' %s>%s</text>", x, y, side, style, escape(text));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private void add(String format, Object... values) {
    shapes.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static String escape(String text) {
    return Terminal.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("'", "&#39;");
  }
}
