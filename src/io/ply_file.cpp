#include "io/ply_file.h"

#include "io/cells.h"

namespace fcl_curves::io::detail {
namespace {

NumberType plyType(std::string_view name, const Place& place) {
  if (isOneOf(name, {"char", "int8"})) return {NumberType::kSigned, 1};
  if (isOneOf(name, {"uchar", "uint8"})) return {NumberType::kUnsigned, 1};
  if (isOneOf(name, {"short", "int16"})) return {NumberType::kSigned, 2};
  if (isOneOf(name, {"ushort", "uint16"})) return {NumberType::kUnsigned, 2};
  if (isOneOf(name, {"int", "int32"})) return {NumberType::kSigned, 4};
  if (isOneOf(name, {"uint", "uint32"})) return {NumberType::kUnsigned, 4};
  if (isOneOf(name, {"float", "float32"})) return {NumberType::kReal, 4};
  if (isOneOf(name, {"double", "float64"})) return {NumberType::kReal, 8};
  place.fail(quote(name) + " is no PLY type");
}

}  // namespace

bool isBinaryPly(std::string_view bytes) {
  if (!startsWith(bytes, "ply")) return false;
  return bytes.substr(0, bytes.find("end_header")).find("\nformat binary") !=
         std::string_view::npos;
}

bool isAppearance(std::string_view property) {
  return isOneOf(property, {"nx", "ny", "nz", "normal_x", "normal_y", "normal_z", "curvature"}) ||
         isOneOf(property, {"red", "green", "blue", "alpha", "rgb", "rgba", "material_index"}) ||
         isOneOf(property, {"diffuse_red", "diffuse_green", "diffuse_blue"}) ||
         isOneOf(property,
                 {"s", "t", "u", "v", "texture_u", "texture_v", "texcoord", "texnumber"}) ||
         isOneOf(property, {"intensity", "reflectivity", "ambient", "confidence", "quality"}) ||
         isOneOf(property, {"ring", "time", "timestamp", "label"});
}

PlyFile::PlyFile(std::string_view bytes, const std::string& file, std::string noun)
    : lines_(bytes, file), noun_(std::move(noun)) {
  readHeader();
  if (!is_text_) rest_ = lines_.rest();
}

void PlyFile::readHeader() {
  const Place& at = lines_.place();
  lines_.next();  // "ply"
  for (;;) {
    if (!lines_.next()) at.fail("the " + noun_ + " is truncated: 'end_header' is missing");
    const std::string line = lowerCase(lines_.text());
    std::string_view rest = line;
    const std::string_view keyword = takeWord(rest);
    const std::string_view word = takeWord(rest);
    if (keyword == "end_header") return;
    if (keyword == "format") {
      if (!isOneOf(word, {"ascii", "binary_little_endian", "binary_big_endian"})) {
        at.fail(quote(word) + " is no PLY format");
      }
      is_text_ = word == "ascii";
      is_big_endian_ = word == "binary_big_endian";
    } else if (keyword == "element") {
      elements_.push_back({std::string(word), at.count(takeWord(rest), "the count"), {}});
    } else if (keyword == "property") {
      if (elements_.empty()) at.fail("a property comes before any element");
      Property property;
      if (word == "list") property.length = plyType(takeWord(rest), at);
      property.type = plyType(property.length ? takeWord(rest) : word, at);
      property.name = takeWord(rest);
      elements_.back().properties.push_back(property);
    } else if (!isOneOf(keyword, {"comment", "obj_info"})) {
      unknown_keywords_.emplace_back(keyword);
    }
  }
}

void PlyFile::refuseTruncation() const {
  place().fail("the " + noun_ + " is truncated: it has less data than its header announces");
}

void PlyFile::startRow(const Element& element) {
  if (element.properties.empty()) place().fail(quote(element.name) + " has no properties");
  if (!is_text_) return;
  if (!lines_.next()) refuseTruncation();
  rest_ = lines_.text();
}

double PlyFile::value(NumberType type) {
  if (is_text_) {
    const std::string_view word = takeWord(rest_);
    if (word.empty()) place().fail("the row has fewer values than the header announces");
    const std::optional<double> number = parseCell(word);
    if (!number) place().fail(quote(word) + " is not a number");
    return *number;
  }
  if (rest_.size() < type.bytes) refuseTruncation();
  const double number = binaryNumber(rest_.data(), type, is_big_endian_);
  rest_.remove_prefix(type.bytes);
  return number;
}

std::size_t PlyFile::asIndex(double number) const {
  if (!(number >= 0 && number <= 0x1p32) || number != std::floor(number)) {
    place().fail("an index or a length is not a whole number, zero or more");
  }
  return static_cast<std::size_t>(number);
}

void PlyFile::requireEnd() {
  if (!trim(rest_).empty() || (is_text_ && lines_.next())) {
    place().fail("there is more data than the header announces");
  }
}

}  // namespace fcl_curves::io::detail
