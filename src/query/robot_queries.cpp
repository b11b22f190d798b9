#include "query/robot_proof.h"

// The public questions about a robot that one search, or one for each link, answers.

namespace fcl_curves {
namespace {

using Find = detail::FirstPass::Find;
using detail::RobotQuery;
using detail::RobotSearch;

constexpr double kVerdictTolerance = 1e-6;

RobotResult<Approach> findClosest(const RobotQuery& query,
                                  std::function<bool(const detail::LinkPair&)> includes = {}) {
  const QueryOptions options = query.withTolerance(query.options().tolerance);
  const RobotSearch search(query, {query.window(), options.tolerance, 0, std::move(includes)});
  return query.withLinks(askClosest(search, options));
}

RobotResult<FirstViolation> findFirst(const RobotQuery& query, double margin, double tolerance) {
  return query.withLinks(proveMotion(query, margin, tolerance, Find::kFirst));
}

}  // namespace

RobotResult<Approach> closestApproach(const RobotMotion& motion, const Obstacles& obstacles,
                                      const RobotOptions& options) {
  return findClosest({motion, obstacles, options});
}

std::vector<RobotResult<Approach>> closestApproachByLink(const RobotMotion& motion,
                                                         const Obstacles& obstacles,
                                                         const RobotOptions& options) {
  const RobotQuery query(motion, obstacles, options);
  const detail::RobotData& robot = query.robot();
  std::vector<RobotResult<Approach>> results;
  for (int link = 0; link < static_cast<int>(robot.links.size()); ++link) {
    if (robot.against_world.links[link] == nullptr) continue;
    RobotResult<Approach>& closest =
        results.emplace_back(findClosest(query, [link](const detail::LinkPair& pair) {
          return pair.link == link || pair.other_link == link;
        }));
    if (closest.witness && closest.link != robot.links[link].name) {
      std::swap(closest.link, closest.other_link);
      std::swap(closest.witness->point, closest.witness->other_point);
      closest.witness->normal *= -1;
      closest.witness->primitive = -1;
    }
    closest.link = robot.links[link].name;
  }
  return results;
}

RobotResult<Clearance> checkClearance(const RobotMotion& motion, const Obstacles& obstacles,
                                      double margin, const RobotOptions& options) {
  const RobotQuery query(motion, obstacles, options);
  const auto any = proveMotion(query, margin, options.tolerance, Find::kAny);
  return query.withLinks(Clearance{any.verdict, any.witness, any.work}, any.subjects);
}

RobotResult<FirstViolation> firstViolation(const RobotMotion& motion, const Obstacles& obstacles,
                                           double margin, const RobotOptions& options) {
  return findFirst({motion, obstacles, options}, margin, options.tolerance);
}

RobotReport checkRobot(const RobotMotion& motion, const Obstacles& obstacles, double margin,
                       const RobotOptions& options) {
  const RobotQuery query(motion, obstacles, options);
  const double tolerance = std::min(options.tolerance, kVerdictTolerance);
  RobotReport report;
  report.first = findFirst(query, margin, tolerance);
  report.closest = findClosest(query);
  report.verdict = report.first.verdict;
  // Each search may know what the other, with its own tolerance and budget, does not.
  const double self_margin = options.self_margin.value_or(margin);
  Approach& closest = report.closest;
  if (report.verdict == Verdict::kClear) {
    closest.lower = std::max(closest.lower, std::min(margin, self_margin));
  }
  if (report.verdict != Verdict::kUndecided) return report;
  const double own_margin = report.closest.other_link.empty() ? margin : self_margin;
  if (closest.upper <= own_margin + tolerance) report.verdict = Verdict::kViolation;
  if (closest.lower > std::max(margin, self_margin)) report.verdict = Verdict::kClear;
  return report;
}

}  // namespace fcl_curves
