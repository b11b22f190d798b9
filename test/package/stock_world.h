#pragma once

#include <memory>

#include <fcl/geometry/collision_geometry.h>

// A library that knows FCL and nothing of curves. Its world is a unit cube around the origin.

using StockGeometry = std::shared_ptr<fcl::CollisionGeometryd>;

/// For a geometry whose lowest point is (0, 0, 0), checks the answers of a broad-phase manager with
/// both solvers, and that conservative advancement is refused. Prints what is wrong.
bool stockFclSees(const StockGeometry& geometry);

/// Whether FCL still survives a call with a geometry of unknown type.
bool stockFclIgnoresUnknownGeometry();

/// Defined in curve_maker.cpp.
extern "C" void makeCurve(StockGeometry& geometry);
