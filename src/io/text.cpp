#include "io/text.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <limits>
#include <set>

#include <boost/locale/encoding_utf.hpp>

#include "io/unread_formats.h"

namespace fcl_curves::io {

ReadError::ReadError(const std::string& file, std::size_t line, const std::string& cause)
    : std::runtime_error(file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + cause) {}

namespace detail {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr std::string_view kMinusSign = "\xE2\x88\x92";

bool isSpace(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

// The length of the white space character that `text` starts with, or 0.
std::size_t leadingSpace(std::string_view text) {
  if (text.empty()) return 0;
  if (isSpace(text.front())) return 1;
  return startsWith(text, kNoBreakSpace) ? kNoBreakSpace.size() : 0;
}

template <typename Unit>
std::string toUtf8(std::string_view bytes, bool big_endian, const std::string& file) {
  const std::string name = "UTF-" + std::to_string(8 * sizeof(Unit));
  if (bytes.size() % sizeof(Unit) != 0) {
    throw ReadError(file, 0, "the " + name + " text is truncated: it ends inside a character");
  }
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const std::size_t byte = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |=
        static_cast<Unit>(char32_t{static_cast<unsigned char>(bytes[i])} << (8 * byte));
  }
  try {
    return boost::locale::conv::utf_to_utf<char>(units, boost::locale::conv::stop);
  } catch (const boost::locale::conv::conversion_error&) {
    throw ReadError(file, 0, "the file is not valid " + name + " text");
  }
}

std::string toUtf8(std::string bytes, const std::string& file) {
  if (startsWith(bytes, "\xFF\xFE\0\0"sv)) return toUtf8<char32_t>(bytes, false, file);
  if (startsWith(bytes, "\0\0\xFE\xFF"sv)) return toUtf8<char32_t>(bytes, true, file);
  // Without a mark, UTF-16 shows by the zero halves of its first two characters.
  const auto zeros_at = [&](std::size_t i) {
    return bytes.size() >= 4 && bytes[i] == 0 && bytes[i + 2] == 0 && bytes[1 - i] != 0 &&
           bytes[3 - i] != 0;
  };
  if (startsWith(bytes, "\xFF\xFE") || zeros_at(1)) return toUtf8<char16_t>(bytes, false, file);
  if (startsWith(bytes, "\xFE\xFF") || zeros_at(0)) return toUtf8<char16_t>(bytes, true, file);
  return bytes;
}

}  // namespace

std::string readBytes(const std::string& file, std::size_t max_bytes) {
  std::error_code error;
  if (std::filesystem::is_directory(file, error)) {
    throw ReadError(file, 0, "this is a folder, not a file");
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw ReadError(file, 0, "cannot open the file: " + std::generic_category().message(errno));
  }
  std::string bytes;
  std::size_t announced = std::filesystem::file_size(file, error);
  if (error) announced = 0;
  if (announced <= max_bytes) bytes.reserve(announced);
  std::array<char, 1U << 16U> block{};
  while (stream.read(block.data(), block.size()).gcount() > 0) {
    const auto size = static_cast<std::size_t>(stream.gcount());
    bytes.append(block.data(), size);
    if (std::max(announced, bytes.size()) <= max_bytes) continue;
    refuseUnreadBinary(bytes, file);  // Recordings are often this large.
    throw ReadError(
        file, 0,
        "the file is larger than the limit of " + std::to_string(max_bytes >> 20U) + " MiB");
  }
  if (stream.bad()) throw ReadError(file, 0, "reading failed before the end of the file");
  if (bytes.empty()) throw ReadError(file, 0, "the file is empty");
  return bytes;
}

std::string decodeText(std::string bytes, const std::string& file) {
  refuseUnreadBinary(bytes, file);
  std::string text = toUtf8(std::move(bytes), file);
  if (!text.empty() && text.back() == '\x1A') text.pop_back();  // DOS's end-of-file mark
  std::size_t size = 0;
  std::size_t line = 1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    char c = text[i];
    // Files that were joined have a mark at the start of each part.
    if ((size == 0 || text[size - 1] == '\n') &&
        startsWith(std::string_view(text).substr(i), kByteOrderMark)) {
      i += kByteOrderMark.size() - 1;
      continue;
    }
    if (c == 0) throw ReadError(file, line, "expected text, but found a zero byte");
    if (c == '\r') {
      if (text[i + 1] == '\n') continue;
      c = '\n';
    }
    if (c == '\n') ++line;
    text[size++] = c;
  }
  text.resize(size);
  if (trim(text).empty()) throw ReadError(file, 0, "the file is empty");
  refuseUnreadText(text, file);
  return text;
}

