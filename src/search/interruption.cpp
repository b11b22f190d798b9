#include "search/interruption.h"

#include <atomic>

namespace fcl_curves::detail {
namespace {

std::atomic<InterruptionCheck> interruption_check{nullptr};

}  // namespace

void setInterruptionCheck(InterruptionCheck check) { interruption_check = check; }

void checkInterruption() {
  if (const InterruptionCheck check = interruption_check.load(std::memory_order_relaxed)) check();
}

}  // namespace fcl_curves::detail
