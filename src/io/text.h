#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fcl_curves/io/read_error.h"

// Files, text and numbers, as every reader sees them. Nothing here depends on the locale.

namespace fcl_curves::io::detail {

inline constexpr std::size_t kMaxFileBytes = std::size_t{1} << 30U;

/// The bytes of a file or pipe. Throws ReadError if it cannot be read, is empty or is too large.
std::string readBytes(const std::string& file, std::size_t max_bytes = kMaxFileBytes);

/// Turns UTF-8, UTF-16 or UTF-32 with any line ends into UTF-8 with '\n' and no byte-order mark.
/// Bytes of a legacy code page pass through. Throws ReadError for what is not text, or is
/// in a format that no reader takes.
std::string decodeText(std::string bytes, const std::string& file);

/// decodeText(readBytes(file)).
std::string readText(const std::string& file, std::size_t max_bytes = kMaxFileBytes);

/// Without the white space at both ends, no-break spaces included.
std::string_view trim(std::string_view text);
std::string lowerCase(std::string_view text);
bool startsWith(std::string_view text, std::string_view prefix);
bool isOneOf(std::string_view word, std::initializer_list<std::string_view> choices);

/// Cuts the first word off `text`. It is empty if there is none.
std::string_view takeWord(std::string_view& text);
std::vector<std::string_view> splitWords(std::string_view text);

/// A piece of a file for a message: in quotes, cut short, and without control characters.
std::string quote(std::string_view text);

/// Such as "'a', 'b' and 'c'". Each name appears once, and a very long list is cut short.
std::string quotedList(const std::vector<std::string>& names);

/// Such as "1 piece" or "2 pieces".
std::string counted(std::size_t count, const std::string& noun);

/// The number that is all of `text`, which may be NaN or infinite, or nothing.
std::optional<double> parseNumber(std::string_view text);

/// A line of a file, to report errors at.
struct Place {
  const std::string* file = nullptr;
  std::size_t line = 0;

  [[noreturn]] void fail(const std::string& cause) const { throw ReadError(*file, line, cause); }

  /// `text` as a number of at most 1e50 in magnitude. The error calls it `what`.
  double number(std::string_view text, std::string_view what) const;

  /// `text` as a whole number from 0 to 2^53.
  std::size_t count(std::string_view text, std::string_view what) const;
};

/// Walks through the lines of a text that are not blank. Keeps references to both arguments.
class Lines {
 public:
  Lines(std::string_view text, const std::string& file) : rest_(text), place_{&file, 0} {}

  /// Moves to the next line. At the end it returns false, and place() stays at the last line.
  bool next();

  /// The line, trimmed, and as it stands in the file.
  std::string_view text() const { return trim(raw_); }
  std::string_view raw() const { return raw_; }
  const Place& place() const { return place_; }

  /// All that follows the line.
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
  std::string_view raw_;
  Place place_;
};

}  // namespace fcl_curves::io::detail
