#include "obstacle/cell_shortlist.h"

namespace fcl_curves::detail {
namespace {

constexpr float kFar = std::numeric_limits<float>::infinity();

template <typename Path>
class Descent {
 public:
  Descent(const CellShortlist::Question& question, CellShortlist& list)
      : question_(question), nodes_(question.nodes), list_(list) {}

  void run() {
    addPiece(question_.whole);
    Pair* pairs = pairs_[0].data();
    Pair* next = pairs_[1].data();
    pairs[0] = {0, top()};
    bool has_dived = false;
    for (int count = 1; count > 0; std::swap(pairs, next)) {
      if ((count >= kPairsBeforeDive || list_.rest > kEndlessReach) &&
          !std::exchange(has_dived, true)) {
        dive();
        if (list_.rest == -kFar) return;
      }
      bound(pairs, count);
      count = open(pairs, count, next);
    }
  }

 private:
  // These affect speed only.
  static constexpr int kMostPairs = 64;
  static constexpr std::uint32_t kMostPieces = 47;
  static constexpr int kPairsBeforeDive = 3;
  static constexpr float kEndlessReach = 1e6F;

  struct Pair {
    std::uint32_t piece;
    std::uint32_t node;
  };

  struct Piece {
    CellArc floats;
    float deviation;
    float size2;           // It is cut for a box with a smaller squared diagonal.
    std::uint32_t halves;  // The first of the two, or zero.
    Arc* arc;
  };

  std::uint32_t top() const { return nodes_[0].children[0]; }

  // Lanes that are not in use count too.
  FCL_CURVES_INLINE static Mask leavesOf(const CellTree::Node& node) {
    static_assert(CellTree::kLeaf == 0);
    return Path::isZero(*reinterpret_cast<const IntLanes*>(node.children.data()));
  }
  FCL_CURVES_INLINE static float leastOf(const Floats& a) { return -Path::largest(-a).lanes[0]; }
  FCL_CURVES_INLINE static int leastLaneOf(const Floats& a) {
    return __builtin_ctz(~Path::bits(Path::exceeds(a, -Path::largest(-a)))) % kFloatLanes;
  }

  void addPiece(Arc& arc) {
    Piece& piece = pieces_[piece_count_++];
    piece.floats = CellArc(arc, question_.per_cell);
    piece.deviation = piece.floats.deviation();
    piece.size2 = 1600 * piece.deviation * piece.deviation + 2 * piece.floats.squaredLength();
    piece.halves = 0;
    piece.arc = &arc;
  }

  bool halve(Piece& piece) {
    Arc* const halves =
        piece_count_ + 2 <= kMostPieces ? question_.cutter.halves(*piece.arc) : nullptr;
    if (halves == nullptr) return false;
    piece.halves = piece_count_;
    addPiece(halves[0]);
    addPiece(halves[1]);
    return true;
  }

  // A box that is about so far from a chord is not much further from the arc.
  void bound(const Pair* pairs, int count) {
    Floats nearest = list_.rest;
    for (int i = 0; i < count; ++i) {
      const CellTree::Node& node = nodes_[pairs[i].node];
      const Piece& piece = pieces_[pairs[i].piece];
      const CellArc::Bounds found = piece.floats.template bounds<Path>(node);
      const Floats3 sides = node.upper - node.lower;
      const Mask is_used = Path::exceeds(sides.x, 0.0F);
      bounds_[i] = Path::select(is_used, found.lower, kFar);
      smaller_than_arc_[i] = Path::bits(Path::exceeds(piece.size2, dot(sides, sides)));
      nearest = Path::smaller(
          Path::select(is_used & leavesOf(node), found.chord + piece.deviation, kFar), nearest);
    }
    list_.rest = leastOf(nearest);
  }

  // Lists each near child, or makes one or two pairs of it, and counts those. Few branches here
  // depend on a child, since none could be predicted.
  int open(const Pair* pairs, int count, Pair* next) {
    int next_count = 0;
    int listed = list_.count;
    const Floats rest = list_.rest;
    for (int first = 0; first < count; first += 8) {
      std::uint64_t far = 0;
      for (int i = 0; i < 8; ++i) {
        far |=
            std::uint64_t{Path::bits(Path::exceeds(bounds_[std::min(first + i, count - 1)], rest))}
            << 8 * i;
      }
      std::uint64_t left = ~far & ~std::uint64_t{0} >> 8 * std::max(first + 8 - count, 0);
      for (; left != 0; left &= left - 1) {
        if (listed == CellShortlist::kCapacity) {
          list_.count = 0;
          list_.rest = -kFar;
          return 0;
        }
        const int index = first + __builtin_ctzll(left) / kFloatLanes;
        const int lane = __builtin_ctzll(left) % kFloatLanes;
        const Pair pair = pairs[index];
        Piece& piece = pieces_[pair.piece];
        const std::uint32_t child = nodes_[pair.node].children[lane];
        for (std::size_t byte = 0; byte < sizeof(CellTree::Node); byte += 64) {
          __builtin_prefetch(reinterpret_cast<const char*>(&nodes_[child]) + byte);
        }
        const int opens = static_cast<int>(child != CellTree::kLeaf) &
                          static_cast<int>(next_count + 2 <= kMostPairs);
        list_.entries[listed] = {piece.arc, kFloatLanes * pair.node + lane,
                                 bounds_[index].lanes[lane]};
        listed += 1 - opens;
        int cuts = opens & smaller_than_arc_[index] >> lane;
        if ((cuts & static_cast<int>(piece.halves == 0)) != 0) cuts = halve(piece) ? 1 : 0;
        next[next_count] = {cuts != 0 ? piece.halves : pair.piece, child};
        next[next_count + 1] = {piece.halves + 1, child};
        next_count += opens + cuts;
      }
    }
    list_.count = listed;
    return next_count;
  }

