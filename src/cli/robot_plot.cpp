#include "cli/robot_plot.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "cli/plot_parts.h"
#include "cli/posed_shape.h"
#include "fcl_curves/world.h"

namespace fcl_curves::cli {
namespace {

using Eigen::Vector2d;
using Eigen::Vector3d;

constexpr int kTracePoints = 400;
constexpr const char* kLinkColour = "#8fb8ec";
constexpr const char* kClosestLinkColour = "#f2a65a";

class RobotPlot {
 public:
  RobotPlot(const RobotStage& stage, const Report& report, const Options& options)
      : stage_(stage),
        report_(report),
        options_(options),
        closest_(report.closest),
        svg_(plot::kWidth, plot::kHeight) {
    const Interval window = *stage.query.window;
    time_ = closest_ ? closest_->time : window.lower;
    for (const Link& link : stage.motion.robot().links()) {
      const fcl::Transform3d X_WL = stage.motion.linkPose(link.name, time_);
      for (const auto& shape : link.padded_shapes.empty() ? link.shapes : link.padded_shapes) {
        shapes_.push_back({{shape.collisionGeometry().get(), X_WL * shape.getTransform()},
                           closest_ && link.name == closest_->link});
        for (int axis = 0; axis < 6; ++axis) {
          robot_bounds_.extend(
              shapes_.back().farthest((axis < 3 ? 1 : -1) * Vector3d::Unit(axis % 3)));
        }
      }
    }
    bounds_ = robot_bounds_;
    if (closest_) traceClosestPoint(window);
  }

  std::string draw(const std::vector<RobotStage>& stages) && {
    const std::size_t count = options_.trajectories.size();
    plot::drawTitle(svg_, count == 1 ? options_.trajectories[0] : std::to_string(count) + " files",
                    report_.verdict);
    const std::string when = " at t = " + decimal(time_, 3);
    drawView({56, 58, 400, 290}, {0, 1, 2}, "From above" + when);
    const int longer = robot_bounds_.sizes().x() >= robot_bounds_.sizes().y() ? 0 : 1;
    drawView({508, 58, 400, 290}, {longer, 2, 1 - longer}, "From the side" + when);
    drawClearance(stages);
    drawKey(584);
    return svg_.finish();
  }

 private:
  struct LinkShape : PosedShape {
    bool is_closest;
  };

  void traceClosestPoint(Interval window) {
    const Vector3d p_LQ = stage_.motion.linkPose(closest_->link, time_).inverse() * closest_->point;
    for (int i = 0; i <= kTracePoints; ++i) {
      const double time = plot::timeAt(window, 1.0 * i / kTracePoints);
      trace_.emplace_back(stage_.motion.linkPose(closest_->link, time) * p_LQ);
      bounds_.extend(trace_.back());
    }
    bounds_.extend(closest_->object_point);
  }

  View viewFor(const Panel& panel, std::array<int, 3> axes) const {
    const auto [right, up, along] = axes;
    const int columns = static_cast<int>(panel.width) / plot::kCellPixels;
    const int rows = static_cast<int>(panel.height) / plot::kCellPixels;
    const Vector3d centre = bounds_.center();
    const double size = std::max({bounds_.sizes().maxCoeff(), 1e-6, 1e-9 * centre.norm()});
    const Vector3d extent = bounds_.sizes().array() + 2 * options_.margin + 0.25 * size;
    const double cell = std::max(extent[right] / columns, extent[up] / rows);
    const Vector2d corner =
        Vector2d(centre[right], centre[up]) - cell * Vector2d(columns, rows) / 2;
    // The view cuts through the world where the robot comes closest.
    const double a = closest_ ? closest_->point[along] : centre[along];
    const double b = closest_ ? closest_->object_point[along] : a;
    const std::vector<Interval> slab(static_cast<std::size_t>(columns) * rows,
                                     {std::min(a, b) - 0.01 * size, std::max(a, b) + 0.01 * size});
    return {right, up, along, columns, rows, corner, {cell, cell}, slab};
  }

