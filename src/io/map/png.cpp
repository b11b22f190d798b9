// PNG images, through libpng. Samples are taken as they are stored, with no gamma correction.

#include <csetjmp>
#include <cstring>

#include <png.h>

#include "io/map/image.h"
#include "io/text.h"

namespace fcl_curves::io::detail {
namespace {

// Deflate makes at most 1,032 bytes of one.
constexpr std::size_t kMostDeflateRatio = 1032;

class PngReader {
 public:
  PngReader(std::string_view bytes, const std::string& file)
      : rest_(bytes),
        file_(file),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, onError, onWarning)),
        info_(png_create_info_struct(png_)) {}
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;

  GrayImage read() {
    if (info_ == nullptr) throw std::bad_alloc();
    const std::size_t file_size = rest_.size();
    png_set_read_fn(png_, this, onRead);
    call([&] { png_read_info(png_, info_); });
    GrayImage image;
    image.setSize(png_get_image_width(png_, info_), png_get_image_height(png_, info_), file_);
    if (png_get_rowbytes(png_, info_) * image.height > kMostDeflateRatio * file_size) {
      throw ReadError(file_, 0,
                      "the image does not match its header: it is too short for its size");
    }

    int passes = 1;
    call([&] {
      png_set_expand(png_);
      // More pixels than the header announces are only a warning otherwise.
      png_set_benign_errors(png_, 0);
      passes = png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
    });
    // Only an interlaced image has to be held whole.
    const std::size_t row_size = png_get_rowbytes(png_, info_);
    std::vector<png_byte> rows(row_size * (passes > 1 ? image.height : 1));
    image.shades.reserve(image.width * image.height);
    for (int pass = 1; pass <= passes; ++pass) {
      for (std::size_t y = 0; y < image.height; ++y) {
        png_byte* const row = &rows[passes > 1 ? y * row_size : 0];
        call([&] { png_read_row(png_, row, nullptr); });
        if (pass == passes) addRow(row, image);
      }
    }
    call([&] { png_read_end(png_, nullptr); });
    return image;
  }

 private:
  // libpng reports an error by a jump, which must pass no destructor.
  template <typename Call>
  void call(const Call& libpng) {
    // NOLINTNEXTLINE(cert-err52-cpp): for that reason.
    if (setjmp(png_jmpbuf(png_)) != 0) {
      throw ReadError(file_, 0,
                      "the PNG image is damaged, or does not match its header: " + error_);
    }
    libpng();
  }

  static void onError(png_structp png, png_const_charp message) {
    static_cast<PngReader*>(png_get_error_ptr(png))->error_ = message;
    png_longjmp(png, 1);
  }

  static void onWarning(png_structp /*png*/, png_const_charp /*message*/) {}

  static void onRead(png_structp png, png_bytep data, std::size_t size) {
    std::string_view& rest = static_cast<PngReader*>(png_get_io_ptr(png))->rest_;
    if (rest.size() < size) png_error(png, "it is truncated");
    std::memcpy(data, rest.data(), size);
    rest.remove_prefix(size);
  }

  void addRow(const png_byte* row, GrayImage& image) const {
    const std::size_t channels = png_get_channels(png_, info_);
    const bool is_wide = png_get_bit_depth(png_, info_) == 16;
    if (channels == 1 && !is_wide) {
      image.shades.insert(image.shades.end(), row, row + image.width);
      return;
    }
    const auto sample = [&](std::size_t i) -> unsigned {
      return is_wide ? row[2 * i] << 8U | row[2 * i + 1] : 257 * row[i];
    };
    const std::size_t step = channels >= 3 ? 1 : 0;
    for (std::size_t first = 0; first < image.width * channels; first += channels) {
      image.add(sample(first), sample(first + step), sample(first + 2 * step));
      if (channels % 2 == 0) image.transparent.push_back(sample(first + channels - 1) < 65535);
    }
  }

  std::string_view rest_;
  const std::string& file_;
  std::string error_;
  png_structp png_;
  png_infop info_;
};

}  // namespace

GrayImage parsePng(std::string_view bytes, const std::string& file) {
  return PngReader(bytes, file).read();
}

}  // namespace fcl_curves::io::detail
