#pragma once

namespace paper {

/// Runs the experiments, timing each figure for about `seconds`. Throws std::runtime_error if a
/// query is undecided or disagrees with another way to its answer.
void printTables(double seconds);

}  // namespace paper
