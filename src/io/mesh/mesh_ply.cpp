#include <cmath>
#include <cstdint>
#include <cstring>

#include "io/cells.h"
#include "io/mesh/polygons.h"

namespace fcl_curves::io::detail {
namespace {

enum class Encoding { kText, kLittleEndian, kBigEndian };

struct Type {
  enum Kind { kSigned, kUnsigned, kReal } kind = kReal;
  std::size_t bytes = 0;
};

struct Property {
  std::string name;
  Type type;
  std::optional<Type> length;  // Set for a list.
};

struct Element {
  std::string name;
  std::size_t count = 0;
  std::vector<Property> properties;
};

Type typeOf(std::string_view name, const Place& place) {
  if (isOneOf(name, {"char", "int8"})) return {Type::kSigned, 1};
  if (isOneOf(name, {"uchar", "uint8"})) return {Type::kUnsigned, 1};
  if (isOneOf(name, {"short", "int16"})) return {Type::kSigned, 2};
  if (isOneOf(name, {"ushort", "uint16"})) return {Type::kUnsigned, 2};
  if (isOneOf(name, {"int", "int32"})) return {Type::kSigned, 4};
  if (isOneOf(name, {"uint", "uint32"})) return {Type::kUnsigned, 4};
  if (isOneOf(name, {"float", "float32"})) return {Type::kReal, 4};
  if (isOneOf(name, {"double", "float64"})) return {Type::kReal, 8};
  place.fail(quote(name) + " is no PLY type");
}

bool isCorner(std::string_view property) {
  return isOneOf(property, {"vertex_indices", "vertex_index", "vertex1", "vertex2"});
}

bool isAppearance(std::string_view property) {
  return isOneOf(property, {"nx",
                            "ny",
                            "nz",
                            "red",
                            "green",
                            "blue",
                            "alpha",
                            "diffuse_red",
                            "diffuse_green",
                            "diffuse_blue",
                            "s",
                            "t",
                            "u",
                            "v",
                            "texture_u",
                            "texture_v",
                            "texcoord",
                            "texnumber",
                            "material_index",
                            "intensity",
                            "confidence",
                            "quality"});
}

class PlyReader {
 public:
  PlyReader(std::string_view bytes, const std::string& file) : lines_(bytes, file) {}

  Polygons read() && {
    readHeader();
    if (encoding_ != Encoding::kText) rest_ = lines_.rest();
    for (const Element& element : elements_) readElement(element);
    if (!trim(rest_).empty() || (encoding_ == Encoding::kText && lines_.next())) {
      place().fail("there is more data than the header announces");
    }
    if (!unread_.empty())
      mesh_.addNote("elements and properties that are not read: " + quotedList(unread_));
    return std::move(mesh_);
  }

 private:
  Place place() const {
    return {lines_.place().file, encoding_ == Encoding::kText ? lines_.place().line : 0};
  }

  void readHeader() {
    const Place& at = lines_.place();
    lines_.next();  // "ply"
    for (;;) {
      if (!lines_.next()) at.fail("the mesh is truncated: 'end_header' is missing");
      const std::string line = lowerCase(lines_.text());
      std::string_view rest = line;
      const std::string_view keyword = takeWord(rest);
      const std::string_view word = takeWord(rest);
      if (keyword == "end_header") return;
      if (keyword == "format") {
        if (!isOneOf(word, {"ascii", "binary_little_endian", "binary_big_endian"})) {
          at.fail(quote(word) + " is no PLY format");
        }
        if (word == "binary_little_endian") encoding_ = Encoding::kLittleEndian;
        if (word == "binary_big_endian") encoding_ = Encoding::kBigEndian;
      } else if (keyword == "element") {
        elements_.push_back({std::string(word), at.count(takeWord(rest), "the count"), {}});
      } else if (keyword == "property") {
        if (elements_.empty()) at.fail("a property comes before any element");
        Property property;
        if (word == "list") property.length = typeOf(takeWord(rest), at);
        property.type = typeOf(property.length ? takeWord(rest) : word, at);
        property.name = takeWord(rest);
        elements_.back().properties.push_back(property);
      } else if (!isOneOf(keyword, {"comment", "obj_info"})) {
        unread_.emplace_back(keyword);
      }
    }
  }

