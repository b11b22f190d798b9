#include "io/table/doubts.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <Eigen/Geometry>

namespace fcl_curves::io::detail {
namespace {

using Eigen::Vector3d;

// Between two lines, so that driving in reverse makes no difference.
double angleBetweenLines(double a, double b) { return std::abs(std::remainder(a - b, M_PI)); }

// `points` are apart in x and y. Their z, times `radians`, is compared with the direction of the
// lines before and after each, and with the direction between those.
bool headingFits(const std::vector<Vector3d>& points, double radians) {
  std::vector<double> directions;
  double turn = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vector3d step = points[i] - points[i - 1];
    directions.push_back(std::atan2(step.y(), step.x()));
    turn = std::max(turn, angleBetweenLines(directions.back(), directions.front()));
  }
  Eigen::AlignedBox3d box;
  for (const Vector3d& point : points) box.extend(point);
  const double range = radians * box.sizes().z();
  const bool turning = turn > 0.3 && range > 0.3;
  if (!turning && radians * std::max(box.max().z(), -box.min().z()) > 2 * M_PI + 0.1) return false;
  // A level flight along y at a height of 1.6 must not pass for a heading of pi / 2.
  const double tolerance = turning ? 0.2 : range > 0 ? 0.03 : 0.005;
  std::size_t telling = 0;
  std::size_t fitting = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double before = directions[std::max<std::size_t>(i, 1) - 1];
    const double after = directions[std::min(i, directions.size() - 1)];
    const double between = before + std::remainder(after - before, 2 * M_PI) / 2;
    const double heading = radians * points[i].z();
    const bool fits =
        std::min({angleBetweenLines(heading, before), angleBetweenLines(heading, after),
                  angleBetweenLines(heading, between)}) <= tolerance;
    // Along x, a low height and a small heading look alike.
    if (fits && std::abs(heading) < (turning ? 0.3 : 0.1)) continue;
    ++telling;
    if (fits) ++fitting;
  }
  // With few points, some fit by chance.
  const double share = points.size() < 5 ? 1 : 0.75;
  return fitting >= (turning ? 1 : 2) && 10 * fitting >= points.size() &&
         static_cast<double>(fitting) >= share * static_cast<double>(telling);
}

}  // namespace

bool zFollowsHeading(const std::vector<Vector3d>& points) {
  Eigen::AlignedBox3d box;
  for (const Vector3d& point : points) box.extend(point);
  // Over shorter steps, a log's noise would decide the direction.
  const double least_step = box.sizes().head<2>().norm() / 200;
  std::vector<Vector3d> apart;
  for (const Vector3d& point : points) {
    if (apart.empty() || (point - apart.back()).head<2>().norm() > least_step)
      apart.push_back(point);
  }
  return apart.size() > 1 && (headingFits(apart, 1) || headingFits(apart, M_PI / 180));
}

bool yawsCountFromY(const std::vector<Eigen::Vector3d>& points, const std::vector<double>& yaws) {
  double length = 0;
  double ahead = 0;
  for (std::size_t i = 1; i < yaws.size(); ++i) {
    const Eigen::Vector2d step = (points[i] - points[i - 1]).head<2>();
    length += step.norm();
    ahead += step.y() * std::cos(yaws[i]) - step.x() * std::sin(yaws[i]);
  }
  return ahead > 0.9 * length;
}

std::optional<std::size_t> firstJumpAtOneTime(const std::vector<Vector3d>& points,
                                              const std::vector<double>& times) {
  constexpr double kNoise = 0.02;  // Metres.
  const auto distance = [&](std::size_t a, std::size_t b) {
    return (points[a] - points[b]).norm();
  };
  std::optional<std::size_t> first;
  std::size_t detours = 0;
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (times[i] != times[i - 1] || distance(i, i - 1) <= kNoise) continue;
    // One vehicle carries on from the second row. With two, the table goes back and forth.
    const bool has_before = i >= 2;
    const bool has_after = i + 1 < points.size();
    if (times.front() < times.back() &&
        (!has_before || distance(i - 2, i - 1) <= distance(i - 2, i)) &&
        (!has_after || distance(i + 1, i) <= distance(i + 1, i - 1))) {
      continue;
    }
    if (!first) first = i;
    const double step =
        std::max(has_before ? distance(i - 2, i - 1) : 0, has_after ? distance(i + 1, i) : 0);
    if (distance(i, i - 1) > step / 2 || ++detours > 1 + points.size() / 100) return first;
  }
  return std::nullopt;
}

bool labelsLookLikeVehicles(const std::vector<std::string_view>& labels,
                            const std::vector<Vector3d>& points, const std::vector<double>& times) {
  struct Travel {
    double top_speed = 0;
    bool runs_backwards = false;
  };
  const auto add = [&](Travel& travel, std::size_t from, std::size_t to) {
    const double distance = (points[to] - points[from]).norm();
    const double duration = times[to] - times[from];
    travel.runs_backwards = travel.runs_backwards || duration < 0;
    if (distance > 0) travel.top_speed = std::max(travel.top_speed, distance / std::abs(duration));
  };
  if (times.empty()) return false;
  Travel as_one;
  Travel as_several;
  std::size_t changes = 0;
  std::map<std::string_view, std::size_t> last_row;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (i > 0) add(as_one, i - 1, i);
    if (i > 0 && labels[i] != labels[i - 1]) ++changes;
    const auto [entry, is_new] = last_row.try_emplace(labels[i], i);
    if (!is_new) add(as_several, std::exchange(entry->second, i), i);
  }
  // A measured value also comes back now and then, but there are many of those.
  const std::size_t count = last_row.size();
  if (count > 20 || 2 * count > labels.size() || as_several.runs_backwards ||
      as_several.top_speed == 0)
    return false;
  return as_one.runs_backwards ||
         (4 * changes > 3 * (labels.size() - 1) && as_one.top_speed > 10 * as_several.top_speed);
}

}  // namespace fcl_curves::io::detail
