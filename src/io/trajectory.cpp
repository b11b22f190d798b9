// Recognises a trajectory's format, and reads polynomials and control points.

#include "fcl_curves/io/trajectory.h"

#include <algorithm>
#include <array>

#include "fcl_curves/curves/bezier.h"
#include "fcl_curves/curves/bspline.h"
#include "fcl_curves/curves/nurbs.h"
#include "fcl_curves/curves/polynomial.h"
#include "io/message/yaml.h"
#include "io/parsers.h"
#include "io/table/table.h"
#include "math/require.h"

namespace fcl_curves::io {
namespace detail {
namespace {

using fcl_curves::detail::toText;

// Collects the pieces of either polynomial format.
class Pieces {
 public:
  void add(PolynomialPiece piece, const Place& place) {
    if (!(time_ + piece.duration > time_)) {
      place.fail("the duration is " + toText(piece.duration) + ", which does not advance the time");
    }
    time_ += piece.duration;
    auto& coefficients = piece.coefficients;
    while (coefficients.size() > 1 && coefficients.back() == Eigen::Vector3d::Zero())
      coefficients.pop_back();
    degree_ = std::max(degree_, coefficients.size() - 1);
    if (!pieces_.empty()) gap_ = std::max(gap_, (coefficients.front() - end_).norm());
    end_.setZero();
    for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c)
      end_ = end_ * piece.duration + *c;
    pieces_.push_back(std::move(piece));
  }

  Trajectory trajectory() const {
    std::string text =
        counted(pieces_.size(), "polynomial piece") + " of degree " + std::to_string(degree_);
    // Smaller gaps come from the rounding of the coefficients.
    if (gap_ > 1e-3) {
      text += ", with gaps of up to " + toText(std::ceil(gap_ * 1e3) / 1e3) +
              " bridged by straight lines";
    }
    return {"", makePiecewisePolynomial(pieces_), Trajectory::Parameter::kTime, pieces_.size(),
            text};
  }

 private:
  std::vector<PolynomialPiece> pieces_;
  Eigen::Vector3d end_ = Eigen::Vector3d::Zero();
  double time_ = 0;
  double gap_ = 0;
  std::size_t degree_ = 0;
};

// mav_trajectory_generation's list. Axes after the third are the orientation.
Trajectory readSegments(const Yaml& segments) {
  if (segments.items().empty()) segments.fail("there are no segments");
  Pieces pieces;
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
    pieces.add(std::move(piece), segment.place());
  }
  return pieces.trajectory();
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

Trajectory readDocument(const Yaml& document) {
  if (document.has("segments")) return readSegments(document.at("segments"));
  if (document.has("control_points")) return readControlPoints(document);
  if (document.has("joint_names") || document.has("joint_trajectory")) {
    document.fail("this is a joint trajectory, which needs --robot");
  }
  document.fail("not a trajectory: expected the key 'segments' or 'control_points'");
}

// A table's title may look like a key, so it takes a key of ours to make a document.
bool isDocument(std::string_view text, const std::string& file) {
  if (!looksLikeYaml(text)) return false;
  for (Lines lines(text, file); lines.next();) {
    const std::string_view line = lines.text();
    const std::size_t colon = line.find(':');
    if (startsWith(line, "{") || startsWith(line, "- ")) return true;
    if (colon != std::string_view::npos &&
        isOneOf(lowerCase(trim(line.substr(0, colon))),
                {"segments", "control_points", "\"control_points\"", "joint_names", "world"})) {
      return true;
    }
  }
  return false;
}

}  // namespace

Trajectory readPolynomials(Table& table) {
  const auto duration = table.find(Role::kDuration);
  if (!duration) table.headerPlace().fail("the column 'duration' is missing");
  if (table.find(Role::kId)) {
    table.headerPlace().fail(
        "polynomials with vehicle ids are not supported; give each vehicle a file");
  }
  std::size_t size = 0;
  for (const Column& column : table.columns()) {
    if (column.role == Role::kCoefficient) size = std::max(size, column.power + 1);
  }
  std::vector<std::array<std::size_t, 3>> columns(size);
  for (std::size_t k = 0; k < size; ++k) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto column = table.find(Role::kCoefficient, axis, k);
      if (!column) {
        table.headerPlace().fail("the column '" + std::string(1, "xyz"[axis]) + "^" +
                                 std::to_string(k) + "' is missing");
      }
      columns[k][axis] = *column;
    }
  }
  // It is not clear whether the coefficients would be on that clock too.
  if (unitsPerStandard(table.columns()[*duration], table.headerPlace()) != 1) {
    table.headerPlace().fail("the durations of polynomials must be in seconds");
  }
  Pieces pieces;
  while (table.next()) {
    PolynomialPiece piece{table.number(*duration), {}};
    for (const auto& [x, y, z] : columns) {
      piece.coefficients.push_back({table.number(x), table.number(y), table.number(z)});
    }
    pieces.add(std::move(piece), table.place());
  }
  return pieces.trajectory();
}

std::vector<Trajectory> parseTrajectories(std::string bytes, const std::string& file,
                                          const TrajectoryOptions& options) {
  if (options.speed)
    fcl_curves::detail::requirePositive("readTrajectories", "the speed", *options.speed);
  const std::string text = decodeText(std::move(bytes), file);
  try {
    if (isDocument(text, file)) {
      if (!options.select.empty()) throw ReadError(file, 0, "--select needs a table");
      return {readDocument(Yaml::parse(text, file))};
    }
    Table table(text, file, options);
    if (table.find(Role::kPosition) || table.find(Role::kStart))
      return readWaypoints(table, options);
    return {readPolynomials(table)};
  } catch (const std::invalid_argument& error) {
    throw ReadError(file, 0, error.what());  // What the curve's own checks refuse.
  }
}

}  // namespace detail

std::vector<Trajectory> readTrajectories(const std::string& file,
                                         const TrajectoryOptions& options) {
  return detail::parseTrajectories(detail::readBytes(file), file, options);
}

}  // namespace fcl_curves::io
