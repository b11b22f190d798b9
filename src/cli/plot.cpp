// The plot of paths: from above, from the side, their clearance over time, and for a swarm a key.

#include "cli/plot.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "cli/body_outlines.h"
#include "cli/plot_parts.h"

namespace fcl_curves::cli {
namespace {

using Eigen::Vector2d;
using Eigen::Vector3d;
using plot::stroke;

constexpr std::size_t kSamples = 12'000;  // Of all paths together.
constexpr std::array<const char*, 6> kPathColours{plot::kBlue, "#1a9850", "#8e44ad",
                                                  "#c98a00",   "#0aa5b5", "#8c564b"};

constexpr std::size_t kKeyColumns = 3;
constexpr std::size_t kMostKeyEntries = 120;
constexpr int kKeyRowHeight = 18;

std::string colourOf(std::size_t path) { return kPathColours[path % kPathColours.size()]; }

// The end of a name that is too long for the key.
std::string keyName(const std::string& name) {
  constexpr std::size_t kLongest = 34;
  return name.size() <= kLongest ? name : "..." + name.substr(name.size() - kLongest + 3);
}

// One entry says how many paths are left out.
std::size_t keyEntries(std::size_t paths) {
  return paths == 1 ? 0 : std::min(paths, kMostKeyEntries + 1);
}

int keyHeight(std::size_t paths) {
  const auto rows = static_cast<int>((keyEntries(paths) + kKeyColumns - 1) / kKeyColumns);
  return rows > 0 ? kKeyRowHeight * rows + 10 : 0;
}

class PathPlot {
 public:
  PathPlot(const PathCheck& check, const Report& report, const Options& options,
           const Surroundings& world)
      : check_(check),
        report_(report),
        options_(options),
        world_(world),
        svg_(plot::kWidth, plot::kHeight + keyHeight(check.paths().size())) {
    for (const Path& path : check.paths()) {
      samples_.push_back(sample(path, path.during(check.window())));
      for (const Vector3d& point : samples_.back()) bounds_.extend(point);
    }
    extent_ = options.radius;
    for (const Path& path : check.paths()) {
      if (path.body) extent_ = std::max(extent_, path.body->reach);
    }
    reach_ = extent_ + options.margin;
    if (report.closest) bounds_.extend(report.closest->object_point);
    // Far from the origin, a smaller view would be lost in rounding.
    size_ =
        std::max({bounds_.sizes().maxCoeff() + 2 * reach_, 1e-6, 1e-9 * bounds_.center().norm()});
  }

  std::string draw() && {
    const std::size_t count = check_.paths().size();
    plot::drawTitle(
        svg_, count == 1 ? check_.paths().front().name : std::to_string(count) + " trajectories",
        report_.verdict);
    drawView({56, 58, 400, 290}, {0, 1, 2}, "From above");
    const int longer = bounds_.sizes().x() >= bounds_.sizes().y() ? 0 : 1;
    drawView({508, 58, 400, 290}, {longer, 2, 1 - longer}, "From the side");
    const double tolerance = std::max(options_.tolerance, 1e-4 * std::min(size_, 10.0));
    std::vector<Interval> violated;
    violated.reserve(report_.violations.size());
    for (const Stretch& stretch : report_.violations) violated.push_back(stretch.time);
    plot::drawClearance(
        svg_, {56, 402, 852, 140}, check_.window(),
        [&](Interval times) { return check_.leastClearance(times, tolerance); }, violated, report_,
        options_.margin);
    drawLegend(584);
    drawKey();
    return svg_.finish();
  }

 private:
  std::vector<Vector3d> sample(const Path& path, Interval span) const {
    const double whole = path.during(check_.window()).width();
    const double share = whole > 0 ? span.width() / whole : 0;
    const double per_path = std::max(static_cast<double>(kSamples) / check_.paths().size(), 16.0);
    const int steps = static_cast<int>(std::clamp(share, 0.0, 1.0) * per_path) + 1;
    std::vector<Vector3d> points;
    for (int i = 0; i <= steps; ++i) points.push_back(path.at(plot::timeAt(span, 1.0 * i / steps)));
    return points;
  }

  // The times at which a path is too close to something.
  std::vector<Interval> violationsOf(const Path& path) const {
    std::vector<Interval> spans;
    for (const Stretch& stretch : report_.violations) {
      const auto& pair = stretch.witness;
      if (!pair || pair->trajectory == path.name || pair->object == path.name)
        spans.push_back(stretch.time);
    }
    return plot::merged(std::move(spans), check_.window().width() / 1000);
  }

