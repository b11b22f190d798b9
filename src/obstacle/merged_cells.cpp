#include "obstacle/merged_cells.h"

#include <algorithm>
#include <tuple>

namespace fcl_curves::detail {
namespace {

// The cells of one aligned cube of the octree, as a row of bits along x for each y and z.
class Brick {
 public:
  static constexpr int kWidth = 32;

  static CellKey cornerOf(const CellKey& key) {
    return {key[0] & -kWidth, key[1] & -kWidth, key[2] & -kWidth};
  }

  void add(const CellBox& cell) {
    corner_ = cornerOf(cell.lower);
    const int width = cell.upper[0] - cell.lower[0];
    const Row run = ((Row{1} << width) - 1) << (cell.lower[0] - corner_[0]);
    for (int z = cell.lower[2] - corner_[2]; z < cell.upper[2] - corner_[2]; ++z) {
      layers_ |= Row{1} << z;
      for (int y = cell.lower[1] - corner_[1]; y < cell.upper[1] - corner_[1]; ++y) {
        uncovered_[z][y] |= run;
      }
    }
  }

  // Covers the cells with boxes, and leaves the brick empty.
  void flush(std::vector<CellBox>& boxes) {
    for (; layers_ != 0; layers_ &= layers_ - 1) {
      const int z = __builtin_ctz(layers_);
      for (int y = 0; y < kWidth; ++y) {
        while (uncovered_[z][y] != 0) boxes.push_back(grow(y, z));
      }
    }
  }

 private:
  using Row = std::uint32_t;
  using Layer = std::array<Row, kWidth>;

  // Grows a box from the row's first uncovered cell along x, then y, then z.
  CellBox grow(int y, int z) {
    const int x = __builtin_ctz(uncovered_[z][y]);
    const int length = __builtin_ctzll(~std::uint64_t{uncovered_[z][y] >> x});
    const auto run = static_cast<Row>(((std::uint64_t{1} << length) - 1) << x);
    const auto is_full = [&](Row row) { return (row & run) == run; };
    int y_end = y + 1;
    while (y_end < kWidth && is_full(uncovered_[z][y_end])) ++y_end;
    int z_end = z + 1;
    while (z_end < kWidth &&
           std::all_of(uncovered_[z_end].begin() + y, uncovered_[z_end].begin() + y_end, is_full)) {
      ++z_end;
    }
    for (int k = z; k < z_end; ++k) {
      for (int j = y; j < y_end; ++j) uncovered_[k][j] &= ~run;
    }
    return {{corner_[0] + x, corner_[1] + y, corner_[2] + z},
            {corner_[0] + x + length, corner_[1] + y_end, corner_[2] + z_end}};
  }

  CellKey corner_{};
  Row layers_ = 0;  // Those that hold a cell.
  std::array<Layer, kWidth> uncovered_{};
};

// Joins the boxes that have the same cross-section and meet along the axis. Only those that end on
// a brick's face can.
void joinAlong(int axis, std::vector<CellBox>& boxes) {
  const auto first = std::partition(boxes.begin(), boxes.end(), [&](const CellBox& box) {
    return box.lower[axis] % Brick::kWidth != 0 && box.upper[axis] % Brick::kWidth != 0;
  });
  if (first == boxes.end()) return;
  const auto section = [u = (axis + 1) % 3, v = (axis + 2) % 3](const CellBox& box) {
    return std::tuple(box.lower[u], box.lower[v], box.upper[u], box.upper[v]);
  };
  std::sort(first, boxes.end(), [&](const CellBox& a, const CellBox& b) {
    return std::pair(section(a), a.lower[axis]) < std::pair(section(b), b.lower[axis]);
  });
  auto last = first;
  for (auto box = first + 1; box != boxes.end(); ++box) {
    if (section(*box) == section(*last) && box->lower[axis] <= last->upper[axis]) {
      last->upper[axis] = std::max(last->upper[axis], box->upper[axis]);
    } else {
      *++last = *box;
    }
  }
  boxes.erase(last + 1, boxes.end());
}

}  // namespace

std::vector<CellBox> mergeCells(const std::vector<CellBox>& cells) {
  std::vector<CellBox> boxes;
  Brick brick;
  CellKey corner{};
  for (const CellBox& cell : cells) {
    if (cell.upper[0] - cell.lower[0] >= Brick::kWidth) {
      boxes.push_back(cell);
      continue;
    }
    if (Brick::cornerOf(cell.lower) != corner) brick.flush(boxes);
    corner = Brick::cornerOf(cell.lower);
    brick.add(cell);
  }
  brick.flush(boxes);
  for (int axis = 0; axis < 3; ++axis) joinAlong(axis, boxes);
  return boxes;
}

}  // namespace fcl_curves::detail
