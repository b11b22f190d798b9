#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "fcl_curves/options.h"
#include "obstacle/primitive.h"
#include "robot/cover.h"

namespace fcl_curves::detail {

/// A point that stays within `slack` of a segment.
struct Track {
  Eigen::Vector3d start;
  Eigen::Vector3d end;
  double slack;
};

/// What a link is checked against: a tree of parts that stand still in the frame of the search.
/// It serves one search.
class Counterpart {
 public:
  /// What is known about a part. Only a loose one may lack the convex set, which is valid until
  /// the next call.
  struct View {
    Patch::Fit fit;
    const Convex* convex;
    int owner;  ///< The obstacle, or the robot's element; -1 for several.
    std::intptr_t primitive;
    double distortion;  ///< Of the convex set's pose.
  };

  virtual ~Counterpart() = default;

  virtual View view(Part part) = 0;

  /// At most the distance from the track to the part. The track's own rounding is not included.
  virtual double lowerBound(Part part, const Track& track) = 0;

  /// Whether a loose part's radius is above `size`, roughly.
  virtual bool exceeds(Part part, double size) = 0;

  /// Fills in the children of a part that is not exact, and returns their number. It may leave out
  /// those that are more than `reach` from the track.
  virtual int children(Part part, const Track& track, double reach, Children& parts) = 0;

  /// Whether it may hold so many small parts that a link is best cut down to their size.
  virtual bool isFine() const = 0;
};

/// The patches of a Cover. A part's code is a patch's index.
class CoverCounterpart final : public Counterpart {
 public:
  /// `distortion` is at least that of any pose in the cover.
  CoverCounterpart(const Cover& cover, double distortion)
      : cover_(cover), distortion_(distortion) {}

  static Part part(int patch) { return {nullptr, static_cast<std::uint64_t>(patch)}; }

  View view(Part part) override;
  double lowerBound(Part part, const Track& track) override;
  bool exceeds(Part part, double size) override { return patch(part).radius > size; }
  int children(Part part, const Track& track, double reach, Children& parts) override;
  bool isFine() const override { return false; }

 private:
  const Patch& patch(Part part) const { return cover_[static_cast<int>(part.code)]; }

  const Cover& cover_;
  double distortion_;
};

/// A mesh or an octree in the world, with the parts at its top. Null for any other obstacle.
/// `reach` is at least the distance from the world's origin to any point of the robot.
std::unique_ptr<Counterpart> treeCounterpart(const fcl::CollisionObjectd& obstacle, int owner,
                                             UnknownSpace unknown_space, double reach,
                                             std::vector<Part>& roots);

}  // namespace fcl_curves::detail
