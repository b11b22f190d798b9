#include "fcl_curves/batch.h"

#include <deque>
#include <mutex>
#include <set>
#include <thread>

#include <gmock/gmock.h>

#include "support/scenes.h"

namespace fcl_curves::test {
namespace {

class Batch : public testing::Test {
 protected:
  Batch() {
    for (int i = 0; i < 200; ++i) {
      curves_.push_back(
          &owned_.emplace_back(bezier({{-3, 0, 0}, {0, 0.02 * i, 1}, {3, 0, 0}}, 0.1)));
    }
  }

  std::deque<Object> owned_;
  std::vector<const Object*> curves_;
  Object cube_{box({1, 1, 1})};
  Object map_{octree(voxels(0.25, {{1, 1, 0.5}}))};
  std::vector<const Object*> world_{&cube_, &map_};
};

TEST_F(Batch, GivesTheAnswersOfSerialCalls) {
  const auto approaches = closestApproach(curves_, world_);
  const auto clearances = checkClearance(curves_, world_, 0.05);
  const auto firsts = firstViolation(curves_, world_, 0.05);
  const auto alls = allViolations(curves_, world_, 0.05);
  std::set<Verdict> seen;
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    EXPECT_EQ(approaches.at(i).lower, closestApproach(*curves_[i], world_).lower);
    EXPECT_EQ(clearances.at(i).verdict, checkClearance(*curves_[i], world_, 0.05).verdict);
    EXPECT_EQ(firsts.at(i).t, firstViolation(*curves_[i], world_, 0.05).t);
    EXPECT_EQ(alls.at(i).work, allViolations(*curves_[i], world_, 0.05).work);
    seen.insert(clearances[i].verdict);
  }
  EXPECT_EQ(seen.size(), 2U);
  EXPECT_TRUE(closestApproach(std::vector<const Object*>(), world_).empty());
}

TEST_F(Batch, KeepsToTheThreadLimit) {
  std::mutex mutex;
  std::set<std::thread::id> threads;
  const Obstacles watched(world_, [&](const Object&, const Object&) {
    const std::lock_guard<std::mutex> lock(mutex);
    threads.insert(std::this_thread::get_id());
    return false;
  });
  BatchOptions options;
  options.max_threads = 1;
  closestApproach(curves_, watched, options);
  EXPECT_THAT(threads, testing::ElementsAre(std::this_thread::get_id()));
}

TEST_F(Batch, ThrowsTheErrorOfTheFirstBadCurve) {
  curves_[70] = nullptr;
  curves_[150] = &cube_;
  EXPECT_THAT([&] { checkClearance(curves_, world_, 0); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("curve 70")));
}

}  // namespace
}  // namespace fcl_curves::test
