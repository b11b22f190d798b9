#include "cli/plot_parts.h"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <system_error>

namespace fcl_curves::cli::plot {

using Eigen::Vector2d;

constexpr int kTimeBins = 280;

std::string stroke(const std::string& colour, double width) {
  return "stroke='" + colour + "' stroke-width='" + decimal(width, 1) + "'";
}

double timeAt(Interval span, double fraction) {
  return std::min(span.lower + fraction * span.width(), span.upper);
}

std::vector<Interval> merged(std::vector<Interval> spans, double gap) {
  std::sort(spans.begin(), spans.end(), [](Interval a, Interval b) { return a.lower < b.lower; });
  std::vector<Interval> result;
  for (const Interval span : spans) {
    if (result.empty() || span.lower > result.back().upper + gap) result.push_back(span);
    result.back().upper = std::max(result.back().upper, span.upper);
  }
  return result;
}

void drawTitle(Svg& svg, std::string name, Verdict verdict) {
  if (name.size() > 70) name = "..." + name.substr(name.size() - 67);
  svg.text({56, 26}, name + ": " + verdictName(verdict),
           std::string("font-size='16' font-weight='bold' fill='") +
               (verdict == Verdict::kClear ? "#1a7a3c" : kRed) + "'");
}

// Each run of cells in a column is one stroke.
void drawObstacles(Svg& svg, const Panel& panel, const View& view, const Surroundings& world,
                   UnknownSpace unknown_space) {
  const std::vector<Shade> shades = silhouette(world, unknown_space, view);
  for (const Shade shade : {Shade::kBeside, Shade::kInSlab}) {
    std::string data;
    for (int column = 0; column < view.columns; ++column) {
      const Shade* cells = &shades[view.index(column, 0)];
      for (int row = 0; row < view.rows; ++row) {
        const int first = row;
        while (row < view.rows && cells[row] >= shade) ++row;
        if (row == first) continue;
        data += "M" + decimal(panel.left + kCellPixels * (column + 0.5)) + " " +
                decimal(panel.top + panel.height - kCellPixels * row) + "v" +
                std::to_string(kCellPixels * (row - first));
      }
    }
    svg.path(data,
             "shape-rendering='crispEdges' " +
                 stroke(shade == Shade::kInSlab ? kInSlabColour : kBesideColour, kCellPixels));
  }
}

void drawSwatch(Svg& svg, const Eigen::Vector2d& at, const std::string& colour,
                const std::string& label) {
  svg.rectangle({at.x(), at.y() - 10}, {14, 11}, "fill='" + colour + "'");
  svg.text({at.x() + 20, at.y()}, label);
}

void markClosest(Svg& svg, const Vector2d& at) {
  svg.circle(at, 4.5, "fill='none' " + stroke("#000", 1.5));
}

void drawClearance(Svg& svg, Panel panel, Interval window,
                   const std::function<double(Interval)>& least_clearance,
                   const std::vector<Interval>& violations, const Report& report, double margin) {
  std::vector<double> bounds;
  double highest = margin;
  for (int i = 0; i < kTimeBins; ++i) {
    const Interval bin{timeAt(window, 1.0 * i / kTimeBins), timeAt(window, (i + 1.0) / kTimeBins)};
    bounds.push_back(std::max(least_clearance(bin), report.lower));
    if (std::isfinite(bounds.back())) highest = std::max(highest, bounds.back());
  }
  // Time stamps are shown from the first whole second.
  const double origin = std::abs(window.lower) > 1e5 ? std::floor(window.lower) : 0;
  panel.x = {window.lower - origin, window.upper - origin};
  if (panel.x.width() < 1e-9) panel.x.upper = panel.x.lower + 1;
  highest = highest > 1e-9 ? highest : 1;
  panel.y = {-0.06 * highest, 1.1 * highest};

  svg.beginPanel(panel);
  for (const Interval span : merged(violations, window.width() / panel.width)) {
    const double width = std::max(panel.width * span.width() / panel.x.width(), 2.0);
    const double middle = panel.pixel(span.middle() - origin, 0).x();
    svg.rectangle({middle - width / 2, panel.top}, {width, panel.height},
                  std::string("class='violation' opacity='0.25' fill='") + kRed + "'");
  }
  const Vector2d level = panel.pixel(panel.x.upper, margin);
  svg.path(Svg::line({{panel.left, level.y()}, level}),
           "stroke-dasharray='5 4' " + stroke(kRed, 1));
  std::vector<Vector2d> points;
  for (int i = 0; i < kTimeBins; ++i) {
    if (std::isfinite(bounds[i]))
      points.push_back(panel.pixel(timeAt(panel.x, (i + 0.5) / kTimeBins), bounds[i]));
  }
  svg.path(Svg::line(points), stroke(kBlue, 1.6));
  std::string title = "Clearance";
  if (report.closest) {
    markClosest(svg, panel.pixel(report.closest->time - origin, report.lower));
    title += ": at least " + decimal(std::floor(report.lower * 1e4) / 1e4, 4);
  }
  title += " (dashed: the margin, " + decimal(margin) + ")";
  svg.endPanel(panel, title, report.parameter + (origin != 0 ? " - " + decimal(origin) : ""),
               "clearance");
}

void writePicture(const std::string& picture, const std::string& file) {
  std::ofstream out(file, std::ios::binary);
  out << picture;
  out.close();
  if (!out) {
    throw std::runtime_error(file +
                             ": cannot write the plot: " + std::generic_category().message(errno));
  }
}

}  // namespace fcl_curves::cli::plot
