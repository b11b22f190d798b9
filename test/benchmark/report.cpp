#include "report.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <deque>
#include <iostream>
#include <map>
#include <optional>
#include <sstream>

#include <benchmark/benchmark.h>

namespace fcl_curves::test {
namespace {

struct Row {
  Table table;
  std::string name;
  std::function<Contest()> prepare;
  std::optional<Contest> contest;
  std::array<std::vector<double>, 2> seconds;  // Per item, one for each repetition.
};

std::deque<Row> rows;
std::map<std::string, std::pair<Row*, int>> by_name;

void run(benchmark::State& state, Row* row, int side) {
  try {
    if (!row->contest) row->contest = row->prepare();
  } catch (const std::exception& error) {
    state.SkipWithError(error.what());
    return;
  }
  const auto& work = side == 0 ? row->contest->first : row->contest->second;
  while (state.KeepRunning()) work();
}

class Collector final : public benchmark::ConsoleReporter {
 public:
  Collector() : ConsoleReporter(OO_None) { SetOutputStream(&std::cerr); }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& result : runs) {
      if (result.run_type != Run::RT_Iteration) continue;
      const auto [row, side] = by_name.at(result.run_name.function_name);
      if (!row->contest) continue;
      const double time =
          row->table.wall_clock ? result.real_accumulated_time : result.cpu_accumulated_time;
      row->seconds[side].push_back(time / static_cast<double>(result.iterations) /
                                   static_cast<double>(row->contest->items));
    }
    ConsoleReporter::ReportRuns({runs.front()});
  }
};

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

std::string asTime(double seconds) {
  if (seconds < 1e-6) return brief(seconds * 1e9) + " ns";
  return seconds < 1e-3 ? brief(seconds * 1e6) + " µs" : brief(seconds * 1e3) + " ms";
}

void printTables() {
  std::string title;
  for (const Row& row : rows) {
    if (row.seconds[0].empty() || row.seconds[1].empty()) continue;
    if (row.table.title != title) {
      title = row.table.title;
      std::cout << "\n| " << title << " | " << row.table.first << " | " << row.table.second
                << " | Ratio | Notes |\n|---|---|---|---|---|\n";
    }
    const double first = median(row.seconds[0]);
    const double second = median(row.seconds[1]);
    std::cout << "| " << row.name << " | " << asTime(first) << " | " << asTime(second) << " | "
              << brief(second / first) << " | " << row.contest->note << " |\n";
  }
}

}  // namespace

void addRow(const Table& table, const std::string& name, std::function<Contest()> prepare) {
  Row& row = rows.emplace_back(Row{table, name, std::move(prepare), std::nullopt, {}});
  for (const int side : {0, 1}) {
    const std::string label =
        table.title + "/" + name + "/" + (side == 0 ? table.first : table.second);
    by_name[label] = {&row, side};
    auto* const registered = benchmark::RegisterBenchmark(label.c_str(), run, &row, side);
    if (table.wall_clock) registered->UseRealTime();
  }
}

std::mt19937 seededEngine() {
  const char* seed = std::getenv("FCL_CURVES_SEED");
  return std::mt19937(seed != nullptr ? std::stoul(seed) : 1);
}

Point uniform(std::mt19937& random, const Point& low, const Point& high) {
  Point point;
  for (int i = 0; i < 3; ++i) point[i] = std::uniform_real_distribution(low[i], high[i])(random);
  return point;
}

bool hasSharedData() { return !std::string(FCL_CURVES_SHARED_DIR).empty(); }

std::string dataFile(const std::string& name) {
  if (hasSharedData()) return FCL_CURVES_SHARED_DIR "/data/" + name;
  if (name == "maps/geb079.bt") return "/usr/share/doc/liboctomap-dev/examples/data/geb079.bt";
  throw std::runtime_error("this row needs " + name + "; see docs/data.md");
}

std::string brief(double value) {
  std::ostringstream text;
  text.precision(value >= 999.5 && value < 1e7 ? 0 : 3);
  if (text.precision() == 0) text << std::fixed;
  text << value;
  return text.str();
}

void keep(double value) { benchmark::DoNotOptimize(value); }

}  // namespace fcl_curves::test

int main(int argc, char** argv) {
  using namespace fcl_curves::test;
  addSamplingRows();
  addDistanceFieldRows();
  addPointQueryRows();
  addWorldRows();
  addCarRows();
  addBodyRows();
  addBatchRows();
  addGrowthRows();
  addObstacleRows();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  Collector collector;
  benchmark::RunSpecifiedBenchmarks(&collector);
  printTables();
}
