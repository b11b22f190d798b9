#include "io/map/cloud_file.h"

#include <algorithm>
#include <utility>

#include "io/ply_file.h"
#include "math/require.h"

namespace fcl_curves::io {
namespace detail {
namespace {

std::string firstWordOfCloud(std::string_view text) {
  const std::string file;
  Lines lines(text, file);
  while (lines.next() && startsWith(lines.text(), "#")) {
  }
  std::string_view line = lines.text();
  return lowerCase(takeWord(line));
}

CloudPoints parseCloudPoints(std::string bytes, const std::string& file) {
  if (!isBinaryPly(bytes) && !isBinaryPcd(bytes)) bytes = decodeText(std::move(bytes), file);
  if (!startsAsCloud(bytes)) throw ReadError(file, 0, "this is no PCD or PLY file");
  return firstWordOfCloud(bytes) == "ply" ? parsePlyCloud(bytes, file) : parsePcd(bytes, file);
}

// Depth cameras write infinity for what is out of their range. Such a point has no place either.
void markPointsWithoutReturn(CloudPoints& read) {
  std::size_t infinite = 0;
  std::size_t returns = 0;
  for (Eigen::Vector3d& point : read.points) {
    if (point.allFinite()) {
      ++returns;
    } else if (!point.hasNaN()) {
      point.setConstant(NAN);
      ++infinite;
    }
  }
  if (infinite > 0) {
    read.notes.push_back("an infinite coordinate counts as no return (" +
                         counted(infinite, "point") + ")");
  }
  if (returns == 0) read.notes.emplace_back("it has no point, and so is no obstacle");
}

}  // namespace

std::vector<std::size_t> CloudPoints::placesOf(const std::vector<Field>& fields,
                                               const Place& place) {
  constexpr std::array<std::string_view, 4> kNames{"x", "y", "z", "radius"};
  std::vector<std::size_t> places;
  std::array<bool, 5> seen{};
  for (const Field& field : fields) {
    const std::size_t index = std::find(kNames.begin(), kNames.end(), field.name) - kNames.begin();
    places.push_back(index);
    if (index == kUnused) {
      // PCL pads its records with fields named "_".
      if (field.name != "_" && !isAppearance(field.name)) unread.push_back(field.name);
    } else if (seen[index] || !field.is_single) {
      place.fail("a point has several values of " + quote(field.name) + ", or none");
    }
    seen[index] = true;
  }
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (!seen[axis]) place.fail("the points have no field " + quote(kNames[axis]));
  }
  has_radii = seen[kRadius];
  return places;
}

CloudPoints parsePlyCloud(std::string_view bytes, const std::string& file) {
  PlyFile ply(bytes, file, "cloud");
  CloudPoints read;
  read.unread = ply.unknownKeywords();
  bool has_vertices = false;
  for (const PlyFile::Element& element : ply.elements()) {
    std::vector<std::size_t> places(element.properties.size(), CloudPoints::kUnused);
    const bool is_vertex = element.name == "vertex";
    if (is_vertex) {
      if (std::exchange(has_vertices, true)) ply.place().fail("the element 'vertex' is repeated");
      std::vector<CloudPoints::Field> fields;
      for (const auto& property : element.properties) {
        fields.push_back({property.name, !property.length});
      }
      places = read.placesOf(fields, {&file, 0});
      read.points.reserve(std::min(element.count, bytes.size() / 3));
    } else if (element.count > 0 && isOneOf(element.name, {"face", "edge", "tristrips"})) {
      throw ReadError(file, 0,
                      "this is a mesh, whose points alone would leave gaps (it has the element " +
                          quote(element.name) + "); read it as one, with --mesh");
    } else if (element.count > 0 && !isOneOf(element.name, {"camera", "range_grid", "material"})) {
      read.unread.push_back(element.name);
    }
    for (std::size_t row = 0; row < element.count; ++row) {
      CloudPoints::Values values{};
      ply.readRow(element, [&](std::size_t i, double value) { values[places[i]] = value; });
      if (is_vertex) read.add(values);
    }
  }
  if (!has_vertices) throw ReadError(file, 0, "the element 'vertex' is missing");
  ply.requireEnd();
  return read;
}

bool startsAsCloud(std::string_view text) {
  return isOneOf(firstWordOfCloud(text), {"ply", "version", "fields", "columns"});
}

CloudFile parseCloud(std::string bytes, const std::string& file, double radius) {
  fcl_curves::detail::requireNonNegative("readPointCloud", "the radius", radius);
  CloudPoints read = parseCloudPoints(std::move(bytes), file);
  markPointsWithoutReturn(read);
  if (!read.unread.empty()) read.notes.push_back("not read: " + quotedList(read.unread));
  // A radius that is negative or NaN stays, and is refused.
  for (double& own : read.radii) own = own >= 0 ? std::max(own, radius) : own;
  try {
    return {read.has_radii
                ? std::make_shared<PointCloud>(std::move(read.points), std::move(read.radii))
                : std::make_shared<PointCloud>(std::move(read.points), radius),
            std::move(read.notes)};
  } catch (const std::invalid_argument& error) {
    throw ReadError(file, 0, error.what());
  }
}

}  // namespace detail

CloudFile readPointCloud(const std::string& file, double radius) {
  return detail::parseCloud(detail::readBytes(file), file, radius);
}

}  // namespace fcl_curves::io
