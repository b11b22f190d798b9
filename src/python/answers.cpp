#include "python/answers.h"

#include <fcl/geometry/shape/sphere.h>

namespace fcl_curves::python {
namespace {

template <typename Value>
Value valueOf(std::string_view key, py::handle value, const char* expected) {
  // Without conversion a flag takes no other object for its truth value.
  py::detail::make_caster<Value> caster;
  if (caster.load(value, !std::is_same_v<Value, bool>)) return py::detail::cast_op<Value&>(caster);
  throw py::value_error(std::string(key) + " must be " + expected + ", not " +
                        std::string(py::repr(value)));
}

bool flagOf(std::string_view key, py::handle value) {
  return valueOf<bool>(key, value, "True or False");
}

double numberOf(std::string_view key, py::handle value) {
  return valueOf<double>(key, value, "a number");
}

// Takes one of two words, or the enumerator that has it as its value.
bool isSecondWord(std::string_view key, py::handle value, const char* first, const char* second) {
  if (value.equal(py::str(first))) return false;
  if (value.equal(py::str(second))) return true;
  throw py::value_error(std::string(key) + " must be '" + first + "' or '" + second + "', not " +
                        std::string(py::repr(value)));
}

bool setOption(QueryOptions& options, std::string_view key, py::handle value) {
  if (key == "tolerance") {
    options.tolerance = numberOf(key, value);
  } else if (key == "window") {
    options.window = valueOf<std::optional<Interval>>(key, value, "two numbers");
  } else if (key == "budget") {
    const double budget = numberOf(key, value);
    if (!(budget >= 0)) throw py::value_error("budget must be zero or more");
    options.budget = static_cast<std::size_t>(std::min(budget, 0x1p62));
  } else if (key == "unknown_space") {
    const bool occupied = isSecondWord(key, value, "free", "occupied");
    options.unknown_space = occupied ? UnknownSpace::kOccupied : UnknownSpace::kFree;
  } else if (key == "signed_distance") {
    options.signed_distance = flagOf(key, value);
  } else if (key == "solid_meshes") {
    options.solid_meshes = flagOf(key, value);
  } else if (key == "shortcuts") {
    options.shortcuts = flagOf(key, value);
  } else if (key == "gjk_solver_type") {
    const bool own = isSecondWord(key, value, "libccd", "indep");
    options.gjk_solver_type = own ? fcl::GST_INDEP : fcl::GST_LIBCCD;
  } else {
    return false;
  }
  return true;
}

bool setOption(VehicleOptions& options, std::string_view key, py::handle value) {
  if (key != "downwash") return setOption(static_cast<QueryOptions&>(options), key, value);
  options.downwash = numberOf(key, value);
  return true;
}

bool setOption(RobotOptions& options, std::string_view key, py::handle value) {
  if (key == "allowed") {
    options.allowed = valueOf<AllowedCollisions>(key, py::getattr(value, "_handle", value),
                                                 "an AllowedCollisions");
  } else if (key == "self_collision") {
    options.self_collision = flagOf(key, value);
  } else if (key == "self_margin") {
    options.self_margin = valueOf<std::optional<double>>(key, value, "a number");
  } else {
    return setOption(static_cast<QueryOptions&>(options), key, value);
  }
  return true;
}

template <typename Options>
Options optionsOf(const py::dict& given, const char* kind) {
  Options options;
  for (const auto [name, value] : given) {
    const auto key = py::cast<std::string_view>(name);
    if (key == "allowed" && value.is_none()) continue;
    if (setOption(options, key, value)) continue;
    throw py::type_error("'" + std::string(key) + "' is no option of a query on " + kind);
  }
  return options;
}

py::object witnessTupleOf(const Answer& answer, const ShapeSet* shapes) {
  if (!answer.witness) return py::none();
  const Witness& witness = *answer.witness;
  const auto triple = [](const Eigen::Vector3d& p) { return py::make_tuple(p.x(), p.y(), p.z()); };
  const auto name = [](const std::string& link) -> py::object {
    if (link.empty()) return py::none();
    return textOf(link);
  };
  return py::make_tuple(
      witness.t, triple(witness.point), triple(witness.other_point), triple(witness.normal),
      shapes != nullptr ? shapes->shapeOf(witness.object) : py::none(), witness.primitive,
      witness.other_t, name(answer.link), name(answer.other_link));
}

const Object& objectToReplace() {
  static const Object* const kObject = new Object(std::make_shared<fcl::Sphered>(0));
  return *kObject;
}

}  // namespace

QueryOptions queryOptionsOf(const py::dict& given) {
  return optionsOf<QueryOptions>(given, "a path or a body among obstacles");
}

VehicleOptions vehicleOptionsOf(const py::dict& given) {
  return optionsOf<VehicleOptions>(given, "vehicles");
}

RobotOptions robotOptionsOf(const py::dict& given) {
  return optionsOf<RobotOptions>(given, "a robot");
}

Answer answerOf(const Approach& result) {
  return {Verdict::kUndecided,
          result.status,
          {result.lower, result.upper},
          result.work,
          result.witness};
}

Answer answerOf(const Clearance& result) {
  return {result.verdict, Status::kUndecided, {}, result.work, result.witness};
}

Answer answerOf(const FirstViolation& result) {
  return {result.verdict, Status::kUndecided, {result.t, result.t}, result.work, result.witness};
}

Answer answerOf(const Violations::Stretch& result) {
  return {Verdict::kUndecided, Status::kUndecided, result.span, 0, result.witness};
}

py::tuple tupleOf(const Answer& answer, const ShapeSet* shapes) {
  const py::tuple stretches(answer.stretches.size());
  for (std::size_t i = 0; i < answer.stretches.size(); ++i) {
    stretches[i] = tupleOf(answer.stretches[i], shapes);
  }
  return py::make_tuple(static_cast<int>(answer.verdict), static_cast<int>(answer.status),
                        answer.bounds.lower, answer.bounds.upper, answer.work,
                        witnessTupleOf(answer, shapes), stretches);
}

QueryTube::QueryTube(CurvePointer curve, double radius) : Object(objectToReplace()) {
  cgeom = tubeOf(std::move(curve), radius);
  cgeom_const = cgeom;
}

}  // namespace fcl_curves::python