std::string readText(const std::string& file, std::size_t max_bytes) {
  return decodeText(readBytes(file, max_bytes), file);
}

std::string_view trim(std::string_view text) {
  while (const std::size_t size = leadingSpace(text)) text.remove_prefix(size);
  while (!text.empty()) {
    if (isSpace(text.back())) {
      text.remove_suffix(1);
    } else if (text.size() >= 2 && text.substr(text.size() - 2) == kNoBreakSpace) {
      text.remove_suffix(2);
    } else {
      break;
    }
  }
  return text;
}

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return lower;
}

bool startsWith(std::string_view text, std::string_view prefix) {
  return text.size() >= prefix.size() && std::equal(prefix.begin(), prefix.end(), text.begin());
}

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), word) != choices.end();
}

std::string_view takeWord(std::string_view& text) {
  while (const std::size_t size = leadingSpace(text)) text.remove_prefix(size);
  std::size_t size = 0;
  while (size < text.size() && leadingSpace(text.substr(size)) == 0) ++size;
  const std::string_view word = text.substr(0, size);
  text.remove_prefix(size);
  return word;
}

std::vector<std::string_view> splitWords(std::string_view text) {
  std::vector<std::string_view> words;
  for (auto word = takeWord(text); !word.empty(); word = takeWord(text)) words.push_back(word);
  return words;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::string shown(text.substr(0, kLongest));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return "'" + shown + (text.size() > kLongest ? "...'" : "'");
}

std::string quotedList(const std::vector<std::string>& names) {
  constexpr std::size_t kMostNames = 60;
  std::set<std::string_view> seen;
  std::vector<std::string> items;
  for (const std::string& name : names) {
    if (seen.insert(name).second && items.size() < kMostNames) items.push_back(quote(name));
  }
  if (seen.size() > items.size())
    items.push_back(std::to_string(seen.size() - items.size()) + " more");
  std::string list;
  for (std::size_t i = 0; i < items.size(); ++i) {
    list += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
  }
  return list;
}

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::optional<double> parseNumber(std::string_view text) {
  text = trim(text);
  double sign = 1;
  if (startsWith(text, "+") || startsWith(text, kMinusSign)) {
    sign = text.front() == '+' ? 1 : -1;
    text.remove_prefix(text.front() == '+' ? 1 : kMinusSign.size());
    if (startsWith(text, "-")) return std::nullopt;
  }
  if (text.empty()) return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (end != text.data() + text.size()) return std::nullopt;
  if (error == std::errc::result_out_of_range) {
    // The wider type tells a number that is too small from one that is too large.
    long double wide = std::numeric_limits<long double>::infinity();
    std::from_chars(text.data(), end, wide);
    return std::abs(wide) < 1 ? 0 : std::numeric_limits<double>::infinity();
  }
  return sign * value;
}

double Place::number(std::string_view text, std::string_view what) const {
  const std::optional<double> value = parseNumber(text);
  if (value && std::abs(*value) <= 1e50) return *value;
  if (trim(text).empty()) fail(std::string(what) + " is missing");
  fail(std::string(what) + " is " + quote(text) + ", but must be " +
       (value ? "finite (at most 1e50 in magnitude)" : "a number"));
}

std::size_t Place::count(std::string_view text, std::string_view what) const {
  const double value = number(text, what);
  if (value < 0 || value > 0x1p53 || value != std::floor(value)) {
    fail(std::string(what) + " is " + quote(text) + ", but must be a whole number from 0 to 2^53");
  }
  return static_cast<std::size_t>(value);
}

bool Lines::next() {
  while (!rest_.empty()) {
    raw_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(raw_.size() + 1, rest_.size()));
    ++place_.line;
    if (!text().empty()) return true;
  }
  raw_ = {};
  return false;
}

}  // namespace detail
}  // namespace fcl_curves::io
