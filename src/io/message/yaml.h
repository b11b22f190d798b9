#pragma once

// YAML and JSON documents as a tree that remembers what has been read. A reader takes what it
// knows, calls ignore() on what cannot affect the answer, and ends with noteUnread(). So a field
// that nobody has thought of is named to the user instead of being passed over.

#include <cstddef>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/text.h"

// What a value refers to lives as long as its document, even if the value is a temporary.
#if __has_cpp_attribute(gnu::no_dangling)
#define FCL_CURVES_IN_DOCUMENT [[gnu::no_dangling]]
#else
#define FCL_CURVES_IN_DOCUMENT
#endif

namespace fcl_curves::io::detail {

inline constexpr std::size_t kMaxYamlBytes = std::size_t{64} << 20U;
inline constexpr std::size_t kMaxYamlDepth = 64;
/// An alias counts as all the values that it stands for.
inline constexpr std::size_t kMaxYamlValues = 5'000'000;

/// A value in a YAML or JSON document; copies are cheap. Asking it for what it is not throws a
/// ReadError with the file, the line and the key. Keys match in any letter case.
class Yaml {
 public:
  /// Parses decoded text. Throws ReadError for bad syntax, a repeated key, a limit that is passed,
  /// and for no document or several; empty documents, as after a closing "---", do not count.
  static Yaml parse(const std::string& text, const std::string& file);
  /// The same for one document or more, as `ros2 topic echo` captures them.
  static std::vector<Yaml> parseAll(const std::string& text, const std::string& file);
  static Yaml read(const std::string& file) { return parse(readText(file, kMaxYamlBytes), file); }

  bool isMap() const;
  bool isList() const;
  bool isScalar() const;
  /// Whether it is null, absent, or a list or map with nothing in it.
  bool empty() const;

  /// Whether this is a map with that key.
  bool has(std::string_view key) const;
  /// The value of a key that must be there.
  Yaml at(std::string_view key) const;
  /// The value of an optional key: null if it is absent, or if this is null.
  Yaml operator[](std::string_view key) const;
  /// A map's keys, in lower case.
  std::vector<std::string> keys() const;
  /// Refuses any other key that holds a list or map with something in it.
  void refuseOtherCollections(std::initializer_list<std::string_view> known) const;

  /// A list's items. Null has none.
  FCL_CURVES_IN_DOCUMENT const std::vector<Yaml>& items() const;
  /// A scalar's text. That of null is empty.
  FCL_CURVES_IN_DOCUMENT const std::string& text() const;
  double number() const;
  std::size_t count() const;
  bool boolean() const;
  std::vector<double> numbers() const;
  /// A list that must have `size` numbers.
  std::vector<double> numbers(std::size_t size) const;
  std::vector<std::string> texts() const;

  /// Declares that this value, with all in it, cannot affect the answer.
  void ignore() const;
  /// The same for those of these keys that this map has.
  void ignore(std::initializer_list<std::string_view> keys) const;
  /// Adds a note that names every key of these documents that holds a value that was neither read
  /// nor ignored. A value is read by text(), number() and their like, not by has() or empty().
  static void noteUnread(const std::vector<Yaml>& documents, std::vector<std::string>& notes);

  /// Valid while this value lives.
  Place place() const;
  [[noreturn]] void fail(const std::string& cause) const { place().fail(cause); }

 private:
  enum class Kind;
  struct Content;
  class Builder;
  explicit Yaml(std::shared_ptr<const Content> node) : node_(std::move(node)) {}
  const Yaml* find(std::string_view key) const;
  std::string name() const;
  bool holdsValue() const;
  void collectUnread(const std::string& path, std::map<std::string, std::size_t>& lines) const;

  std::shared_ptr<const Content> node_;
};

/// Whether a text opens as a YAML or JSON map does, after any comments.
bool looksLikeYaml(std::string_view text);

}  // namespace fcl_curves::io::detail
