#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/binary_number.h"
#include "io/text.h"

// The PLY format, for the readers of meshes and of point clouds: a header that lists elements with
// their properties, and then the rows of each element in turn, as text or in binary.

namespace fcl_curves::io::detail {

bool isBinaryPly(std::string_view bytes);

/// Whether a property of this name, in PLY or PCD, holds a colour, a normal or the like, which
/// cannot affect the answer.
bool isAppearance(std::string_view property);

/// Every call throws ReadError where the data does not match the header. Names are in lower case.
class PlyFile {
 public:
  struct Property {
    std::string name;
    NumberType type;
    std::optional<NumberType> length;  ///< Set for a list.
  };

  struct Element {
    std::string name;
    std::size_t count = 0;
    std::vector<Property> properties;
  };

  /// Takes a binary file's bytes or a text file's decoded text, and keeps references to it and to
  /// `file`. Messages call it `noun`.
  PlyFile(std::string_view bytes, const std::string& file, std::string noun);

  const std::vector<Element>& elements() const { return elements_; }
  const std::vector<std::string>& unknownKeywords() const { return unknown_keywords_; }
  Place place() const { return {lines_.place().file, is_text_ ? lines_.place().line : 0}; }

  /// Reads the next row, and calls take(index of the property, value) for each of its values.
  template <typename Take>
  void readRow(const Element& element, const Take& take) {
    startRow(element);
    for (std::size_t i = 0; i < element.properties.size(); ++i) {
      const Property& property = element.properties[i];
      const std::size_t length = property.length ? asIndex(value(*property.length)) : 1;
      for (std::size_t k = 0; k < length; ++k) take(i, value(property.type));
    }
    if (is_text_ && !trim(rest_).empty()) {
      place().fail("the row has more values than the header announces");
    }
  }

  std::size_t asIndex(double number) const;

  /// To be called after the last row.
  void requireEnd();

 private:
  void readHeader();
  void startRow(const Element& element);
  double value(NumberType type);
  [[noreturn]] void refuseTruncation() const;

  Lines lines_;
  std::string noun_;
  std::string_view rest_;  // Of the row in a text file, and of the body in a binary one.
  bool is_text_ = true;
  bool is_big_endian_ = false;
  std::vector<Element> elements_;
  std::vector<std::string> unknown_keywords_;
};

}  // namespace fcl_curves::io::detail
