#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "fcl_curves/io/point_cloud.h"
#include "io/text.h"

// Point clouds from PCD and PLY files. Both list the fields of a point, and then all the values.

namespace fcl_curves::io::detail {

/// The points of a file, as its reader collects them.
struct CloudPoints {
  /// x, y, z and the radius, and a place for the values of all other fields.
  using Values = std::array<double, 5>;
  static constexpr std::size_t kRadius = 3;
  static constexpr std::size_t kUnused = 4;

  struct Field {
    std::string name;  ///< In lower case.
    bool is_single;    ///< Whether it has one value for each point.
  };

  std::vector<Eigen::Vector3d> points;
  std::vector<double> radii;
  bool has_radii = false;
  std::vector<std::string> unread;
  std::vector<std::string> notes;

  /// The place of each field in Values. Throws ReadError if x, y or z is missing or repeated.
  std::vector<std::size_t> placesOf(const std::vector<Field>& fields, const Place& place);

  void add(const Values& values) {
    points.emplace_back(values[0], values[1], values[2]);
    if (has_radii) radii.push_back(values[kRadius]);
  }
};

/// Both take a binary file's bytes, or a text file's decoded text.
CloudPoints parsePcd(std::string_view bytes, const std::string& file);
CloudPoints parsePlyCloud(std::string_view bytes, const std::string& file);

bool isBinaryPcd(std::string_view bytes);

/// Whether a text, or the header of a binary file, starts as a PCD or PLY file does.
bool startsAsCloud(std::string_view text);

CloudFile parseCloud(std::string bytes, const std::string& file, double radius);

}  // namespace fcl_curves::io::detail
