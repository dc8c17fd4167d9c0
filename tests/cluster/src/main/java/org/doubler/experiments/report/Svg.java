package org.doubler.experiments.report;

import java.math.BigDecimal;
import java.util.Arrays;

/** Draws on a white page of fixed width, which grows downwards. */
final class Svg {
  static final int WIDTH = 850;
  static final int MARGIN = 16;

  /** Enough for 12 px text in the common sans-serif faces, which a page cannot measure. */
  static final double CHAR_WIDTH = 6.4;

  private static final String STYLE =
      "text{font:12px Helvetica,Arial,sans-serif;fill:#222}"
          + ".title{font-size:17px}.title,.bold{font-weight:700}.soft{fill:#555}"
          + ".mid{text-anchor:middle}.end{text-anchor:end}"
          + ".grid{stroke:#e3e3e3}.ink{stroke:#222}.limit{stroke:#222;stroke-width:2.5}"
          + ".dash{stroke:#777;stroke-dasharray:5 4}.line{fill:none;stroke-width:1.8}";

  private final StringBuilder body = new StringBuilder();

  /** {@code y} is the middle of the line. {@code style} is any of the classes above. */
  void text(double x, double y, String style, String text) {
    String classes = style.isEmpty() ? "" : " class=\"" + style + '"';
    add("<text x=\"%s\" y=\"%s\"%s>%s</text>", px(x), px(y + 4), classes, escape(text));
  }

  void box(double x, double y, double width, double height, String colour) {
    fill(path("M%s %sh%sv%sH%sz", x, y, width, height, x), colour);
  }

  void fill(String path, String colour) {
    add("<path d=\"%s\" fill=\"%s\"/>", path, colour);
  }

  void stroke(String path, String style) {
    add("<path d=\"%s\" class=\"%s\"/>", path, style);
  }

  void line(String path, String colour) {
    add("<path d=\"%s\" class=\"line\" stroke=\"%s\"/>", path, colour);
  }

  /** A triangle for the processors, a ring where nothing was full, and otherwise a dot. */
  void point(double x, double y, Bottleneck bottleneck, String colour) {
    if (bottleneck == Bottleneck.PROCESSORS) {
      fill(path("M%s %sl5 9h-10z", x, y - 5), colour);
    } else {
      add(
          "<circle cx=\"%s\" cy=\"%s\" r=\"3.2\" fill=\"%s\" stroke=\"%s\" stroke-width=\"1.4\"/>",
          px(x), px(y), bottleneck == Bottleneck.NEITHER ? "#fff" : colour, colour);
    }
  }

  String document(String title, double height) {
    return String.format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"%1$s\" height=\"%2$s\""
            + " viewBox=\"0 0 %1$s %2$s\">\n<title>%3$s</title>\n<style>%4$s</style>\n"
            + "<rect width=\"%1$s\" height=\"%2$s\" fill=\"#fff\"/>\n%5$s</svg>\n",
        WIDTH, px(height), escape(title), STYLE, body);
  }

  /** Path data, with a {@code %s} for each number. */
  static String path(String template, double... numbers) {
    return String.format(template, Arrays.stream(numbers).mapToObj(Svg::px).toArray());
  }

  /** Cuts a name that is too long for its place. */
  static String fit(String text, int chars) {
    return text.codePointCount(0, text.length()) <= chars
        ? text
        : text.substring(0, text.offsetByCodePoints(0, chars - 1)) + "…";
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private void add(String template, Object... values) {
    body.append(String.format(template, values)).append('\n');
  }

  private static String px(double value) {
    return BigDecimal.valueOf(Math.round(value * 10), 1).stripTrailingZeros().toPlainString();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("[\\p{Cc}\\x{FFFE}\\x{FFFF}]", "?");
  }
}
