#include "query/robot_proof.h"

#include <boost/container/static_vector.hpp>

#include "math/require.h"
#include "search/lane_samplers.h"

namespace fcl_curves::detail {
namespace {

using Find = FirstPass::Find;

// Preparing a primitive costs about as much as one bound of the exact search. These many pay for
// one motion of an arm, and for one of a rigid body.
constexpr std::size_t kPrimitivesForOneMotion = 128;
constexpr std::size_t kPrimitivesForOneBody = 24;

// How often a root's motion is cut in the hope of smooth stretches. It affects speed only.
constexpr std::size_t kMaxRootCuts = 4;

// A root's motion is taken one smooth stretch after the other. From the first that has too many
// corners or is too long for the lanes, the exact search takes all, since it adapts to free space.
Answer<FirstViolation> proveWithRoot(const RobotQuery& query, const FirstPass& pass, double margin,
                                     QueryOptions options, Find find) {
  const Interval window = query.window();
  const std::size_t budget = options.budget;
  boost::container::static_vector<std::pair<Moment, std::size_t>, kMaxRootCuts + 1> ends{
      {{window.upper, 1}, 0}};
  for (Moment from{window.lower, 0};;) {
    auto& [to, cuts] = ends.back();
    const RootSampler sampler(query.forest(), pass.robot(), from, to);
    std::optional<FirstPass::Remainder> rest;
    Interval times{from.t, window.upper};
    const bool can_look = options.budget >= pass.workPerLook();
    const bool looks = can_look && sampler.isSmooth();
    if (looks) {
      times.upper = to.t;
      rest = pass.run(sampler, sampler.window(), find == Find::kAny ? Find::kSuspect : find,
                      options.budget);
      if (rest) rest->window = sampler.timesOf(rest->window);
    } else if (const std::optional<Moment> cut =
                   can_look && cuts < kMaxRootCuts ? query.forest().cut(from, to) : std::nullopt) {
      ends.emplace_back(*cut, ++cuts);
      continue;
    }
    Answer<FirstViolation> answer = searchExactly(query, times, margin, options, find, rest);
    answer.work += budget - options.budget;
    if (answer.verdict != Verdict::kClear || !looks || ends.size() == 1) return answer;
    options.budget = budget - std::min(answer.work, budget);
    from = to;
    ends.pop_back();
  }
}

}  // namespace

bool suitsFirstPass(const RobotQuery& query) {
  const Forest& forest = query.forest();
  return query.options().shortcuts.value_or(true) && forest.second() == nullptr &&
         (query.kinematics().root() != nullptr || !forest.first().pose);
}

FirstPass prepareFirstPass(const RobotQuery& query, double margin, std::size_t max_primitives) {
  const RobotOptions& options = query.options();
  FirstPass::Setting setting{
      query.robot(),
      query.world(),
      {options.unknown_space.value_or(UnknownSpace::kFree), options.solid_meshes.value_or(false)},
      margin,
      options.self_margin.value_or(margin),
      max_primitives,
      [&](std::size_t link, std::size_t other) {
        return options.self_collision && !query.linksMayTouch(link, other);
      },
      [&](const RobotData::LinkShape& shape, const fcl::CollisionObjectd& other) {
        return query.mayTouch(shape, other);
      }};
  if (query.kinematics().root() != nullptr) {
    setting.region = query.forest().first().region();
    setting.region->radius += query.forest().error();
    setting.trees = query.hasWorld() ? LaneWorld::Trees::kBorrow : LaneWorld::Trees::kDefer;
  }
  return FirstPass(setting);
}

Answer<FirstViolation> searchExactly(const RobotQuery& query, Interval window, double margin,
                                     QueryOptions options, Find find,
                                     const std::optional<FirstPass::Remainder>& rest) {
  Answer<FirstViolation> answer{{Verdict::kClear, 0, std::nullopt, 0}};
  RobotSearch::Scope scope{window, options.tolerance, query.selfBonus(margin)};
  if (rest) {
    options.budget -= rest->work;
    scope.window = rest->window;
    scope.only = rest->culprit;
    scope.includes = [links = rest->links](const LinkPair& pair) {
      if (pair.other_link < 0) return (links.world >> pair.link & 1) != 0;
      return (links.self >> pair.link & links.self >> pair.other_link & 1) != 0;
    };
  }
  if (!rest || rest->links.any()) {
    const RobotSearch search(query, std::move(scope));
    if (find == Find::kFirst) {
      answer = askFirstViolation(search, margin, options);
    } else {
      const Answer<Clearance> any = askClearance(search, margin, options);
      answer = {{any.verdict, 0, any.witness, any.work}, any.subjects};
    }
  }
  if (answer.verdict == Verdict::kClear) {
    answer.t = window.upper;
    // After a violation the first pass has proven nothing about the later times.
    if (rest && rest->is_violated) {
      const std::size_t spent = answer.work;
      options.budget -= std::min(spent, options.budget);
      answer = searchExactly(query, window, margin, options, find, std::nullopt);
      answer.work += spent;
    }
  }
  answer.work += rest ? rest->work : 0;
  return answer;
}

Answer<FirstViolation> proveMotion(const RobotQuery& query, double margin, double tolerance,
                                   Find find) {
  requireNonNegative("fcl_curves", "the margin", margin);
  const QueryOptions options = query.withTolerance(tolerance);
  std::optional<FirstPass::Remainder> rest;
  if (suitsFirstPass(query)) {
    const bool is_rigid = query.robot().skeleton.bodies.size() == 1;
    const FirstPass pass =
        prepareFirstPass(query, margin, is_rigid ? kPrimitivesForOneBody : kPrimitivesForOneMotion);
    if (query.kinematics().root() == nullptr) {
      rest = pass.run(SplineSampler(query.kinematics()), query.window(), find, options.budget);
    } else if (pass.seesAll()) {
      return proveWithRoot(query, pass, margin, options, find);
    }
  }
  return searchExactly(query, query.window(), margin, options, find, rest);
}

}  // namespace fcl_curves::detail
