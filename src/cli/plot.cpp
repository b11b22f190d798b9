#include "cli/plot.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <system_error>

#include "cli/silhouette.h"
#include "cli/svg.h"

namespace fcl_curves::cli {
namespace {

using Eigen::Vector2d;
using Eigen::Vector3d;

constexpr int kWidth = 920;
constexpr int kHeight = 600;
constexpr int kCellPixels = 2;
constexpr int kTimeBins = 280;
constexpr std::size_t kSamples = 12'000;  // Of all paths together.

constexpr const char* kRed = "#d62728";
constexpr const char* kInSlabColour = "#66707a";
constexpr const char* kBesideColour = "#e4e7ea";
constexpr std::array<const char*, 6> kPathColours{"#1f6fd0", "#1a9850", "#8e44ad",
                                                  "#c98a00", "#0aa5b5", "#8c564b"};

std::string stroke(const std::string& colour, double width) {
  return "stroke='" + colour + "' stroke-width='" + decimal(width, 1) + "'";
}

double timeAt(Interval span, double fraction) {
  return std::min(span.lower + fraction * span.width(), span.upper);
}

// Joins spans that are no more than `gap` apart.
std::vector<Interval> merged(std::vector<Interval> spans, double gap) {
  std::sort(spans.begin(), spans.end(), [](Interval a, Interval b) { return a.lower < b.lower; });
  std::vector<Interval> result;
  for (const Interval span : spans) {
    if (result.empty() || span.lower > result.back().upper + gap) result.push_back(span);
    result.back().upper = std::max(result.back().upper, span.upper);
  }
  return result;
}

class Plot {
 public:
  Plot(const PathCheck& check, const Report& report, const Options& options,
       const Surroundings& world)
      : check_(check), report_(report), options_(options), world_(world), svg_(kWidth, kHeight) {
    for (const PathCheck::Path& path : check.paths()) {
      samples_.push_back(sample(path, path.during(check.window())));
      for (const Vector3d& point : samples_.back()) bounds_.extend(point);
    }
    reach_ = options.radius + options.margin;
    if (report.closest) bounds_.extend(report.closest->object_point);
    // Far from the origin, a smaller view would be lost in rounding.
    size_ =
        std::max({bounds_.sizes().maxCoeff() + 2 * reach_, 1e-6, 1e-9 * bounds_.center().norm()});
    violations_.resize(check.paths().size());
    if (report.verdict != Verdict::kClear) violations_ = check.violations(options.tolerance);
    for (auto& spans : violations_) spans = merged(std::move(spans), check.window().width() / 1000);
  }

  std::string draw() && {
    const bool clear = report_.verdict == Verdict::kClear;
    const std::size_t count = check_.paths().size();
    std::string name =
        count == 1 ? check_.paths().front().name : std::to_string(count) + " trajectories";
    if (name.size() > 70) name = "..." + name.substr(name.size() - 67);
    svg_.text(
        {56, 26}, name + ": " + verdictName(report_.verdict),
        std::string("font-size='16' font-weight='bold' fill='") + (clear ? "#1a7a3c" : kRed) + "'");
    drawView({56, 58, 400, 290}, {0, 1, 2}, "From above");
    const int longer = bounds_.sizes().x() >= bounds_.sizes().y() ? 0 : 1;
    drawView({508, 58, 400, 290}, {longer, 2, 1 - longer}, "From the side");
    drawClearance({56, 402, 852, 140});
    drawLegend(584);
    return svg_.finish();
  }

 private:
  std::vector<Vector3d> sample(const PathCheck::Path& path, Interval span) const {
    const double whole = path.during(check_.window()).width();
    const double share = whole > 0 ? span.width() / whole : 0;
    const double per_path = std::max(static_cast<double>(kSamples) / check_.paths().size(), 16.0);
    const int steps = static_cast<int>(std::clamp(share, 0.0, 1.0) * per_path) + 1;
    std::vector<Vector3d> points;
    for (int i = 0; i <= steps; ++i) points.push_back(path.at(timeAt(span, 1.0 * i / steps)));
    return points;
  }

