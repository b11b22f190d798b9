#pragma once

// Link padding and scale, as MoveIt applies them. Padding is no offset: each shape is replaced by a
// larger one of its own kind, so a box's corner moves by sqrt(3) times the padding.

#include <map>
#include <string>
#include <vector>

#include "fcl_curves/robot/model.h"

namespace fcl_curves::scene {

using Shapes = std::vector<fcl::CollisionObjectd>;

/// The padding and scale of a robot's links, by name. An attached body has those of its link.
struct Padding {
  std::map<std::string, double> padding;  ///< In metres; 0 for a link that is not listed.
  std::map<std::string, double> scale;    ///< 1 for a link that is not listed.
  bool against_world = true;              ///< CollisionRequest::pad_environment_collisions.
  bool against_self = false;              ///< CollisionRequest::pad_self_collisions.

  double paddingOf(const std::string& link) const;
  double scaleOf(const std::string& link) const;
  bool changes(const std::string& link) const;
};

/// Whether the equal vertices of a mesh count once, as in a mesh file that MoveIt loads, or each
/// time, as in a message. Their mean is the centre of scaling.
enum class Vertices { kMerged, kAsListed };

/// A shape after shapes::Shape::scaleAndPadd, at the same pose. geometric_shapes moves a mesh's
/// vertices away from their mean, or since 0.7.7 and 2.3.0 along their normals; where the two
/// differ, both meshes are returned. Throws std::invalid_argument for a negative padding, a scale
/// that is not positive, and geometry that no link can have.
Shapes paddedShape(const fcl::CollisionObjectd& shape, double scale, double padding,
                   Vertices vertices);

/// `link` with the padding and scale of the link `owner`, and its two lists of shapes set as the
/// switches ask. Link::padded_shapes that are given already are taken as the padded ones.
Link paddedLink(Link link, const std::string& owner, const Padding& padding, Vertices vertices);

/// Every link padded. A robot that needs no change is returned as it is, at no cost.
Robot paddedRobot(const Robot& robot, const Padding& padding);

}  // namespace fcl_curves::scene
