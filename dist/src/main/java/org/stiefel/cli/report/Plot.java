package org.stiefel.cli.report;

import java.util.List;

/** One SVG chart: two axes, and lines or dots between them. */
final class Plot {
  private static final int WIDTH = 480;
  private static final int TOP = 10;
  private static final int RIGHT = WIDTH - 20;
  private static final int BOTTOM_MARGIN = 40;
  private static final int TITLE_WIDTH = 30;
  private static final int DIGIT_WIDTH = 7;

  private final Axis x;
  private final Axis y;
  private final int height;
  private final int left;
  private final int bottom;
  private final Markup marks = new Markup();

  /** A place in the axes' units. */
  record Point(double x, double y) {}

  Plot(Axis x, Axis y, int height) {
    this.x = x;
    this.y = y;
    this.height = height;
    int digits = y.ticks().stream().map(y.label()::apply).mapToInt(String::length).max().orElse(0);
    left = TITLE_WIDTH + DIGIT_WIDTH * digits;
    bottom = height - BOTTOM_MARGIN;
  }

  /** Joins the points, and marks the last, so that a single one shows too. */
  void line(List<Point> points) {
    Markup path = new Markup();
    points.forEach(point -> path.add("%.1f,%.1f ", across(point.x), down(point.y)));
    marks.add("<polyline points='%s'/>\n", path);
    if (!points.isEmpty()) {
      dot(points.get(points.size() - 1), "c0", "the last step");
    }
  }

  /** Draws a dot in the style of this CSS class; its name shows under the pointer. */
  void dot(Point point, String style, String name) {
    marks.add(
        "<circle class='%s' cx='%.1f' cy='%.1f' r='3'><title>%s</title></circle>\n",
        style, across(point.x), down(point.y), name);
  }

  Markup draw() {
    Markup svg = new Markup();
    svg.add(
        "<svg viewBox='0 0 %d %d' role='img' aria-label='%s against %s'>\n",
        WIDTH, height, y.title(), x.title());
    for (double tick : x.ticks()) {
      svg.add("<path d='M%.1f %dV%d'/>", across(tick), TOP, bottom);
      svg.add(
          "<text x='%.1f' y='%d'>%s</text>\n", across(tick), bottom + 16, x.label().apply(tick));
    }
    for (double tick : y.ticks()) {
      svg.add("<path d='M%d %.1fH%d'/>", left, down(tick), RIGHT);
      svg.add(
          "<text class='end' x='%d' y='%.1f'>%s</text>\n",
          left - 6, down(tick) + 4, y.label().apply(tick));
    }
    svg.add("<text x='%d' y='%d'>%s</text>\n", (left + RIGHT) / 2, height - 6, x.title());
    svg.add(
        "<text transform='rotate(-90)' x='%d' y='12'>%s</text>\n", -(TOP + bottom) / 2, y.title());
    return svg.add("%s</svg>\n", marks);
  }

  private double across(double value) {
    return left + x.share(value) * (RIGHT - left);
  }

  private double down(double value) {
    return bottom - y.share(value) * (bottom - TOP);
  }
}
