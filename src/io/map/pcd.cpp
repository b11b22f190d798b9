// The Point Cloud Library's PCD format: a text header, and then the points as rows of text, as
// binary records, or field after field in one block that LZF compresses.

#include <algorithm>
#include <map>

extern "C" {
#include <lzf.h>
}

#include "io/binary_number.h"
#include "io/cells.h"
#include "io/map/cloud_file.h"

namespace fcl_curves::io::detail {
namespace {

constexpr std::size_t kMostValuesInField = 1U << 20U;
// LZF makes at most 264 bytes of three.
constexpr std::size_t kMostLzfRatio = 88;

class PcdReader {
 public:
  PcdReader(std::string_view bytes, const std::string& file) : lines_(bytes, file), file_(file) {}

  CloudPoints read() && {
    readHeader();
    readFields();
    readCount();
    noteViewpoint();
    for (const auto& [keyword, entry] : header_) {
      if (!isOneOf(keyword, {"version", "fields", "size", "type", "count", "width", "height",
                             "viewpoint", "points", "data"})) {
        cloud_.unread.push_back(keyword);
      }
    }
    const Entry& data = entry("data", 1);
    const std::string encoding = lowerCase(data.words[0]);
    if (encoding == "ascii") {
      readText();
    } else if (encoding == "binary") {
      readBinary(bodyOf(lines_.rest(), bodySize()), false);
    } else if (encoding == "binary_compressed") {
      readBinary(decompressed(), true);
    } else {
      data.place.fail(quote(encoding) + " is not ascii, binary or binary_compressed");
    }
    return std::move(cloud_);
  }

 private:
  struct Entry {
    std::vector<std::string_view> words;
    Place place;
  };

  struct Field {
    NumberType type;
    std::size_t count;
    std::size_t offset;  // In a record.
    std::size_t place;   // In CloudPoints::Values.
  };

  [[noreturn]] void fail(const std::string& cause) const { throw ReadError(file_, 0, cause); }

  void readHeader() {
    while (header_.count("data") == 0) {
      if (!lines_.next()) fail("the cloud is truncated: its header has no line 'DATA'");
      std::string_view line = lines_.text();
      if (startsWith(line, "#")) continue;
      std::string keyword = lowerCase(takeWord(line));
      if (keyword == "columns") keyword = "fields";
      if (!header_.emplace(keyword, Entry{splitWords(line), lines_.place()}).second) {
        lines_.place().fail("the header has " + quote(keyword) + " twice");
      }
    }
  }

  const Entry& entry(const std::string& keyword, std::optional<std::size_t> words) const {
    const auto found = header_.find(keyword);
    if (found == header_.end()) fail("the header has no line " + quote(keyword));
    if (words && found->second.words.size() != *words) {
      found->second.place.fail(quote(keyword) + " must have " + counted(*words, "value"));
    }
    return found->second;
  }

  std::size_t countAt(const std::string& keyword, std::size_t index, std::size_t words) const {
    const Entry& found = entry(keyword, words);
    return found.place.count(found.words[index], quote(keyword));
  }

  // The oldest files have floats only, and do not say so.
  NumberType typeAt(std::size_t index, std::size_t fields) const {
    if (header_.count("size") + header_.count("type") == 0) return {NumberType::kReal, 4};
    const std::size_t size = countAt("size", index, fields);
    const Entry& types = entry("type", fields);
    const std::string kind = lowerCase(types.words[index]);
    if (kind == "f" && (size == 4 || size == 8)) return {NumberType::kReal, size};
    if (isOneOf(kind, {"i", "u"}) && (size == 1 || size == 2 || size == 4 || size == 8)) {
      return {kind == "i" ? NumberType::kSigned : NumberType::kUnsigned, size};
    }
    types.place.fail("there is no type " + quote(types.words[index]) + " of " +
                     counted(size, "byte"));
  }

  void readFields() {
    const Entry& names = entry("fields", std::nullopt);
    const std::size_t size = names.words.size();
    std::vector<CloudPoints::Field> named;
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t count = header_.count("count") == 0 ? 1 : countAt("count", i, size);
      if (count > kMostValuesInField) names.place.fail("a field has too many values");
      fields_.push_back({typeAt(i, size), count, record_size_, 0});
      record_size_ += fields_.back().type.bytes * count;
      named.push_back({lowerCase(names.words[i]), count == 1});
    }
    const std::vector<std::size_t> places = cloud_.placesOf(named, names.place);
    for (std::size_t i = 0; i < size; ++i) fields_[i].place = places[i];
  }

  void readCount() {
    const bool has_points = header_.count("points") != 0;
    if (has_points) count_ = countAt("points", 0, 1);
    if (has_points && header_.count("width") == 0) return;
    const std::size_t width = countAt("width", 0, 1);
    const std::size_t height = header_.count("height") == 0 ? 1 : countAt("height", 0, 1);
    std::size_t product = 0;
    if (__builtin_mul_overflow(width, height, &product) || (has_points && product != count_)) {
      entry("width", 1).place.fail("WIDTH times HEIGHT is not the number of POINTS");
    }
    count_ = product;
  }