  [[noreturn]] void refuseTruncation() const {
    place().fail("the mesh is truncated: it has less data than its header announces");
  }

  double textValue() {
    const std::string_view word = takeWord(rest_);
    if (word.empty()) place().fail("the row has fewer values than the header announces");
    const std::optional<double> value = parseCell(word);
    if (!value) place().fail(quote(word) + " is not a number");
    return *value;
  }

  double value(const Type& type) {
    if (encoding_ == Encoding::kText) return textValue();
    if (rest_.size() < type.bytes) refuseTruncation();
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < type.bytes; ++i) {
      const std::size_t at = encoding_ == Encoding::kBigEndian ? i : type.bytes - 1 - i;
      bits = bits << 8U | static_cast<unsigned char>(rest_[at]);
    }
    rest_.remove_prefix(type.bytes);
    if (type.kind != Type::kReal) {
      const double range = std::ldexp(1.0, static_cast<int>(8 * type.bytes));
      const auto whole = static_cast<double>(bits);
      return type.kind == Type::kSigned && whole >= range / 2 ? whole - range : whole;
    }
    double wide = 0;
    float narrow = 0;
    const auto narrow_bits = static_cast<std::uint32_t>(bits);
    std::memcpy(&wide, &bits, sizeof wide);
    std::memcpy(&narrow, &narrow_bits, sizeof narrow);
    return type.bytes == sizeof wide ? wide : narrow;
  }

  std::size_t index(const Type& type) {
    const double number = value(type);
    if (!(number >= 0 && number <= 0x1p32) || number != std::floor(number)) {
      place().fail("an index or a length is not a whole number, zero or more");
    }
    return static_cast<std::size_t>(number);
  }

  // Reads one row. Returns the coordinates that it has, and fills corners_.
  Polygons::Vertex readRow(const Element& element) {
    if (encoding_ == Encoding::kText) {
      if (!lines_.next()) refuseTruncation();
      rest_ = lines_.text();
    }
    Polygons::Vertex vertex{NAN, NAN, NAN};
    corners_.clear();
    for (const Property& property : element.properties) {
      const std::string& name = property.name;
      const bool is_corner = isCorner(name);
      const std::size_t length = property.length ? index(*property.length) : 1;
      for (std::size_t i = 0; i < length; ++i) {
        if (is_corner) {
          corners_.push_back(index(property.type));
        } else if (const double number = value(property.type); isOneOf(name, {"x", "y", "z"})) {
          vertex[name[0] - 'x'] = number;
        }
      }
    }
    if (encoding_ == Encoding::kText && !trim(rest_).empty()) {
      place().fail("the row has more values than the header announces");
    }
    return vertex;
  }

  void readElement(const Element& element) {
    if (element.count == 0) return;
    if (element.properties.empty()) place().fail(quote(element.name) + " has no properties");
    const bool is_face = isOneOf(element.name, {"face", "edge"});
    for (const Property& property : element.properties) {
      if (!is_face && startsWith(property.name, "vertex_ind")) {
        place().fail("the element " + quote(element.name) + " is not supported; export faces");
      }
    }
    if (!is_face && !isOneOf(element.name, {"vertex", "material"})) unread_.push_back(element.name);
    for (const Property& property : element.properties) {
      const bool read = is_face ? isCorner(property.name) : isOneOf(property.name, {"x", "y", "z"});
      if ((is_face || element.name == "vertex") && !read && !isAppearance(property.name))
        unread_.push_back(element.name + " " + property.name);
    }
    for (std::size_t i = 0; i < element.count; ++i) {
      const Polygons::Vertex vertex = readRow(element);
      if (element.name == "vertex") mesh_.addVertex(vertex, place());
      if (is_face) mesh_.addFace(corners_, place());
    }
  }

  Lines lines_;
  std::string_view rest_;  // Of the row in a text file, and of the body in a binary one.
  Encoding encoding_ = Encoding::kText;
  std::vector<Element> elements_;
  std::vector<std::size_t> corners_;
  std::vector<std::string> unread_;
  Polygons mesh_;
};

}  // namespace

Polygons parsePly(std::string_view bytes, const std::string& file) {
  return PlyReader(bytes, file).read();
}

}  // namespace fcl_curves::io::detail
