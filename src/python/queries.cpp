// Single queries. Each reads its arguments with the GIL, and searches without it. It shares the
// set of obstacles meanwhile, so that another thread's change to the world leaves that alone.

#include "fcl_curves/gradient.h"
#include "python/answers.h"
#include "python/bindings.h"
#include "python/long_work.h"

namespace fcl_curves::python {
namespace {

// The path, the time offset, and whether it hovers before and after.
using VehicleTuple = std::tuple<ObjectPointer, double, bool, bool>;

Vehicle vehicleOf(const VehicleTuple& given) {
  const auto& [path, time_offset, hovers_before, hovers_after] = given;
  return {path.get(), time_offset, hovers_before, hovers_after};
}

template <typename Subject, typename Options>
py::tuple askInWorld(int question, const Subject& subject, const WorldHandle& world, double margin,
                     const Options& options) {
  const std::shared_ptr<const ShapeSet> shapes = world.set;
  const Answer answer = withoutGil([&] {
    return ask(static_cast<Question>(question), subject, shapes->obstacles(), margin, options);
  });
  return tupleOf(answer, shapes.get());
}

template <typename Subject, typename Options>
py::tuple askAtEqualTimes(int question, const Subject& subject, const Subject& other, double margin,
                          const Options& options) {
  const Answer answer = withoutGil(
      [&] { return ask(static_cast<Question>(question), subject, other, margin, options); });
  return tupleOf(answer, nullptr);
}

py::tuple gradientOf(const CurvePointer& curve, double radius, const WorldHandle& world,
                     const py::dict& given) {
  const QueryOptions options = queryOptionsOf(given);
  const std::shared_ptr<const ShapeSet> shapes = world.set;
  const DistanceGradient result = withoutGil(
      [&] { return distanceGradient(QueryTube(curve, radius), shapes->obstacles(), options); });
  return py::make_tuple(tupleOf(answerOf(result.approach), shapes.get()), result.gradient);
}

py::tuple swarmReportOf(const std::vector<VehicleTuple>& given, double margin,
                        const py::dict& given_options) {
  const VehicleOptions options = vehicleOptionsOf(given_options);
  std::vector<Vehicle> vehicles(given.size());
  std::transform(given.begin(), given.end(), vehicles.begin(), vehicleOf);
  const SwarmReport report = withoutGil([&] { return checkSwarm(vehicles, margin, options); });
  const auto encounter = [](const Encounter& pair) -> py::object {
    return py::make_tuple(pair.first, pair.second, tupleOf(answerOf(pair.approach), nullptr));
  };
  py::list violations;
  for (const Encounter& pair : report.violations) violations.append(encounter(pair));
  return py::make_tuple(static_cast<int>(report.verdict),
                        report.closest ? encounter(*report.closest) : py::none(), violations,
                        report.work);
}

py::tuple robotReportOf(const RobotMotion& motion, const WorldHandle& world, double margin,
                        const py::dict& given) {
  const RobotOptions options = robotOptionsOf(given);
  const std::shared_ptr<const ShapeSet> shapes = world.set;
  const RobotReport report =
      withoutGil([&] { return checkRobot(motion, shapes->obstacles(), margin, options); });
  return py::make_tuple(static_cast<int>(report.verdict),
                        tupleOf(answerOf(report.closest), shapes.get()),
                        tupleOf(answerOf(report.first), shapes.get()));
}

py::dict approachesByLink(const RobotMotion& motion, const WorldHandle& world,
                          const py::dict& given) {
  const RobotOptions options = robotOptionsOf(given);
  const std::shared_ptr<const ShapeSet> shapes = world.set;
  const auto approaches =
      withoutGil([&] { return closestApproachByLink(motion, shapes->obstacles(), options); });
  py::dict by_link;
  for (const auto& approach : approaches) {
    by_link[textOf(approach.link)] = tupleOf(answerOf(approach), shapes.get());
  }
  return by_link;
}

}  // namespace

void bindQueries(py::module_& module) {
  module.def("ask_curve", [](int question, const CurvePointer& curve, double radius,
                             const WorldHandle& world, double margin, const py::dict& options) {
    return askInWorld<Object>(question, QueryTube(curve, radius), world, margin,
                              queryOptionsOf(options));
  });
  module.def("ask_object", [](int question, const Object& object, const WorldHandle& world,
                              double margin, const py::dict& options) {
    return askInWorld(question, object, world, margin, queryOptionsOf(options));
  });
  module.def("ask_robot", [](int question, const RobotMotion& motion, const WorldHandle& world,
                             double margin, const py::dict& options) {
    return askInWorld(question, motion, world, margin, robotOptionsOf(options));
  });
  module.def("ask_vehicles", [](int question, const VehicleTuple& vehicle,
                                const VehicleTuple& other, double margin, const py::dict& options) {
    return askAtEqualTimes(question, vehicleOf(vehicle), vehicleOf(other), margin,
                           vehicleOptionsOf(options));
  });
  module.def("ask_robots", [](int question, const RobotMotion& motion, const RobotMotion& other,
                              double margin, const py::dict& options) {
    return askAtEqualTimes(question, motion, other, margin, robotOptionsOf(options));
  });
  module.def("distance_gradient", gradientOf);
  module.def("check_swarm", swarmReportOf);
  module.def("check_robot", robotReportOf);
  module.def("closest_approach_by_link", approachesByLink);
}

}  // namespace fcl_curves::python
