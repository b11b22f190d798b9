#pragma once

// Real URDF files hold much that the format does not define. These sort it into what cannot affect
// a collision check, and what may be meant to place or size geometry.

#include "io/robot/robot_xml.h"

namespace fcl_curves::io::detail {

/// Whether an element is about looks, dynamics, control or sensors only.
bool isHarmless(const XMLElement& element);

/// Whether an element names a shape, in URDF or in one of its dialects.
bool isShape(const XMLElement& element);

/// Whether an element that urdfdom would pass over is geometry, or would place or size a shape.
bool mayLoseGeometry(const XMLElement& element, const XMLElement& parent);

/// Whether an attribute that urdfdom would pass over may be meant to move or resize something.
bool mayMoveGeometry(const XMLElement& element, const tinyxml2::XMLAttribute& attribute);

}  // namespace fcl_curves::io::detail