  void noteViewpoint() {
    if (header_.count("viewpoint") == 0) return;
    const Entry& pose = entry("viewpoint", 7);
    for (std::size_t i = 0; i < 7; ++i) {
      if (pose.place.number(pose.words[i], "VIEWPOINT") == 0 || i == 3) continue;
      cloud_.notes.emplace_back(
          "VIEWPOINT is taken for where the sensor stood, and does not move the points; if they "
          "are in the sensor's frame, transform them first");
      return;
    }
  }

  void readText() {
    cloud_.points.reserve(std::min(count_, lines_.rest().size() / 6));
    while (lines_.next()) {
      std::string_view row = lines_.text();
      if (startsWith(row, "#")) continue;
      const Place& place = lines_.place();
      if (cloud_.points.size() == count_)
        place.fail("there are more points than the header announces");
      CloudPoints::Values values{};
      for (const Field& field : fields_) {
        for (std::size_t i = 0; i < field.count; ++i) {
          const std::string_view word = takeWord(row);
          if (word.empty()) place.fail("the row has fewer values than the header announces");
          if (field.place == CloudPoints::kUnused) continue;
          const std::optional<double> number = parseCell(word);
          if (!number) place.fail(quote(word) + " is not a number");
          values[field.place] = *number;
        }
      }
      if (!trim(row).empty()) place.fail("the row has more values than the header announces");
      cloud_.add(values);
    }
    if (cloud_.points.size() < count_) {
      fail("the cloud is truncated: it has " + counted(cloud_.points.size(), "point") +
           ", and its header announces " + std::to_string(count_));
    }
  }

  std::size_t bodySize() const {
    std::size_t size = 0;
    if (__builtin_mul_overflow(count_, record_size_, &size))
      fail("the header announces too many points");
    return size;
  }

  // PCL pads a binary file with zeros to a whole page.
  std::string_view bodyOf(std::string_view rest, std::size_t size) const {
    if (rest.size() < size) {
      fail("the cloud is truncated: it has " + counted(rest.size(), "byte") +
           " of data, and its header announces " + std::to_string(size));
    }
    const std::string_view after = rest.substr(size);
    if (after.find_first_not_of('\0') != std::string_view::npos && after != "\n" &&
        after != "\r\n") {
      fail("there is more data than the header announces");
    }
    return rest.substr(0, size);
  }

  std::string decompressed() const {
    const std::string_view rest = lines_.rest();
    if (count_ == 0 && rest.empty()) return {};
    if (rest.size() < 8) fail("the cloud is truncated: the sizes of its data are missing");
    const auto sizeAt = [&](std::size_t offset) {
      return static_cast<unsigned>(binaryNumber(&rest[offset], {NumberType::kUnsigned, 4}));
    };
    const std::string_view packed = bodyOf(rest.substr(8), sizeAt(0));
    if (sizeAt(4) != bodySize()) {
      fail("the compressed data holds " + counted(sizeAt(4), "byte") +
           ", and the header announces " + std::to_string(bodySize()));
    }
    if (sizeAt(4) > kMostLzfRatio * packed.size()) fail("the compressed data is corrupt");
    std::string body(sizeAt(4), '\0');
    if (!body.empty() &&
        lzf_decompress(packed.data(), sizeAt(0), body.data(), sizeAt(4)) != body.size()) {
      fail("the compressed data is corrupt");
    }
    return body;
  }

  void readBinary(std::string_view body, bool field_by_field) {
    std::vector<Field> used;
    std::copy_if(fields_.begin(), fields_.end(), std::back_inserter(used),
                 [](const Field& field) { return field.place != CloudPoints::kUnused; });
    cloud_.points.reserve(count_);
    for (std::size_t i = 0; i < count_; ++i) {
      CloudPoints::Values values{};
      for (const Field& field : used) {
        const std::size_t at = field_by_field ? field.offset * count_ + i * field.type.bytes
                                              : i * record_size_ + field.offset;
        values[field.place] = binaryNumber(&body[at], field.type);
      }
      cloud_.add(values);
    }
  }

  Lines lines_;
  const std::string& file_;
  std::map<std::string, Entry> header_;
  std::vector<Field> fields_;
  std::size_t record_size_ = 0;
  std::size_t count_ = 0;
  CloudPoints cloud_;
};

}  // namespace

bool isBinaryPcd(std::string_view bytes) {
  if (!startsAsCloud(bytes)) return false;
  const std::string file;
  for (Lines lines(bytes.substr(0, std::size_t{1} << 16U), file); lines.next();) {
    std::string_view line = lines.text();
    if (lowerCase(takeWord(line)) == "data") return startsWith(lowerCase(takeWord(line)), "binary");
  }
  return false;
}

CloudPoints parsePcd(std::string_view bytes, const std::string& file) {
  return PcdReader(bytes, file).read();
}

}  // namespace fcl_curves::io::detail
