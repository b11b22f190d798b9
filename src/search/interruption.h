#pragma once

// How a front end stops a long query, as Python does at Ctrl-C. Each search calls its check at the
// start and then now and again, on the query's own thread. The check stops the query by throwing,
// as a filter may.

namespace fcl_curves::detail {

using InterruptionCheck = void (*)();

/// For the whole process. There is none at first.
void setInterruptionCheck(InterruptionCheck check);

void checkInterruption();

}  // namespace fcl_curves::detail
