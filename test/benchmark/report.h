#pragma once

#include <cstddef>
#include <functional>
#include <random>
#include <string>

#include "support/scenes.h"

// Benchmarks are declared as rows of tables, which report.cpp prints in Markdown after one run.

namespace fcl_curves::test {

/// What one row times. Each function does `items` pieces of work.
struct Contest {
  std::size_t items = 1;
  std::function<void()> first;
  std::function<void()> second;
  std::string note;
};

struct Table {
  std::string title;
  std::string first;   ///< The heading of the first time.
  std::string second;  ///< The heading of the second. The ratio is the second over the first.
  bool wall_clock = false;
};

/// `prepare` runs once, and only if the row is selected. It may throw to skip the row.
void addRow(const Table& table, const std::string& name, std::function<Contest()> prepare);

/// The engine for a workload. The environment variable FCL_CURVES_SEED changes its seed.
std::mt19937 seededEngine();

/// Uniform in the box between the two corners.
Point uniform(std::mt19937& random, const Point& low, const Point& high);

bool hasSharedData();

/// A file under data/ in the shared folder. Without that folder it throws, unless Debian ships the
/// file.
std::string dataFile(const std::string& name);

/// Three significant digits.
std::string brief(double value);

/// Keeps a result from being optimised away.
void keep(double value);

void addSamplingRows();
void addPointQueryRows();
void addBatchRows();
void addGrowthRows();
void addObstacleRows();
void addWorldRows();
void addCarRows();
void addBodyRows();
void addDistanceFieldRows();

}  // namespace fcl_curves::test
