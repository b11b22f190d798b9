#pragma once

namespace fcl_curves::detail {

/// Enters curves in libfcl's dispatch tables, once. Throws std::runtime_error if that fails, and
/// then leaves the tables as they were.
void registerWithFcl();

bool isRegistered();

}  // namespace fcl_curves::detail
