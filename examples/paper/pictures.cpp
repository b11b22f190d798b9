#include "pictures.h"

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "fcl_curves/curves/bezier.h"
#include "svg.h"

namespace paper {
namespace {

using fcl_curves::Approach;
using fcl_curves::Interval;

constexpr const char* kObstacle = "fill='#555' fill-opacity='0.9'";

Corners trace(const fcl_curves::Curve& curve, int steps) {
  Corners points(steps + 1);
  for (int i = 0; i <= steps; ++i) points[i] = curve.point(1.0 * i / steps).head<2>();
  return points;
}

// Notes the spans that a search encloses. Unlike a proper curve it changes, so one thread uses it.
class RecordedCurve final : public fcl_curves::Curve {
 public:
  explicit RecordedCurve(CurvePointer curve) : curve_(std::move(curve)) {}
  Interval domain() const override { return curve_->domain(); }
  Eigen::Vector3d point(double t) const override { return curve_->point(t); }
  fcl_curves::Enclosure enclose(Interval span) const override {
    // A span takes the place of the one that it was cut from.
    const auto holds = [&](Interval old) {
      return old.lower <= span.lower && span.upper <= old.upper;
    };
    if (span.width() > 0) {
      leaves.erase(std::remove_if(leaves.begin(), leaves.end(), holds), leaves.end());
      leaves.push_back(span);
    }
    return curve_->enclose(span);
  }

  mutable std::vector<Interval> leaves;

 private:
  CurvePointer curve_;
};

struct Snapshot {
  Approach approach;
  std::vector<Interval> leaves;
};

// The search after each round, from the same query with a growing budget.
std::vector<Snapshot> replay(const Pairing& scene) {
  const auto recorded = std::make_shared<RecordedCurve>(scene.curve);
  const fcl::CollisionObjectd curve = objectOf(recorded);
  const fcl::CollisionObjectd polygon = objectOf(scene.polygon);
  std::vector<Snapshot> snapshots;
  fcl_curves::QueryOptions options = tightOptions();
  for (options.budget = 1; options.budget < 1000; ++options.budget) {
    recorded->leaves.clear();
    const Approach approach = fcl_curves::closestApproach(curve, polygon, options);
    if (!snapshots.empty() && snapshots.back().approach.work == approach.work) snapshots.pop_back();
    snapshots.push_back({approach, recorded->leaves});
    if (approach.status == fcl_curves::Status::kDecided) return snapshots;
  }
  throw std::runtime_error("the search of the pictures does not end");
}

std::string decimals(double value, int count) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*f", count, value);
  return text.data();
}

void drawEllipses(const Pairing& scene, const std::vector<Snapshot>& snapshots,
                  const std::string& path) {
  Svg svg(920, 520, "Ellipses shrink around a Bézier curve as the search for its distance goes on");
  const std::size_t last = snapshots.size() - 1;
  const std::array<std::size_t, 6> stages = {0, 1, 2, 3, 5, last};
  for (int panel = 0; panel < 6; ++panel) {
    const std::size_t rounds = std::min(stages[panel], last);
    const auto& [approach, leaves] = snapshots[rounds];
    const int x = 5 + 305 * (panel % 3);
    const int y = 5 + 257 * (panel / 3);
    svg.view({x + 31, y + 178}, 70);
    svg.openPanel(x, y, 300, 226);
    svg.open("fill='#2b7bba' fill-opacity='0.18' stroke='#2b7bba'");
    for (const Interval span : leaves) {
      const fcl_curves::Enclosure arc = scene.curve->enclose(span);
      const Eigen::Vector3d chord = arc.end - arc.start;
      const Eigen::Matrix3d shape = (chord * chord.transpose() + arc.spread) / 4;
      svg.ellipse(arc.center().head<2>(), shape.topLeftCorner<2, 2>());
    }
    svg.close();
    svg.outline("polygon", scene.polygon, kObstacle);
    svg.outline("polyline", trace(*scene.curve, 100), "fill='none' stroke='#111' stroke-width='2'");
    if (const auto& witness = approach.witness) {
      svg.outline("polyline", {witness->point.head<2>(), witness->other_point.head<2>()},
                  "stroke='#d62728' stroke-width='2' stroke-dasharray='5 3'");
    }
    svg.close();
    const std::string bounds =
        rounds == last ? "distance " + decimals(approach.lower, 9)
                       : decimals(std::floor(1e3 * approach.lower) / 1e3, 3) + " ≤ distance ≤ " +
                             decimals(std::ceil(1e3 * approach.upper) / 1e3, 3);
    svg.text(x + 150, y + 244,
             std::to_string(rounds) + (rounds == 1 ? " round: " : " rounds: ") + bounds,
             "text-anchor='middle'");
  }
  svg.save(path);
}

// One chart of the convergence picture: rounds to the right, and values from 0 up to `ticks` - 1.
class Chart {
 public:
  Chart(Svg& svg, double left, std::size_t rounds, const std::string& title,
        const std::vector<std::string>& ticks)
      : svg_(svg),
        step_(kWidth / static_cast<double>(rounds)),
        tick_(kHeight / static_cast<double>(ticks.size() - 1)) {
    svg.view({left, kBottom}, 1);
    svg.text(left + kWidth / 2, 22, title, "text-anchor='middle'");
    svg.text(left + kWidth / 2, kBottom + 42, "rounds", "text-anchor='middle'");
    for (std::size_t i = 0; i < ticks.size(); ++i) {
      const double y = tick_ * static_cast<double>(i);
      svg.outline("polyline", {{0, y}, {kWidth, y}}, "stroke='#ddd'");
      svg.text(left - 8, kBottom - y + 5, ticks[i], "text-anchor='end'");
    }
    for (std::size_t i = 0; i <= rounds; i += 5) {
      svg.text(left + step_ * static_cast<double>(i), kBottom + 22, std::to_string(i),
               "text-anchor='middle'");
    }
  }