  // Each run of cells in a column is one stroke.
  void drawObstacles(const Panel& panel, const View& view) {
    const std::vector<Shade> shades = silhouette(world_, options_.unknown_space, view);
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
      svg_.path(data,
                "shape-rendering='crispEdges' " +
                    stroke(shade == Shade::kInSlab ? kInSlabColour : kBesideColour, kCellPixels));
    }
  }

  void drawView(Panel panel, std::array<int, 3> axes, const std::string& title) {
    View view;
    view.right = axes[0];
    view.up = axes[1];
    view.along = axes[2];
    view.columns = static_cast<int>(panel.width) / kCellPixels;
    view.rows = static_cast<int>(panel.height) / kCellPixels;
    const Vector3d extent = bounds_.sizes().array() + 2 * reach_ + 0.25 * size_;
    const double cell = std::max(extent[view.right] / view.columns, extent[view.up] / view.rows);
    // Buildings are flat, so heights may be drawn larger.
    const double stretch =
        view.up == 2 ? std::clamp(std::floor(cell * view.rows / extent.z()), 1.0, 3.0) : 1;
    view.cell = {cell, cell / stretch};
    const Vector2d size = view.cell.cwiseProduct(Vector2d(view.columns, view.rows));
    view.corner = Vector2d(bounds_.center()[view.right], bounds_.center()[view.up]) - size / 2;
    // The cut is thick enough to hold the closest obstacle.
    const double nearest = report_.closest ? 1.01 * (options_.radius + report_.upper) : 0;
    view.followPaths(samples_, std::max(reach_, nearest));
    panel.x = {view.corner.x(), view.corner.x() + size.x()};
    panel.y = {view.corner.y(), view.corner.y() + size.y()};
    const auto pixel = [&](const Vector3d& p) { return panel.pixel(p[view.right], p[view.up]); };
    const auto line = [&](const std::vector<Vector3d>& points) {
      std::vector<Vector2d> pixels(points.size());
      std::transform(points.begin(), points.end(), pixels.begin(), pixel);
      return Svg::line(pixels);
    };

    svg_.beginPanel(panel);
    drawObstacles(panel, view);
    const double tube = stretch == 1 ? 2 * options_.radius * kCellPixels / cell : 0;
    const bool crowded = samples_.size() > kPathColours.size();
    std::string violated;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const std::string colour = kPathColours[i % kPathColours.size()];
      const std::string data = line(samples_[i]);
      if (tube > 3 && !crowded)
        svg_.path(data, "stroke-linecap='round' opacity='0.22' " + stroke(colour, tube));
      svg_.path(data, stroke(colour, crowded ? 0.8 : 1.6));
      svg_.circle(pixel(samples_[i].front()), crowded ? 1.5 : 3.5, "fill='" + colour + "'");
      for (const Interval span : violations_[i]) violated += line(sample(check_.paths()[i], span));
    }
    svg_.path(violated, "stroke-linecap='round' " + stroke(kRed, crowded ? 2 : 3.5));
    if (const auto& closest = report_.closest) {
      svg_.path(line({closest->point, closest->object_point}), stroke("#000", 1.2));
      markClosest(pixel(closest->point));
    }
    svg_.endPanel(panel,
                  title + (stretch > 1 ? ", heights " + decimal(stretch) + " times as large" : ""),
                  std::string(1, "xyz"[view.right]), std::string(1, "xyz"[view.up]));
  }

  void markClosest(const Vector2d& at) {
    svg_.circle(at, 4.5, "fill='none' " + stroke("#000", 1.5));
  }