  void drawView(Panel panel, std::array<int, 3> axes, const std::string& title) {
    const View view = viewFor(panel, axes);
    panel.x = {view.corner.x(), view.corner.x() + view.cell.x() * view.columns};
    panel.y = {view.corner.y(), view.corner.y() + view.cell.y() * view.rows};
    const auto pixel = [&](const Vector3d& p) { return panel.pixel(p[view.right], p[view.up]); };
    svg_.beginPanel(panel);
    plot::drawObstacles(svg_, panel, view, stage_.world, options_.unknown_space);
    for (const LinkShape& shape : shapes_) {
      std::vector<Vector2d> outline;
      for (const Vector3d& point : shape.outline(view)) outline.push_back(pixel(point));
      svg_.path(Svg::line(outline), std::string("class='link' style='fill:") +
                                        (shape.is_closest ? kClosestLinkColour : kLinkColour) +
                                        "' fill-opacity='0.6' " + plot::stroke(plot::kBlue, 0.7));
    }
    if (closest_) {
      std::vector<Vector2d> pixels(trace_.size());
      std::transform(trace_.begin(), trace_.end(), pixels.begin(), pixel);
      svg_.path(Svg::line(pixels), "stroke-dasharray='3 3' " + plot::stroke("#000", 0.8));
      svg_.path(Svg::line({pixel(closest_->point), pixel(closest_->object_point)}),
                plot::stroke("#000", 1.2));
      plot::markClosest(svg_, pixel(closest_->point));
    }
    svg_.endPanel(panel, title, std::string(1, "xyz"[view.right]), std::string(1, "xyz"[view.up]));
  }

  void drawClearance(const std::vector<RobotStage>& stages) {
    std::vector<World> worlds;
    worlds.reserve(stages.size());
    for (const RobotStage& stage : stages)
      worlds.emplace_back(stage.world.objects(), World::Octrees::kLive);
    const auto least = [&](Interval times) {
      double lower = HUGE_VAL;
      for (std::size_t i = 0; i < stages.size(); ++i) {
        RobotOptions query = stages[i].query;
        query.window = {std::max(query.window->lower, times.lower),
                        std::min(query.window->upper, times.upper)};
        if (query.window->width() < 0) continue;
        query.tolerance = std::max(query.tolerance, 5e-4 * robot_bounds_.sizes().maxCoeff());
        lower = std::min(lower, closestApproach(stages[i].motion, worlds[i], query).lower);
      }
      return lower;
    };
    std::vector<Interval> violations;
    violations.reserve(report_.violations.size());
    for (const Stretch& stretch : report_.violations) violations.push_back(stretch.time);
    plot::drawClearance(svg_, {56, 402, 852, 140},
                        {stages.front().query.window->lower, stages.back().query.window->upper},
                        least, violations, report_, options_.margin);
  }

  void drawKey(double y) {
    plot::drawSwatch(svg_, {56, y}, plot::kInSlabColour, "obstacle at that depth");
    plot::drawSwatch(svg_, {226, y}, plot::kBesideColour, "in front or behind");
    plot::drawSwatch(svg_, {370, y}, kLinkColour, "robot");
    if (!closest_) return;
    plot::markClosest(svg_, {452, y - 4});
    svg_.text({464, y}, "closest point, and its path");
    plot::drawSwatch(svg_, {650, y}, kClosestLinkColour, closest_->link.substr(0, 36));
  }

  const RobotStage& stage_;
  const Report& report_;
  const Options& options_;
  const std::optional<Finding>& closest_;
  Svg svg_;
  double time_ = 0;
  std::vector<LinkShape> shapes_;
  std::vector<Vector3d> trace_;
  Eigen::AlignedBox3d robot_bounds_;
  Eigen::AlignedBox3d bounds_;  // With the trace.
};

}  // namespace

void writeRobotPlot(const std::vector<RobotStage>& stages, const RobotStage& closest,
                    const Report& report, const Options& options) {
  plot::writePicture(RobotPlot(closest, report, options).draw(stages), options.plot);
}

}  // namespace fcl_curves::cli
