#include "io/map/octomap.h"

#include <cmath>
#include <cstring>
#include <sstream>

#include "io/parsers.h"
#include "io/unread_formats.h"

// octomap's readers print, recurse as deep as a file tells them, and read on past its end. So the
// header is read here, and the body reaches them only once it is known to be one whole tree.

namespace fcl_curves::io {
namespace detail {
namespace {

constexpr int kTreeDepth = 16;
constexpr std::size_t kMaxMapNodes = 100'000'000;

struct Header {
  bool binary = false;  // .bt
  std::size_t colour_bytes = 0;
  std::optional<std::size_t> nodes;  // A message does not say.
  double resolution = 0;
};

Header checkedHeader(bool binary, std::string_view id, double resolution, const Place& place) {
  // Only the id says what a node of an .ot file holds. Old files call an OcTree "1".
  if (!binary && !isOneOf(id, {"OcTree", "ColorOcTree", "OcTreeStamped", "1"})) {
    place.fail("the tree type " + quote(id) + " is not OcTree, ColorOcTree or OcTreeStamped");
  }
  if (!(resolution >= 1e-9 && resolution <= 1e9)) {
    place.fail("the header needs a resolution ('res') from 1e-9 to 1e9");
  }
  return {binary, id == "ColorOcTree" ? 3U : 0U, std::nullopt, resolution};
}

// Leaves `lines` at the header's last line.
Header readHeader(Lines& lines, std::vector<std::string>& notes) {
  lines.next();
  const Place& place = lines.place();
  const bool binary = startsWith(lines.text(), "# Octomap OcTree binary file");
  if (!binary && !startsWith(lines.text(), "# Octomap OcTree file")) {
    place.fail(
        "not an octomap: a .bt or .ot file starts with '# Octomap OcTree', while a "
        "grid is a YAML file, and a cloud a PCD or PLY file");
  }
  std::string_view id;
  std::optional<std::size_t> nodes;
  double resolution = 0;
  std::vector<std::string> unread;
  for (;;) {
    if (!lines.next()) place.fail("the map is truncated: its header has no 'data' line");
    std::string_view rest = lines.text();
    const std::string_view key = takeWord(rest);
    if (key == "data") break;
    if (key == "id") {
      id = trim(rest);
    } else if (key == "size") {
      nodes = place.count(trim(rest), "the size");
    } else if (key == "res") {
      resolution = place.number(trim(rest), "the resolution");
    } else if (!startsWith(key, "#")) {
      unread.emplace_back(key);
    }
  }
  if (!unread.empty()) notes.push_back("not read in the header: " + quotedList(unread));
  Header header = checkedHeader(binary, id, resolution, place);
  if (!nodes) place.fail("the header has no 'size'");
  if (*nodes <= 1) place.fail("the map is empty");
  if (*nodes > kMaxMapNodes) {
    place.fail("the map has more than the limit of " + std::to_string(kMaxMapNodes) + " nodes");
  }
  header.nodes = nodes;
  return header;
}

// Walks a body, and copies it without its colours.
class Body {
 public:
  Body(std::string_view bytes, const Header& header, const Place& place)
      : rest_(bytes), header_(header), place_(place) {}

  std::string checked() && {
    header_.binary ? binaryNode(0) : fullNode(0);
    if (header_.nodes && nodes_ != *header_.nodes)
      corrupt("it has " + std::to_string(nodes_) + " nodes");
    if (!trim(rest_).empty()) corrupt("more data follows the tree");
    return std::move(plain_);
  }

 private:
  [[noreturn]] void corrupt(const std::string& cause) const {
    place_.fail("the map is corrupt: " + cause +
                (header_.nodes ? "; its header announces " + counted(*header_.nodes, "node") : ""));
  }

  std::string_view take(std::size_t size, bool keep = true) {
    if (rest_.size() < size) {
      place_.fail("the map is truncated: it ends after " + std::to_string(nodes_) +
                  (header_.nodes ? " of its " + std::to_string(*header_.nodes) : "") + " nodes");
    }
    const std::string_view bytes = rest_.substr(0, size);
    rest_.remove_prefix(size);
    if (keep) plain_ += bytes;
    return bytes;
  }

  void addChild(int parent_depth) {
    if (parent_depth == kTreeDepth) corrupt("it is deeper than 16 levels");
    if (++nodes_ > kMaxMapNodes) corrupt("it passes the limit of " + counted(kMaxMapNodes, "node"));
  }

  // Two bits a child: unknown, free, occupied, or an inner node, which then follows.
  void binaryNode(int depth) {
    const std::string_view bytes = take(2);
    if (bytes[0] == 0 && bytes[1] == 0) corrupt("an inner node has no children");
    for (unsigned i = 0; i < 8; ++i) {
      const unsigned code = (static_cast<unsigned char>(bytes[i / 4]) >> (2 * (i % 4))) & 3U;
      if (code != 0) addChild(depth);
      if (code == 3) binaryNode(depth + 1);
    }
  }

  // The log-odds, perhaps a colour, and one bit for each child that follows.
  void fullNode(int depth) {
    float log_odds = 0;
    std::memcpy(&log_odds, take(sizeof log_odds).data(), sizeof log_odds);
    if (std::isnan(log_odds)) corrupt("an occupancy is NaN");
    take(header_.colour_bytes, false);
    const unsigned children = static_cast<unsigned char>(take(1)[0]);
    for (unsigned i = 0; i < 8; ++i) {
      if (((children >> i) & 1U) == 0) continue;
      addChild(depth);
      fullNode(depth + 1);
    }
  }

  std::string_view rest_;
  Header header_;
  Place place_;
  std::string plain_;
  std::size_t nodes_ = 1;
};

std::shared_ptr<fcl::OcTreed> treeOf(std::string_view bytes, const Header& header,
                                     const Place& place) {
  std::istringstream body(Body(bytes, header, place).checked());
  auto tree = std::make_shared<octomap::OcTree>(header.resolution);
  if (header.binary) {
    tree->readBinaryData(body);
    tree->getRoot()->updateOccupancyChildren();  // octomap leaves the root occupied.
  } else {
    tree->readData(body);
    // Searches skip an inner node that is not occupied, and a tree that was saved after lazy
    // updates has such nodes above occupied leaves.
    tree->updateInnerOccupancy();
  }
  return std::make_shared<fcl::OcTreed>(tree);
}

}  // namespace

OctomapFile parseOctomapFile(std::string_view bytes, const std::string& file) {
  if (!startsWith(bytes, "# Octomap")) {
    refuseUnreadBinary(bytes, file);
    refuseUnreadText(bytes, file);
  }
  OctomapFile map;
  Lines lines(bytes, file);
  const Header header = readHeader(lines, map.notes);
  map.tree = treeOf(lines.rest(), header, {&file, 0});
  return map;
}

std::shared_ptr<fcl::OcTreed> parseOctomapData(std::string_view data, bool binary,
                                               std::string_view id, double resolution,
                                               const Place& place) {
  if (data.empty()) return nullptr;
  return treeOf(data, checkedHeader(binary, id, resolution, place), place);
}

std::shared_ptr<fcl::OcTreed> parseMap(std::string_view bytes, const std::string& file) {
  return parseOctomapFile(bytes, file).tree;
}

}  // namespace detail

std::shared_ptr<fcl::OcTreed> readMap(const std::string& file) {
  return detail::parseMap(detail::readBytes(file), file);
}

}  // namespace fcl_curves::io