  // A lower bound for each bin of time, so no dip is too short to show.
  void drawClearance(Panel panel) {
    const Interval window = check_.window();
    const double tolerance = std::max(options_.tolerance, 1e-4 * std::min(size_, 10.0));
    std::vector<double> bounds;
    double highest = options_.margin;
    for (int i = 0; i < kTimeBins; ++i) {
      const Interval bin{timeAt(window, 1.0 * i / kTimeBins),
                         timeAt(window, (i + 1.0) / kTimeBins)};
      bounds.push_back(std::max(check_.leastClearance(bin, tolerance), report_.lower));
      if (std::isfinite(bounds.back())) highest = std::max(highest, bounds.back());
    }
    // Time stamps are shown from the first whole second.
    const double origin = std::abs(window.lower) > 1e5 ? std::floor(window.lower) : 0;
    panel.x = {window.lower - origin, window.upper - origin};
    if (panel.x.width() < 1e-9) panel.x.upper = panel.x.lower + 1;
    highest = highest > 1e-9 ? highest : 1;
    panel.y = {-0.06 * highest, 1.1 * highest};

    svg_.beginPanel(panel);
    std::vector<Interval> all;
    for (const auto& spans : violations_) all.insert(all.end(), spans.begin(), spans.end());
    for (const Interval span : merged(all, window.width() / panel.width)) {
      const double width = std::max(panel.width * span.width() / panel.x.width(), 2.0);
      const double middle = panel.pixel(span.middle() - origin, 0).x();
      svg_.rectangle({middle - width / 2, panel.top}, {width, panel.height},
                     std::string("class='violation' opacity='0.25' fill='") + kRed + "'");
    }
    const Vector2d margin = panel.pixel(panel.x.upper, options_.margin);
    svg_.path(Svg::line({{panel.left, margin.y()}, margin}),
              "stroke-dasharray='5 4' " + stroke(kRed, 1));
    std::vector<Vector2d> points;
    for (int i = 0; i < kTimeBins; ++i) {
      if (std::isfinite(bounds[i]))
        points.push_back(panel.pixel(timeAt(panel.x, (i + 0.5) / kTimeBins), bounds[i]));
    }
    svg_.path(Svg::line(points), stroke(kPathColours[0], 1.6));
    std::string title = "Clearance";
    if (report_.closest) {
      markClosest(panel.pixel(report_.closest->time - origin, report_.lower));
      title += ": at least " + decimal(std::floor(report_.lower * 1e4) / 1e4, 4);
    }
    title += " (dashed: the margin, " + decimal(options_.margin) + ")";
    svg_.endPanel(panel, title, report_.parameter + (origin != 0 ? " - " + decimal(origin) : ""),
                  "clearance");
  }

  void drawLegend(double y) {
    const auto swatch = [&](double x, const std::string& colour, const std::string& label) {
      svg_.rectangle({x, y - 10}, {14, 11}, "fill='" + colour + "'");
      svg_.text({x + 20, y}, label);
    };
    swatch(56, kInSlabColour, "obstacle in line with the path");
    swatch(280, kBesideColour, "obstacle in front or behind");
    swatch(494, kRed, "within the margin");
    markClosest({658, y - 4});
    svg_.text({670, y}, "least clearance");
    svg_.circle({794, y - 4}, 3.5, std::string("fill='") + kPathColours[0] + "'");
    svg_.text({804, y}, "start");
  }

  const PathCheck& check_;
  const Report& report_;
  const Options& options_;
  const Surroundings& world_;
  Svg svg_;
  std::vector<std::vector<Vector3d>> samples_;
  std::vector<std::vector<Interval>> violations_;
  Eigen::AlignedBox3d bounds_;
  double reach_ = 0;  // From a vehicle's centre to the end of its margin.
  double size_ = 0;
};

}  // namespace

void writePlot(const PathCheck& check, const Report& report, const Options& options,
               const Surroundings& world) {
  const std::string picture = Plot(check, report, options, world).draw();
  std::ofstream file(options.plot, std::ios::binary);
  file << picture;
  file.close();
  if (!file) {
    throw std::runtime_error(options.plot +
                             ": cannot write the plot: " + std::generic_category().message(errno));
  }
}

}  // namespace fcl_curves::cli
