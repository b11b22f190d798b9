#include "query/robot_violations.h"

#include <algorithm>
#include <set>

// All violations of a robot, pair by pair.
//
// A search for the first violation among the pairs that are left names the next pair. From there,
// instants are tried until that pair is clear again, and a new search proves how long it stays so.
// So only searches ever call a time clear; the instants only say where to go on.

namespace fcl_curves {
namespace {

using detail::LinkPair;

// The instants are this share of the window apart, and a stretch's end is then found by halving.
constexpr double kInstantStep = 1.0 / 1024;
constexpr int kEndHalvings = 16;

class ViolationList {
 public:
  ViolationList(const detail::RobotQuery& query, double margin)
      : query_(query),
        options_(query.withTolerance(query.options().tolerance)),
        window_(query.window()),
        margin_(margin) {}

  RobotViolations findByPair() && {
    std::set<LinkPair> listed;
    double from = window_.lower;
    for (;;) {
      const auto first = search({from, window_.upper}, margin_,
                                [&](const LinkPair& pair) { return listed.count(pair) == 0; });
      if (!begins(first)) break;
      const LinkPair pair = query_.pairOf(first.subjects);
      follow(first, [&](const LinkPair& other) {
        const bool is_any_obstacle = other.obstacle < 0 && other.other_link < 0;
        return other.link == pair.link && other.other_link == pair.other_link &&
               (is_any_obstacle || other.obstacle == pair.obstacle);
      });
      listed.insert(pair);
      from = first.t;
    }
    std::stable_sort(list_.stretches.begin(), list_.stretches.end(),
                     [](const auto& a, const auto& b) { return a.span.lower < b.span.lower; });
    if (list_.stretches.empty()) list_.verdict = Verdict::kClear;
    return std::move(list_);
  }

  Violations findMerged() && {
    const First first = search(window_, margin_, {});
    if (begins(first)) follow(first, {});
    return {list_.stretches.empty() ? Verdict::kClear : list_.verdict,
            list_.status,
            {list_.stretches.begin(), list_.stretches.end()},
            list_.work};
  }

 private:
  using Filter = std::function<bool(const LinkPair&)>;
  using First = detail::Answer<FirstViolation>;

  First search(Interval window, double margin, const Filter& includes) {
    QueryOptions options = options_;
    options.budget -= std::min(options.budget, list_.work);
    const detail::RobotSearch search(
        query_, {window, options.tolerance, query_.selfBonus(margin_), includes});
    First first = askFirstViolation(search, margin, options);
    list_.work += first.work;
    return first;
  }

  // Whether a stretch begins there. What is undecided is listed up to the window's end.
  bool begins(const First& first) {
    if (first.verdict == Verdict::kUndecided) {
      list_.status = Status::kUndecided;
      list_.stretches.push_back({{{first.t, window_.upper}, std::nullopt}, {}, {}});
    }
    return first.verdict == Verdict::kViolation;
  }

  void follow(First first, const Filter& only) {
    list_.verdict = Verdict::kViolation;
    do {
      const double end = findEnd(first.t, only);
      list_.stretches.push_back(
          query_.withLinks(Violations::Stretch{{first.t, end}, first.witness}, first.subjects));
      if (end == window_.upper) return;
      first = search({end, window_.upper}, margin_, only);
    } while (begins(first));
  }

  // A later time at which the pair is clear by more than the tolerance, or the window's end.
  double findEnd(double start, const Filter& only) {
    const auto is_clear = [&](double t) {
      const Verdict verdict = search({t, t}, margin_ + 2 * options_.tolerance, only).verdict;
      if (verdict == Verdict::kUndecided) list_.status = Status::kUndecided;
      return verdict == Verdict::kClear;
    };
    Interval around{start, start};
    do {
      if (around.upper == window_.upper) return window_.upper;
      const double next = std::max(around.upper + kInstantStep * window_.width(),
                                   std::nextafter(around.upper, window_.upper));
      around = {around.upper, std::min(next, window_.upper)};
    } while (!is_clear(around.upper));
    for (int halving = 0; halving < kEndHalvings; ++halving) {
      const double middle = around.middle();
      if (middle > around.lower) (is_clear(middle) ? around.upper : around.lower) = middle;
    }
    return around.upper;
  }

  const detail::RobotQuery& query_;
  QueryOptions options_;
  Interval window_;
  double margin_;
  RobotViolations list_{Verdict::kUndecided, Status::kDecided, {}, 0};
};

}  // namespace

RobotViolations detail::askViolationsByPair(const RobotQuery& query, double margin) {
  return ViolationList(query, margin).findByPair();
}

Violations detail::askViolations(const RobotQuery& query, double margin) {
  return ViolationList(query, margin).findMerged();
}

RobotViolations allViolations(const RobotMotion& motion, const Obstacles& obstacles, double margin,
                              const RobotOptions& options) {
  return detail::askViolationsByPair({motion, obstacles, options}, margin);
}

}  // namespace fcl_curves
