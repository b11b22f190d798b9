#pragma once

#include <string>
#include <vector>

#include "fcl_curves/curve.h"

namespace fcl_curves::cli {

/// A rectangle of the picture, and the ranges of the data that it shows, with y upwards.
struct Panel {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;
  Interval x = {};
  Interval y = {};

  Eigen::Vector2d pixel(double at_x, double at_y) const {
    return {left + width * (at_x - x.lower) / x.width(),
            top + height * (y.upper - at_y) / y.width()};
  }
};

/// Builds an SVG picture. Places are in pixels, and `style` is SVG attributes.
class Svg {
 public:
  Svg(int width, int height);

  /// `text` may be any bytes.
  void text(const Eigen::Vector2d& at, const std::string& text, const std::string& style = "");
  void circle(const Eigen::Vector2d& at, double radius, const std::string& style);
  void rectangle(const Eigen::Vector2d& corner, const Eigen::Vector2d& size,
                 const std::string& style);
  void path(const std::string& data, const std::string& style);

  /// Path data for a line through the points. It leaves out those that make no visible difference.
  static std::string line(const std::vector<Eigen::Vector2d>& points);

  /// What is drawn between the two calls is cut to the panel, which then gets its frame and axes.
  void beginPanel(const Panel& panel);
  void endPanel(const Panel& panel, const std::string& title, const std::string& x_name,
                const std::string& y_name);

  std::string finish() const { return text_ + "</svg>\n"; }

 private:
  std::string text_;
  int panels_ = 0;
};

}  // namespace fcl_curves::cli