  template <typename Value>
  void plot(const std::vector<Snapshot>& snapshots, const std::string& color, Value value) {
    Corners points;
    for (const Snapshot& snapshot : snapshots) {
      points.emplace_back(step_ * static_cast<double>(points.size()),
                          tick_ * value(snapshot.approach));
    }
    svg_.outline("polyline", points, "fill='none' stroke-width='2' stroke='" + color + "'");
  }

 private:
  static constexpr double kWidth = 360;
  static constexpr double kHeight = 240;
  static constexpr double kBottom = 280;

  Svg& svg_;
  double step_;
  double tick_;
};

void drawConvergence(const std::vector<Snapshot>& snapshots, const std::string& path) {
  Svg svg(900, 335, "The two bounds on the distance converge");
  const std::size_t rounds = snapshots.size() - 1;
  Chart bounds(svg, 55, rounds, "The bounds on the distance", {"0", "0.2", "0.4", "0.6", "0.8"});
  bounds.plot(snapshots, "#2b7bba", [](const Approach& now) { return now.lower / 0.2; });
  bounds.plot(snapshots, "#d62728", [](const Approach& now) { return now.upper / 0.2; });
  svg.text(130, 70, "upper bound", "fill='#d62728'");
  svg.text(160, 255, "lower bound", "fill='#2b7bba'");
  Chart gap(svg, 515, rounds, "Their difference",
            {"1e-12", "1e-10", "1e-8", "1e-6", "1e-4", "1e-2", "1"});
  gap.plot(snapshots, "#111", [](const Approach& now) {
    return std::max(std::log10(now.upper - now.lower) / 2 + 6, 0.0);
  });
  svg.save(path);
}

void drawReplanning(const std::string& path) {
  const Replanning scene;
  const std::vector<Replanning::Outcome> outcomes = scene.sort();
  Svg svg(900, 470, "A thousand candidate paths around two obstacles");
  svg.view({140, 530}, 620);
  const std::array<std::array<std::string, 3>, 3> kinds = {{{"colliding", "#666", "0.12"},
                                                            {"too close", "#d62728", "0.45"},
                                                            {"feasible", "#2b7bba", "0.7"}}};
  for (int kind = 0; kind < 3; ++kind) {
    const auto& [name, color, opacity] = kinds[kind];
    std::string style = "fill='none' stroke='";
    svg.open(style.append(color).append("' stroke-opacity='").append(opacity).append("'"));
    int count = 0;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      if (outcomes[i] != kind) continue;
      ++count;
      svg.outline("polyline", trace(fcl_curves::Bezier(scene.candidates[i]),
                                    kind == Replanning::kColliding ? 14 : 32));
    }
    svg.close();
    svg.text(300 + 150 * kind, 455, std::to_string(count) + " " + name,
             "text-anchor='middle' fill='" + color + "'");
  }
  for (const Corners& polygon : scene.polygons) svg.outline("polygon", polygon, kObstacle);
  svg.save(path);
}

}  // namespace

void drawPictures(const std::string& folder) {
  std::filesystem::create_directories(folder);
  const Pairing scene = searchScene();
  const std::vector<Snapshot> snapshots = replay(scene);
  drawEllipses(scene, snapshots, folder + "/ellipses.svg");
  drawConvergence(snapshots, folder + "/convergence.svg");
  drawReplanning(folder + "/replanning.svg");
}

}  // namespace paper
