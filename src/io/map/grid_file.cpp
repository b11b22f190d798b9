#include "io/map/grid_file.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <filesystem>

#include "io/message/yaml.h"

namespace fcl_curves::io {
namespace detail {
namespace {

constexpr std::int8_t kFreeCell = 0;
constexpr std::int8_t kOccupiedCell = 100;
constexpr std::int8_t kUnknownCell = -1;
// Between the thresholds, in a mode that keeps such values. The grid reads it as unknown.
constexpr std::int8_t kDoubtfulCell = 50;

GridSettings::Mode gridModeOf(const Yaml& node) {
  const std::string mode = lowerCase(node.text());
  if (mode.empty() || mode == "trinary") return GridSettings::Mode::kTrinary;
  if (mode == "scale") return GridSettings::Mode::kScale;
  if (mode == "raw") return GridSettings::Mode::kRaw;
  node.fail("the mode " + quote(node.text()) + " is not trinary, scale or raw");
}

double gridThresholdOf(const Yaml& root, const std::string& key) {
  const double value = root.at(key).number();
  if (value < 0 || value > 1) root.at(key).fail(quote(key) + " must be from 0 to 1");
  return value;
}

// Nav2 computes in single precision, which decides for a shade that lies on a threshold.
std::int8_t cellOfShade(int shade, const GridSettings& settings) {
  const auto free = static_cast<float>(settings.free);
  const auto occupied = static_cast<float>(settings.occupied);
  if (settings.mode == GridSettings::Mode::kRaw) {
    if (shade > 100) return kUnknownCell;
    const float share = static_cast<float>(shade) / 100.0F;
    if (shade > 0 && share >= occupied) return kOccupiedCell;
    return share <= free ? kFreeCell : kDoubtfulCell;
  }
  const float brightness = static_cast<float>(shade) / 255.0F;
  const float share = settings.negate ? brightness : 1.0F - brightness;
  if (share <= free) return kFreeCell;
  if (share >= occupied) return kOccupiedCell;
  if (settings.mode == GridSettings::Mode::kTrinary) return kUnknownCell;
  const float scaled = std::round((share - free) / (occupied - free) * 100.0F);
  return scaled == 0 ? kFreeCell : scaled == 100 ? kOccupiedCell : kDoubtfulCell;
}

// An image's first row is the grid's last.
std::vector<std::int8_t> cellsOfImage(const GrayImage& image, const GridSettings& settings) {
  std::array<std::int8_t, 256> table{};
  for (int shade = 0; shade < 256; ++shade) table[shade] = cellOfShade(shade, settings);
  const bool reads_alpha = !image.transparent.empty() && settings.mode != GridSettings::Mode::kRaw;
  std::vector<std::int8_t> cells(image.shades.size());
  for (std::size_t y = 0; y < image.height; ++y) {
    const std::size_t first = (image.height - 1 - y) * image.width;
    const std::uint8_t* const shades = &image.shades[first];
    std::int8_t* const row = &cells[y * image.width];
    std::transform(shades, shades + image.width, row, [&](std::uint8_t s) { return table[s]; });
    for (std::size_t x = 0; reads_alpha && x < image.width; ++x) {
      if (image.transparent[first + x]) row[x] = kUnknownCell;
    }
  }
  return cells;
}

}  // namespace

GridSettings parseGridSettings(const std::string& text, const std::string& file) {
  const Yaml root = Yaml::parse(text, file);
  if (!root.has("image")) root.fail("this is no map of map_server: it has no key 'image'");
  GridSettings settings;
  settings.image = root.at("image").text();
  if (settings.image.empty()) root.at("image").fail("'image' is empty");
  settings.resolution = root.at("resolution").number();
  if (settings.resolution <= 0) root.at("resolution").fail("'resolution' must be more than zero");
  settings.origin = Eigen::Vector3d(root.at("origin").numbers(3).data());
  settings.free = gridThresholdOf(root, "free_thresh");
  settings.occupied = gridThresholdOf(root, "occupied_thresh");
  if (settings.free > settings.occupied) {
    root.at("free_thresh").fail("'free_thresh' is above 'occupied_thresh'");
  }
  settings.mode = gridModeOf(root["mode"]);
  const Yaml negate = root.at("negate");
  settings.negate = parseNumber(negate.text()) ? negate.number() != 0 : negate.boolean();
  if (settings.negate && settings.mode == GridSettings::Mode::kRaw) {
    settings.notes.emplace_back("'negate' has no effect in the mode raw, as in Nav2");
  }
  Yaml::noteUnread({root}, settings.notes);
  return settings;
}

GridMap makeGridMap(const GridSettings& settings, const GrayImage& image, const std::string& file) {
  GridMap map;
  map.notes = settings.notes;
  const std::vector<std::int8_t> cells = cellsOfImage(image, settings);
  const auto has = [&](std::int8_t cell) {
    return std::memchr(cells.data(), cell, cells.size()) != nullptr;
  };
  if (!has(kOccupiedCell)) map.notes.emplace_back("it has no occupied cell");
  if (has(kDoubtfulCell)) {
    map.notes.emplace_back("cells between 'free_thresh' and 'occupied_thresh' count as unknown");
  }
  if (image.has_color) {
    map.notes.emplace_back(
        "the image has colours, which count by their brightness; older releases of Nav2 take the "
        "mean of the channels instead");
  }
  const fcl::Transform3d origin =
      Eigen::Translation3d(settings.origin.x(), settings.origin.y(), 0) *
      fcl::Transform3d(Eigen::AngleAxisd(settings.origin.z(), Eigen::Vector3d::UnitZ()));
  try {
    const auto grid =
        std::make_shared<OccupancyGrid>(image.width, image.height, settings.resolution, cells);
    map.grid = grid;
    map.object = std::make_shared<fcl::CollisionObjectd>(grid, origin);
  } catch (const std::invalid_argument& error) {
    throw ReadError(file, 0, error.what());
  }
  return map;
}

GridMap parseGridMap(const std::string& text, const std::string& file) {
  const GridSettings settings = parseGridSettings(text, file);
  const std::string image = (std::filesystem::path(file).parent_path() / settings.image).string();
  const GrayImage pixels = parseImage(readBytes(image), image);
  return makeGridMap(settings, pixels, file);
}

}  // namespace detail

GridMap readOccupancyGrid(const std::string& yaml_file) {
  return detail::parseGridMap(detail::readText(yaml_file, detail::kMaxYamlBytes), yaml_file);
}

}  // namespace fcl_curves::io
