#pragma once

#include <cstddef>
#include <utility>

#include <boost/container/small_vector.hpp>

#include "math/arena.h"
#include "math/lanes.h"
#include "search/goal.h"
#include "search/interruption.h"

// The one search loop. A Problem says how to bound and branch, a Goal when to stop:
//
//   struct Problem {
//     struct Node;  // Trivially destructible. What branching needs to know.
//     void start(Frontier<Node>&);
//     // Opens children that together cover the node. False, with none opened, if it cannot.
//     bool branch(const Bound&, const Node&, Frontier<Node>&);
//     Ceiling ceiling(const Node&);  // Asked only by goals that look for stretches.
//   };
//
// Both start and branch offer what they see on the way to the goal, with wants() and take().
//
// The invariant: each pair of a parameter and an obstacle point lies in a node that is open, or
// that the goal has accounted for in dismisses(), covers() or leave(), or above its cutoff.

namespace fcl_curves::detail {

/// The open nodes of a search.
template <typename Node>
class Frontier {
 public:
  struct Entry {
    Bound bound;
    Node node;
    Entry* next_free;
  };

  explicit Frontier(Goal& goal) : goal_(goal) {}

  /// Returns a node for the caller to fill in, or null if the goal has no need of it. The bound
  /// must not be NaN.
  Node* open(const Bound& bound) {
    goal_.countBounds();
    if (goal_.dismisses(bound)) return nullptr;
    Entry* const entry = free_ != nullptr ? std::exchange(free_, free_->next_free) : arena_.take();
    entry->bound = bound;
    const double key = goal_.keyOf(bound);
    if (child_ != nullptr && !(key < child_key_)) {
      push(key, entry);
    } else {
      if (child_ != nullptr) push(child_key_, child_);
      child_ = entry;
      child_key_ = key;
    }
    return &entry->node;
  }

  /// Removes the node to work on next: the best new child if the goal lets the search dive, or else
  /// the best of all. Null once the rest are of no interest.
  Entry* next() {
    if (Entry* const child = std::exchange(child_, nullptr)) {
      if (heap_.empty() || !(child_key_ > heap_.front().key + goal_.dive())) return child;
      push(child_key_, child);
    }
    if (heap_.empty()) return nullptr;
    const Item best = heap_.front();
    if (goal_.isPast(best.key) && goal_.dismisses(best.entry->bound)) return nullptr;
    pop();
    return best.entry;
  }

  void release(Entry* entry) { entry->next_free = std::exchange(free_, entry); }

  /// Hands the nodes that wait to the goal as undecided.
  void abandon() {
    for (const Item& item : heap_) {
      if (!goal_.dismisses(item.entry->bound)) goal_.leave(item.entry->bound);
    }
  }

 private:
  struct Item {
    double key;
    Entry* entry;
  };

  // A binary heap. The standard one stalls on reading back the item that it has just stored, and
  // branches on which child is the less, which no processor predicts.
  void push(double key, Entry* entry) {
    heap_.emplace_back();
    settle(heap_.size() - 1, key, entry);
  }

  void pop() {
    const std::size_t last = heap_.size() - 1;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < last; hole = child, child = 2 * hole + 1) {
      child += static_cast<std::size_t>(heap_[child + 1].key < heap_[child].key);
      heap_[hole] = heap_[child];
    }
    if (hole != last) settle(hole, heap_[last].key, heap_[last].entry);
    heap_.pop_back();
  }

  // Puts an item into the hole, or as far above it as it belongs.
  void settle(std::size_t hole, double key, Entry* entry) {
    for (; hole > 0 && key < heap_[(hole - 1) / 2].key; hole = (hole - 1) / 2) {
      heap_[hole] = heap_[(hole - 1) / 2];
    }
    heap_[hole] = {key, entry};
  }

  Goal& goal_;
  Entry* child_ = nullptr;  // The best that was opened since next(); it is not in the heap.
  double child_key_ = 0;
  Entry* free_ = nullptr;
  boost::container::small_vector<Item, 128> heap_;
  Arena<Entry, 128> arena_;
};

template <typename Problem>
void branchAndBound(Problem& problem, Goal& goal) {
  Frontier<typename Problem::Node> frontier(goal);
  problem.start(frontier);
  for (unsigned step = 0; !goal.isAnswered(); ++step) {
    if (step % 256 == 0) checkInterruption();
    auto* const entry = frontier.next();
    if (entry == nullptr) return;
    const Bound& bound = entry->bound;
    const bool settled =
        goal.dismisses(bound) ||
        (goal.order() == Order::kSweep && goal.covers(bound, problem.ceiling(entry->node)));
    if (!settled && (goal.isSpent() || !problem.branch(bound, entry->node, frontier))) {
      goal.leave(bound);
      frontier.abandon();
      return;
    }
    frontier.release(entry);
  }
}

// The whole search of a problem that is made from a goal and these arguments, as one function that
// is built once for each vector path.

template <typename Problem, typename... Arguments>
FCL_CURVES_FLATTEN [[gnu::noinline]] void solveOnBaseline(Goal& goal, Arguments&... arguments) {
  Problem problem(goal, arguments...);
  branchAndBound(problem, goal);
}

template <typename Problem, typename... Arguments>
FCL_CURVES_FLATTEN FCL_CURVES_AVX2 void solveOnAvx2(Goal& goal, Arguments&... arguments) {
  Problem problem(goal, arguments...);
  branchAndBound(problem, goal);
}

template <typename Problem, typename... Arguments>
void solveVectorized(Goal& goal, Arguments&... arguments) {
  static const bool avx2 = useAvx2();
  avx2 ? solveOnAvx2<Problem>(goal, arguments...) : solveOnBaseline<Problem>(goal, arguments...);
}

}  // namespace fcl_curves::detail
