#include "obstacle/cell_bounds.h"

namespace fcl_curves::detail {
namespace {

template <typename Path>
FCL_CURVES_INLINE unsigned boundOn(const CellTree::Node& node, const Arc* arcs, int count,
                                   double per_cell, float reach, Floats* bounds) {
  unsigned near = 0;
  for (int i = 0; i < count; ++i) {
    bounds[i] = CellArc(arcs[i], per_cell).bounds<Path>(node).lower;
    near |= (node.used & ~Path::bits(Path::exceeds(bounds[i], reach))) << (i * kFloatLanes);
  }
  return near;
}

FCL_CURVES_FLATTEN FCL_CURVES_AVX2 unsigned boundOnAvx2(const CellTree::Node& node, const Arc* arcs,
                                                        int count, double per_cell, float reach,
                                                        Floats* bounds) {
  return boundOn<Avx2Floats>(node, arcs, count, per_cell, reach, bounds);
}

}  // namespace

unsigned boundCells(const CellTree::Node& node, const Arc* arcs, int count, double per_cell,
                    float reach, Floats* bounds) {
  static const bool avx2 = useAvx2();
  return avx2 ? boundOnAvx2(node, arcs, count, per_cell, reach, bounds)
              : boundOn<BaselineFloats>(node, arcs, count, per_cell, reach, bounds);
}

}  // namespace fcl_curves::detail
