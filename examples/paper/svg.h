#pragma once

#include <fstream>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

#include "scenes.h"

namespace paper {

/// An SVG picture on a white ground. Shapes are given in the model's coordinates, text in pixels.
class Svg {
 public:
  Svg(int width, int height, const char* title) {
    out_.imbue(std::locale::classic());
    out_.precision(4);
    out_ << "<svg xmlns='http://www.w3.org/2000/svg' width='" << width << "' height='" << height
         << "' viewBox='0 0 " << width << ' ' << height
         << "' font-family='sans-serif' font-size='16'>\n<title>" << title
         << "</title>\n<rect width='100%' height='100%' rx='6' fill='white'/>\n";
  }

  /// From now on the model's origin is at this pixel, y points up, and a unit is `scale` pixels.
  void view(const Eigen::Vector2d& origin, double scale) {
    origin_ = origin;
    scale_ = scale;
  }

  /// Opens a group, whose members inherit the attributes in `style`.
  void open(const std::string& style) { out_ << "<g " << style << ">\n"; }

  /// Opens a group that is framed and clipped by a rectangle of pixels.
  void openPanel(int x, int y, int width, int height) {
    const std::string id = "panel" + std::to_string(++panels_);
    const std::string rectangle = "<rect x='" + std::to_string(x) + "' y='" + std::to_string(y) +
                                  "' width='" + std::to_string(width) + "' height='" +
                                  std::to_string(height) + "' fill='none' stroke='#ccc'/>";
    out_ << rectangle << "<clipPath id='" << id << "'>" << rectangle << "</clipPath>\n";
    open("clip-path='url(#" + id + ")'");
  }

  void close() { out_ << "</g>\n"; }

  /// `element` is "polyline" or "polygon".
  void outline(const char* element, const Corners& points, const std::string& style = "") {
    out_ << '<' << element << " points='";
    for (const Eigen::Vector2d& point : points) {
      out_ << pixel(point).x() << ',' << pixel(point).y() << ' ';
    }
    out_ << "' " << style << "/>\n";
  }

  /// The points center + x with x' shape^-1 x <= 1.
  void ellipse(const Eigen::Vector2d& center, const Eigen::Matrix2d& shape) {
    const double half_difference = (shape(0, 0) - shape(1, 1)) / 2;
    const double split = std::hypot(half_difference, shape(0, 1));
    const auto radius = [&](double sign) {
      return scale_ * std::sqrt(std::max(shape.trace() / 2 + sign * split, 0.0));
    };
    out_ << "<ellipse rx='" << radius(1) << "' ry='" << radius(-1) << "' transform='translate("
         << pixel(center).x() << ' ' << pixel(center).y() << ") rotate("
         << -90 / M_PI * std::atan2(shape(0, 1), half_difference) << ")'/>\n";
  }

  /// `markup` is written as it is.
  void text(double x, double y, const std::string& markup, const std::string& style = "") {
    out_ << "<text x='" << x << "' y='" << y << "' " << style << '>' << markup << "</text>\n";
  }

  void save(const std::string& path) const {
    std::ofstream file(path);
    file << out_.str() << "</svg>\n" << std::flush;
    if (!file) throw std::runtime_error("cannot write " + path);
  }

 private:
  Eigen::Vector2d pixel(const Eigen::Vector2d& point) const {
    return origin_ + scale_ * Eigen::Vector2d(point.x(), -point.y());
  }

  std::ostringstream out_;
  Eigen::Vector2d origin_ = Eigen::Vector2d::Zero();
  double scale_ = 1;
  int panels_ = 0;
};

}  // namespace paper
