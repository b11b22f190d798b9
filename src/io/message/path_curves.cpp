// Documents that define a whole curve: polynomial segments, control points, and the B-spline
// message of EGO-Planner and Fast-Planner.

#include <algorithm>

#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/curves/bspline.h"
#include "fcl_curves/curves/nurbs.h"
#include "io/message/path_documents.h"
#include "io/message/ros.h"
#include "io/polynomial_pieces.h"

namespace fcl_curves::io::detail {
namespace {

// mav_trajectory_generation's list. Axes after the third are the orientation.
Trajectory readSegments(const Yaml& segments) {
  if (segments.items().empty()) segments.fail("there are no segments");
  PolynomialPieces pieces;
  bool has_more_axes = false;
  for (const Yaml& segment : segments.items()) {
    const Yaml axes = segment.at("coefficients");
    const std::size_t size = segment.at("N").count();
    if (size == 0 || axes.items().size() < 2 || axes.items().size() != segment.at("D").count()) {
      axes.fail("'coefficients' must be D lists of N numbers, for at least x and y");
    }
    const Yaml time = segment.at("time");
    if (time.number() < 1000) {
      time.fail("'time' is " + quote(time.text()) +
                ", but must be in nanoseconds, and at least 1000");
    }
    PolynomialPiece piece{time.number() / 1e9, {}};
    for (std::size_t axis = 0; axis < axes.items().size(); ++axis) {
      const std::vector<double> values = axes.items()[axis].numbers(size);
      piece.coefficients.resize(size, Eigen::Vector3d::Zero());
      for (std::size_t k = 0; k < size && axis < 3; ++k) piece.coefficients[k][axis] = values[k];
    }
    has_more_axes = has_more_axes || axes.items().size() > 4;
    const bool has_yaw = axes.items().size() == 4;
    pieces.add(std::move(piece), has_yaw ? axes.items()[3].numbers() : std::vector<double>(),
               segment.place());
  }
  Trajectory trajectory = std::move(pieces).trajectory();
  if (has_more_axes) trajectory.orientations.unread = "the axes of a rotation vector";
  return trajectory;
}

std::vector<Eigen::Vector3d> controlPointsOf(const Yaml& list) {
  if (list.items().empty()) list.fail("there are no control points");
  const std::size_t axes = list.items().front().items().size() == 2 ? 2 : 3;
  std::vector<Eigen::Vector3d> points;
  for (const Yaml& item : list.items()) {
    const std::vector<double> p = item.numbers(axes);
    points.emplace_back(p[0], p[1], axes == 3 ? p[2] : 0);
  }
  return points;
}

// Those of the file, or else clamped and even ones on [0, 1].
std::vector<double> knotsOf(const Yaml& document, std::size_t points, std::size_t degree) {
  if (document.has("knots")) return document.at("knots").numbers(points + degree + 1);
  std::vector<double> knots(points + degree + 1);
  for (std::size_t i = 0; i < knots.size(); ++i) {
    knots[i] = static_cast<double>(std::clamp(i, degree, points) - degree) /
               static_cast<double>(points - degree);
  }
  return knots;
}

Trajectory readControlPoints(const Yaml& document) {
  if (const Yaml version = document.at("version"); version.number() != 1) {
    version.fail("the version is " + quote(version.text()) + ", and this release reads version 1");
  }
  std::string type = lowerCase(trim(document.at("type").text()));
  if (type == "b-spline") type = "bspline";
  if (type == "b\xC3\xA9zier") type = "bezier";
  if (!isOneOf(type, {"bezier", "bspline", "nurbs"})) {
    document.at("type").fail("the type is " + quote(type) +
                             ", but must be bezier, bspline or nurbs");
  }
  document.ignore({"name", "description", "comment"});
  // A misspelt key would silently give another curve.
  for (const std::string& key : document.keys()) {
    if (isOneOf(key,
                {"version", "type", "control_points", "degree", "name", "description", "comment"}))
      continue;
    if ((key == "knots" && type != "bezier") || (key == "weights" && type == "nurbs")) continue;
    document.at(key).fail("the type " + type + " has no key " + quote(key));
  }
  const std::vector<Eigen::Vector3d> points = controlPointsOf(document.at("control_points"));
  const bool bezier = type == "bezier";
  const std::size_t degree =
      bezier && !document.has("degree") ? points.size() - 1 : document.at("degree").count();
  if (degree >= points.size() || (bezier && degree + 1 != points.size())) {
    document.at("degree").fail("the degree " + std::to_string(degree) + " does not go with " +
                               counted(points.size(), "control point"));
  }
  Trajectory trajectory;
  trajectory.pieces = points.size() - degree;
  if (bezier) {
    trajectory.curve = std::make_shared<Bezier>(points);
    trajectory.description = "Bezier curve";
  } else if (type == "bspline") {
    trajectory.curve = std::make_shared<BSpline>(static_cast<int>(degree), points,
                                                 knotsOf(document, points.size(), degree));
    trajectory.description = "B-spline";
  } else {
    trajectory.curve =
        makeNurbs(static_cast<int>(degree), points, knotsOf(document, points.size(), degree),
                  document.at("weights").numbers(points.size()));
    trajectory.description = "NURBS";
  }
  trajectory.description +=
      " of degree " + std::to_string(degree) + " with " + counted(points.size(), "control point");
  return trajectory;
}

// The message's "order" is the degree. The vehicle is at the start of the knots' domain at
// start_time.
Trajectory readBsplineMessage(const Yaml& message) {
  std::vector<Eigen::Vector3d> points;
  for (const Yaml& item : message.at("pos_pts").items()) {
    const std::vector<double> p = components(item, "xyz");
    points.emplace_back(p[0], p[1], p[2]);
  }
  const std::size_t degree = message.at("order").count();
  if (degree >= points.size()) {
    message.at("order").fail("the order " + std::to_string(degree) + " does not go with " +
                             counted(points.size(), "control point"));
  }
  std::vector<double> knots = message.at("knots").numbers(points.size() + degree + 1);
  const double start = message["start_time"].empty() ? 0 : durationOf(message.at("start_time"));
  const double first = knots[degree];
  for (double& knot : knots) knot = start + (knot - first);
  Trajectory trajectory;
  trajectory.id = message["drone_id"].text();
  trajectory.frame_id = frameOf(message);
  trajectory.pieces = points.size() - degree;
  trajectory.description = "B-spline of degree " + std::to_string(degree) + " with " +
                           counted(points.size(), "control point");
  trajectory.curve =
      std::make_shared<BSpline>(static_cast<int>(degree), std::move(points), std::move(knots));
  message.ignore({"traj_id"});
  if (message["yaw_pts"].empty()) {
    message.ignore({"yaw_dt"});
  } else {
    trajectory.orientations.unread = "'yaw_pts'";
  }
  return trajectory;
}

}  // namespace

std::optional<std::vector<Trajectory>> readCurves(const Yaml& document) {
  if (document.has("segments")) return std::vector{readSegments(document.at("segments"))};
  if (document.has("control_points")) return std::vector{readControlPoints(document)};
  if (document.has("pos_pts")) return std::vector{readBsplineMessage(document)};
  if (!document.has("traj") || !document.at("traj").isList()) return std::nullopt;
  // EGO-Swarm's MultiBsplines.
  document.ignore({"drone_id_from"});
  std::vector<Trajectory> swarm;
  for (const Yaml& message : document.at("traj").items())
    swarm.push_back(readBsplineMessage(message));
  return swarm;
}

}  // namespace fcl_curves::io::detail