  void drawView(Panel panel, std::array<int, 3> axes, const std::string& title) {
    View view;
    view.right = axes[0];
    view.up = axes[1];
    view.along = axes[2];
    view.columns = static_cast<int>(panel.width) / plot::kCellPixels;
    view.rows = static_cast<int>(panel.height) / plot::kCellPixels;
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
    double thickness = std::max(options_.radius + options_.margin, nearest);
    if (options_.hasBody()) {
      // From above, a footprint is no thicker than its heights.
      const Interval heights = options_.heights;
      const bool is_upright = view.along == 2 && options_.bodies.empty();
      thickness += is_upright ? std::max(-heights.lower, heights.upper) : extent_;
    }
    view.followPaths(samples_, thickness);
    panel.x = {view.corner.x(), view.corner.x() + size.x()};
    panel.y = {view.corner.y(), view.corner.y() + size.y()};
    const auto pixel = [&](const Vector3d& p) { return panel.pixel(p[view.right], p[view.up]); };
    const auto line = [&](const std::vector<Vector3d>& points) {
      std::vector<Vector2d> pixels(points.size());
      std::transform(points.begin(), points.end(), pixels.begin(), pixel);
      return Svg::line(pixels);
    };

    svg_.beginPanel(panel);
    plot::drawObstacles(svg_, panel, view, world_, options_.unknown_space);
    const bool crowded = samples_.size() > kPathColours.size();
    std::string violated;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const Path& path = check_.paths()[i];
      const std::string colour = colourOf(i);
      const std::string data = line(samples_[i]);
      const double tube = stretch == 1 ? 2 * path.radius * panel.width / panel.x.width() : 0;
      if (tube > 3 && !crowded)
        svg_.path(data, "stroke-linecap='round' opacity='0.22' " + stroke(colour, tube));
      if (path.body) {
        std::string poses;
        const int most = crowded ? 2 : 40;
        for (const Outline& outline : outlinesAlong(path, path.during(check_.window()), most, view))
          poses += line(outline);
        svg_.path(poses, "class='body' opacity='0.45' " + stroke(colour, 0.7));
      }
      svg_.path(data, stroke(colour, crowded ? 0.8 : 1.6));
      const Vector2d start = pixel(samples_[i].front());
      svg_.circle(start, crowded ? 1.5 : 3.5, "fill='" + colour + "'");
      // Colours repeat, so a number ties each path to the key.
      if (samples_.size() > 1 && i < kMostKeyEntries) {
        svg_.text(start + Vector2d(4, -4), std::to_string(i + 1),
                  "font-size='" + std::string(crowded ? "8" : "11") + "' fill='" + colour + "'");
      }
      for (const Interval span : violationsOf(path)) violated += line(sample(path, span));
    }
    svg_.path(violated, "stroke-linecap='round' " + stroke(plot::kRed, crowded ? 2 : 3.5));
    if (const auto& closest = report_.closest) {
      for (const Path& path : check_.paths()) {
        const bool is_first = path.name == closest->trajectory;
        if (!path.body || (!is_first && path.name != closest->object)) continue;
        const Vector3d& facing = is_first ? closest->object_point : closest->point;
        for (const Outline& outline : outlinesAt(path, closest->time, facing, view)) {
          svg_.path(line(outline),
                    "class='closest' style='fill:#f2a65a' fill-opacity='0.5' " + stroke("#000", 1));
        }
      }
      svg_.path(line({closest->point, closest->object_point}), stroke("#000", 1.2));
      plot::markClosest(svg_, pixel(closest->point));
    }
    svg_.endPanel(panel,
                  title + (stretch > 1 ? ", heights " + decimal(stretch) + " times as large" : ""),
                  std::string(1, "xyz"[view.right]), std::string(1, "xyz"[view.up]));
  }

  void drawLegend(double y) {
    plot::drawSwatch(svg_, {56, y}, plot::kInSlabColour, "obstacle in line with the path");
    plot::drawSwatch(svg_, {280, y}, plot::kBesideColour, "obstacle in front or behind");
    plot::drawSwatch(svg_, {494, y}, plot::kRed, "within the margin");
    plot::markClosest(svg_, {658, y - 4});
    svg_.text({670, y}, "least clearance");
    svg_.circle({794, y - 4}, 3.5, "fill='" + colourOf(0) + "'");
    svg_.text({804, y}, "start");
  }

  void drawKey() {
    const std::size_t count = check_.paths().size();
    for (std::size_t i = 0; i < keyEntries(count); ++i) {
      const std::size_t row = i / kKeyColumns;
      const Vector2d at(56 + 284.0 * static_cast<double>(i % kKeyColumns),
                        plot::kHeight + 8 + kKeyRowHeight * static_cast<double>(row));
      if (i == kMostKeyEntries) return svg_.text(at, "and " + std::to_string(count - i) + " more");
      svg_.rectangle(at - Vector2d(0, 6), {14, 3}, "fill='" + colourOf(i) + "'");
      svg_.text(at + Vector2d(20, 0),
                std::to_string(i + 1) + ": " + keyName(check_.paths()[i].name), "class='key'");
    }
  }

  const PathCheck& check_;
  const Report& report_;
  const Options& options_;
  const Surroundings& world_;
  Svg svg_;
  std::vector<std::vector<Vector3d>> samples_;
  Eigen::AlignedBox3d bounds_;
  double extent_ = 0;  // From a vehicle's centre to its farthest point,
  double reach_ = 0;   // and to the end of its margin.
  double size_ = 0;
};

}  // namespace

void writePlot(const PathCheck& check, const Report& report, const Options& options,
               const Surroundings& world) {
  plot::writePicture(PathPlot(check, report, options, world).draw(), options.plot);
}

}  // namespace fcl_curves::cli
