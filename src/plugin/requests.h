#pragma once

#include "fcl_curves/narrow_phase.h"
#include "fcl_curves/options.h"
#include "fcl_curves/results.h"

// Reading FCL's requests and filling its results, for curves and swept bodies alike.

namespace fcl_curves::detail {

/// The two geometries of a call.
struct Parties {
  const fcl::CollisionGeometryd& mover;
  const fcl::CollisionGeometryd& obstacle;
  bool swapped;  ///< Whether the mover was the second argument.
};

/// What a collision request still has room for.
struct Wanted {
  std::size_t contacts;
  bool cost;
};

/// These two throw std::invalid_argument for a request that makes no sense.
Wanted wantedBy(const fcl::CollisionRequestd& request, const fcl::CollisionResultd& result,
                const fcl::CollisionGeometryd& mover, const fcl::CollisionGeometryd& obstacle,
                UnknownSpace unknown_space);
void checkRequest(const fcl::DistanceRequestd& request, const fcl::DistanceResultd& result);

/// These two keep the caller's order.
fcl::Contactd contactAt(const Witness& witness, double depth, const Parties& parties);
void storeDistance(double distance, const Witness& witness, const Parties& parties,
                   fcl::DistanceResultd& result);

}  // namespace fcl_curves::detail
