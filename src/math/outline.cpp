#include "math/outline.h"

#include <algorithm>
#include <cmath>

#include "math/require.h"

// Ears are clipped off the polygon, and each is merged with the pieces behind its two outer edges
// if that leaves them convex (Hertel and Mehlhorn). Three corners count as in line where rounding
// cannot tell, so a piece differs from the exact one by a sliver as thin as the rounding.

namespace fcl_curves::detail {
namespace {

constexpr std::size_t kMaxCorners = 1000;

// 1 for a turn to the left, -1 for one to the right, and 0 for none.
int sideOf(const Eigen::Vector2d& a, const Eigen::Vector2d& b, const Eigen::Vector2d& c) {
  const double left = (b.x() - a.x()) * (c.y() - a.y());
  const double right = (b.y() - a.y()) * (c.x() - a.x());
  if (std::abs(left - right) <= 4 * kEps * (std::abs(left) + std::abs(right))) return 0;
  return left > right ? 1 : -1;
}

bool liesOn(const Eigen::Vector2d& a, const Eigen::Vector2d& b, const Eigen::Vector2d& p) {
  return sideOf(a, b, p) == 0 && (p - a).dot(p - b) <= 0;
}

std::string cornerText(const Eigen::Vector2d& p) {
  return "(" + toText(p.x()) + ", " + toText(p.y()) + ")";
}

void requireSimple(std::string_view who, const Outline& outline) {
  const std::size_t count = outline.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Eigen::Vector2d& a = outline[i];
    const Eigen::Vector2d& b = outline[(i + 1) % count];
    for (std::size_t j = 0; j < count; ++j) {
      if (j == i || j == (i + 1) % count) continue;
      const Eigen::Vector2d& c = outline[j];
      const Eigen::Vector2d& d = outline[(j + 1) % count];
      const bool crosses =
          sideOf(a, b, c) * sideOf(a, b, d) < 0 && sideOf(c, d, a) * sideOf(c, d, b) < 0;
      if (!crosses && !liesOn(a, b, c)) continue;
      refuse(who, std::string("the outline ") + (crosses ? "crosses" : "touches") +
                      " itself: the edge from " + cornerText(a) + " to " + cornerText(b) +
                      " meets the one from " + cornerText(c));
    }
  }
}

const Eigen::Vector2d& cornerAt(const Outline& outline, std::size_t i) {
  return outline[i % outline.size()];
}

// The turn at the corner after corner i.
int turnAfter(const Outline& outline, std::size_t i) {
  return sideOf(outline[i], cornerAt(outline, i + 1), cornerAt(outline, i + 2));
}

bool isConvex(const Outline& outline) {
  for (std::size_t i = 0; i < outline.size(); ++i) {
    if (turnAfter(outline, i) < 0) return false;
  }
  return true;
}

// Whether the corner after corner i turns left, and its triangle holds no other corner.
bool isEarAfter(const Outline& outline, std::size_t i) {
  if (turnAfter(outline, i) <= 0) return false;
  const Eigen::Vector2d& a = outline[i];
  const Eigen::Vector2d& b = cornerAt(outline, i + 1);
  const Eigen::Vector2d& c = cornerAt(outline, i + 2);
  for (std::size_t k = 3; k < outline.size(); ++k) {
    const Eigen::Vector2d& p = cornerAt(outline, i + k);
    if (sideOf(a, b, p) >= 0 && sideOf(b, c, p) >= 0 && sideOf(c, a, p) >= 0) return false;
  }
  return true;
}

// Each piece ends and begins with the edge along which it was cut off.
void addPiece(Outline piece, std::vector<Outline>& pieces) {
  for (std::size_t k = pieces.size(); k-- > 0;) {
    const Outline& other = pieces[k];
    const auto from = std::find(piece.begin(), piece.end(), other.front());
    if (from == piece.end() || cornerAt(piece, from - piece.begin() + 1) != other.back()) continue;
    Outline merged = piece;
    merged.insert(merged.begin() + (from - piece.begin()) + 1, other.begin() + 1, other.end() - 1);
    if (!isConvex(merged)) continue;
    piece = std::move(merged);
    pieces.erase(pieces.begin() + static_cast<std::ptrdiff_t>(k));
  }
  pieces.push_back(std::move(piece));
}

}  // namespace

std::vector<Outline> convexPieces(std::string_view who, Outline outline) {
  for (std::size_t i = 0; i < outline.size(); ++i) {
    for (const double value : {outline[i].x(), outline[i].y()}) {
      if (!isFinite(value)) requireFinite(who, "corner " + std::to_string(i), value);
    }
  }
  outline.erase(std::unique(outline.begin(), outline.end()), outline.end());
  if (outline.size() > 1 && outline.front() == outline.back()) outline.pop_back();
  if (outline.size() < 3 || outline.size() > kMaxCorners) {
    refuse(who, "there are " + std::to_string(outline.size()) +
                    " distinct corners; expected 3 to " + std::to_string(kMaxCorners));
  }
  double area = 0;
  bool is_line = true;
  for (std::size_t i = 2; i < outline.size(); ++i) {
    const Eigen::Vector2d a = outline[i - 1] - outline[0];
    const Eigen::Vector2d b = outline[i] - outline[0];
    area += a.x() * b.y() - a.y() * b.x();
    is_line = is_line && sideOf(outline[0], outline[1], outline[i]) == 0;
  }
  if (is_line) refuse(who, "the outline has no area");
  requireSimple(who, outline);
  if (area < 0) std::reverse(outline.begin(), outline.end());

  std::vector<Outline> pieces;
  for (std::size_t i = 0, tries = 0; !isConvex(outline); i = (i + 1) % outline.size()) {
    if (++tries > outline.size()) refuse(who, "the outline is too thin to tell its inside");
    if (!isEarAfter(outline, i)) continue;
    addPiece({outline[i], cornerAt(outline, i + 1), cornerAt(outline, i + 2)}, pieces);
    outline.erase(outline.begin() + static_cast<std::ptrdiff_t>((i + 1) % outline.size()));
    tries = 0;
  }
  addPiece(std::move(outline), pieces);
  return pieces;
}

}  // namespace fcl_curves::detail