  // Five points of the curve each follow their nearest child down, and see how near the boxes on
  // the way are. Among children that hold a point, the one with the nearest centre is taken.
  void dive() {
    constexpr int kPoints = 5;
    Arc* const halves = question_.cutter.halves(question_.whole);
    Arc* const early = halves != nullptr ? question_.cutter.halves(halves[0]) : nullptr;
    Arc* const late = early != nullptr ? question_.cutter.halves(halves[1]) : nullptr;
    if (late == nullptr) return;
    const std::array<Arc*, kPoints> arcs{early, early + 1, late, late + 1, late + 1};
    std::array<Eigen::Vector3f, kPoints> points;
    for (int i = 0; i < kPoints; ++i) {
      const Eigen::Vector3d point =
          question_.per_cell * (i + 1 < kPoints ? arcs[i]->start : arcs[i]->end);
      points[i] = point.cwiseMax(-1e15).cwiseMin(1e15).cast<float>();
    }
    std::array<std::uint32_t, kPoints> at;
    at.fill(top());
    Floats least = kFar;
    IntLanes seen_from{};  // Eight times the node, plus the point.
    for (std::uint32_t any_child = 1; any_child != 0;) {
      any_child = 0;
      for (int i = 0; i < kPoints; ++i) {
        const CellTree::Node& node = nodes_[at[i]];
        const Floats3 lower = node.lower - inAllLanes(points[i]);
        const Floats3 upper = node.upper - inAllLanes(points[i]);
        const Floats3 gap = towardsBox<Path>(lower, upper);
        const Floats gap2 = dot(gap, gap);
        const Mask is_nearer = leavesOf(node) & Path::exceeds(least, gap2);
        least = Path::select(is_nearer, gap2, least);
        seen_from =
            (is_nearer.lanes & static_cast<int>(8 * at[i] + i)) | (~is_nearer.lanes & seen_from);
        const Floats key = gap2 + 0.01F * dot(lower + upper, lower + upper);
        const std::uint32_t child =
            node.children[leastLaneOf(Path::select(leavesOf(node), kFar, key))];
        any_child |= child;
        at[i] = child != CellTree::kLeaf ? child : at[i];
      }
    }
    const float nearest = std::sqrt(leastOf(least));
    list_.rest = std::min(list_.rest, 1.0001F * nearest + 0.01F);
    if (!(nearest < question_.enough)) return;
    const int lane = leastLaneOf(least);
    const auto node = static_cast<std::uint32_t>(seen_from[lane] / 8);
    list_.entries[0] = {arcs[seen_from[lane] % 8], kFloatLanes * node + lane, -kFar};
    list_.count = 1;
    list_.rest = -kFar;
  }

  const CellShortlist::Question& question_;
  const CellTree::Node* nodes_;
  CellShortlist& list_;
  std::uint32_t piece_count_ = 0;
  std::array<Piece, kMostPieces> pieces_;
  std::array<std::array<Pair, kMostPairs + 2>, 2> pairs_;
  std::array<std::uint8_t, kMostPairs> smaller_than_arc_;
  alignas(32) std::array<Floats, kMostPairs> bounds_;
};

FCL_CURVES_FLATTEN [[gnu::noinline]] void descendOnBaseline(const CellShortlist::Question& question,
                                                            CellShortlist& list) {
  Descent<BaselineFloats>(question, list).run();
}

FCL_CURVES_FLATTEN FCL_CURVES_AVX2 void descendOnAvx2(const CellShortlist::Question& question,
                                                      CellShortlist& list) {
  Descent<Avx2Floats>(question, list).run();
}

}  // namespace

CellShortlist::CellShortlist(const Question& question) : rest(question.reach) {
  static const bool avx2 = useAvx2();
  avx2 ? descendOnAvx2(question, *this) : descendOnBaseline(question, *this);
}

}  // namespace fcl_curves::detail
