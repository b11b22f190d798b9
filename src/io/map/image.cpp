// Tells images apart, and reads Netpbm's PGM and PPM: a few numbers in text, and then the samples
// in text or in binary. Netpbm's own library ends the process on a bad file, so it is not used.

#include "io/map/image.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "io/text.h"
#include "obstacle/cell_pyramid.h"

namespace fcl_curves::io::detail {
namespace {

class NetpbmReader {
 public:
  NetpbmReader(std::string_view bytes, const std::string& file)
      : rest_(bytes.substr(2)),
        file_(file),
        is_text_(bytes[1] < '4'),
        channels_(bytes[1] == '3' || bytes[1] == '6' ? 3 : 1) {}

  GrayImage read() && {
    const std::size_t width = textNumber("the width");
    image_.setSize(width, textNumber("the height"), file_);
    most_ = textNumber("the largest value");
    if (most_ == 0 || most_ > 65535) fail("the largest value must be from 1 to 65535");
    const std::size_t pixels = image_.width * image_.height;
    if (!is_text_) takeBinaryBody(pixels * channels_ * (most_ > 255 ? 2 : 1));
    if (!is_text_ && channels_ == 1 && most_ == 255) {
      image_.shades.assign(rest_.begin(), rest_.end());
      return std::move(image_);
    }
    image_.shades.reserve(std::min(pixels, rest_.size()));
    for (std::size_t i = 0; i < pixels; ++i) {
      const unsigned red = sample();
      const unsigned green = channels_ == 3 ? sample() : red;
      image_.add(red, green, channels_ == 3 ? sample() : red);
    }
    skipSpaceAndComments();
    if (!rest_.empty()) refuseSize("more");
    return std::move(image_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { throw ReadError(file_, 0, cause); }

  [[noreturn]] void refuseSize(const std::string& comparison) const {
    fail(std::string(comparison == "fewer" ? "the image is truncated, and" : "the image") +
         " does not match its header: it has " + comparison + " pixels than " +
         std::to_string(image_.width) + " by " + std::to_string(image_.height));
  }

  void skipSpaceAndComments() {
    for (;;) {
      rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n\v\f"), rest_.size()));
      if (!startsWith(rest_, "#")) return;
      rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
    }
  }

  std::size_t textNumber(std::string_view what) {
    skipSpaceAndComments();
    if (rest_.empty() && most_ > 0) refuseSize("fewer");
    std::size_t number = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (error != std::errc()) {
      fail(std::string(what) + " must be a whole number, not " + quote(takeWord(rest_)));
    }
    rest_.remove_prefix(end - rest_.data());
    return number;
  }

  // One white space ends the header. A Windows line end there, or a line end after the last
  // sample, shows by the length.
  void takeBinaryBody(std::size_t size) {
    const bool windows = startsWith(rest_, "\r\n") && rest_.size() >= size + 2;
    rest_.remove_prefix(std::min<std::size_t>(windows ? 2 : 1, rest_.size()));
    if (rest_.size() < size) refuseSize("fewer");
    if (!isOneOf(rest_.substr(size), {"", "\n", "\r\n"})) refuseSize("more");
    rest_ = rest_.substr(0, size);
  }

  // Scaled to 16 bits.
  unsigned sample() {
    std::size_t value = 0;
    if (is_text_) {
      value = textNumber("a pixel");
    } else {
      for (int i = most_ > 255 ? 2 : 1; i > 0; --i, rest_.remove_prefix(1)) {
        value = value << 8U | static_cast<unsigned char>(rest_[0]);
      }
    }
    if (value > most_) {
      fail("the image does not match its header: a pixel has the value " + std::to_string(value) +
           ", and the largest is given as " + std::to_string(most_));
    }
    return static_cast<unsigned>((value * 65535 + most_ / 2) / most_);
  }

  std::string_view rest_;
  const std::string& file_;
  bool is_text_;
  std::size_t channels_;
  std::size_t most_ = 0;
  GrayImage image_;
};

// Empty if the bytes are of no image format that is known and not read.
std::string_view unreadImageFormat(std::string_view bytes) {
  constexpr std::array<std::array<std::string_view, 2>, 8> kFormats{{{"\xFF\xD8\xFF", "JPEG"},
                                                                     {"BM", "BMP"},
                                                                     {"GIF8", "GIF"},
                                                                     {"II*", "TIFF"},
                                                                     {"RIFF", "WebP"},
                                                                     {"P1", "PBM"},
                                                                     {"P4", "PBM"},
                                                                     {"P7", "PAM"}}};
  for (const auto& [signature, name] : kFormats) {
    if (startsWith(bytes, signature)) return name;
  }
  return {};
}

}  // namespace

void GrayImage::setSize(std::size_t columns, std::size_t rows, const std::string& file) {
  using fcl_curves::detail::CellPyramid;
  if (columns == 0 || rows == 0 ||
      CellPyramid::bitsFor(columns) + CellPyramid::bitsFor(rows) > CellPyramid::kMostBits) {
    throw ReadError(file, 0,
                    "an image of " + std::to_string(columns) + " by " + std::to_string(rows) +
                        " pixels is " + (columns == 0 || rows == 0 ? "empty" : "too large"));
  }
  width = columns;
  height = rows;
}

bool isPng(std::string_view bytes) { return startsWith(bytes, "\x89PNG"); }

bool isNetpbm(std::string_view bytes) {
  return isOneOf(bytes.substr(0, 2), {"P2", "P3", "P5", "P6"}) &&
         bytes.find_first_of(" \t\r\n#", 2) == 2;
}

GrayImage parseImage(std::string bytes, const std::string& file) {
  if (isPng(bytes)) return parsePng(bytes, file);
  if (const std::string_view format = unreadImageFormat(bytes); !format.empty()) {
    throw ReadError(
        file, 0,
        "this is a " + std::string(format) + " image, which is not read; save it as PNG or PGM");
  }
  if (!isNetpbm(bytes)) bytes = decodeText(std::move(bytes), file);
  if (!isNetpbm(bytes)) throw ReadError(file, 0, "this is no PGM, PPM or PNG image");
  return NetpbmReader(bytes, file).read();
}

}  // namespace fcl_curves::io::detail
