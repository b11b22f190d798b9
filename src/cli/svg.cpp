#include "cli/svg.h"

#include <algorithm>
#include <cmath>

#include "cli/report.h"

namespace fcl_curves::cli {
namespace {

using Eigen::Vector2d;

std::string attribute(const std::string& name, double value) {
  return " " + name + "='" + decimal(value, 1) + "'";
}

std::string pair(const Vector2d& point) {
  return decimal(point.x(), 1) + " " + decimal(point.y(), 1);
}

std::string escaped(const std::string& text) {
  std::string result;
  for (const char c : printable(text)) {
    result += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
  }
  return result;
}

// Multiples of 1, 2 or 5 times a power of ten, at most `most` + 1 of them, with their labels.
std::vector<std::pair<double, std::string>> ticks(Interval range, int most) {
  const double least = range.width() / most;
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  double step = 10 * power;
  for (const double factor : {5, 2, 1}) {
    if (factor * power >= least) step = factor * power;
  }
  const int decimals = static_cast<int>(std::clamp(-std::floor(std::log10(step)), 0.0, 12.0));
  std::vector<std::pair<double, std::string>> result;
  for (int i = 0; i <= most; ++i) {
    const double value = (std::ceil(range.lower / step) + i) * step;
    if (value <= range.upper) result.emplace_back(value, decimal(value, decimals));
  }
  return result;
}

}  // namespace

Svg::Svg(int width, int height) {
  text_ = "<svg xmlns='http://www.w3.org/2000/svg'" + attribute("width", width) +
          attribute("height", height) + " viewBox='0 0 " + pair({width, height}) +
          "' font-family='sans-serif' font-size='12' fill='#222' stroke-linejoin='round'>\n";
  rectangle({0, 0}, {width, height}, "fill='#fff'");
}

void Svg::text(const Vector2d& at, const std::string& text, const std::string& style) {
  text_ += "<text" + attribute("x", at.x()) + attribute("y", at.y()) + " " + style + ">" +
           escaped(text) + "</text>\n";
}

void Svg::circle(const Vector2d& at, double radius, const std::string& style) {
  text_ += "<circle" + attribute("cx", at.x()) + attribute("cy", at.y()) + attribute("r", radius) +
           " " + style + "/>\n";
}

void Svg::rectangle(const Vector2d& corner, const Vector2d& size, const std::string& style) {
  text_ += "<rect" + attribute("x", corner.x()) + attribute("y", corner.y()) +
           attribute("width", size.x()) + attribute("height", size.y()) + " " + style + "/>\n";
}

void Svg::path(const std::string& data, const std::string& style) {
  if (!data.empty()) text_ += "<path fill='none' " + style + " d='" + data + "'/>\n";
}

std::string Svg::line(const std::vector<Vector2d>& points) {
  if (points.empty()) return "";
  // Douglas and Peucker's method, to a quarter of a pixel.
  std::string data = "M" + pair(points.front());
  std::size_t first = 0;
  for (std::vector<std::size_t> ends{points.size() - 1}; !ends.empty();) {
    const Vector2d chord = points[ends.back()] - points[first];
    std::size_t worst = first;
    double worst_gap = 0.25;
    for (std::size_t i = first + 1; i < ends.back(); ++i) {
      const Vector2d offset = points[i] - points[first];
      const double along =
          std::clamp(offset.dot(chord) / std::max(chord.squaredNorm(), 1e-12), 0.0, 1.0);
      if (const double gap = (offset - along * chord).norm(); gap > worst_gap) {
        worst_gap = gap;
        worst = i;
      }
    }
    if (worst != first) {
      ends.push_back(worst);
    } else {
      first = ends.back();
      ends.pop_back();
      data += " " + pair(points[first]);
    }
  }
  return data;
}

void Svg::beginPanel(const Panel& panel) {
  const std::string id = "panel" + std::to_string(++panels_);
  text_ += "<clipPath id='" + id + "'>";
  rectangle({panel.left, panel.top}, {panel.width, panel.height}, "");
  text_ += "</clipPath><g clip-path='url(#" + id + ")'>\n";
}

void Svg::endPanel(const Panel& panel, const std::string& title, const std::string& x_name,
                   const std::string& y_name) {
  text_ += "</g>\n";
  rectangle({panel.left, panel.top}, {panel.width, panel.height}, "fill='none' stroke='#777'");
  text({panel.left, panel.top - 7}, title, "font-weight='bold'");
  std::string marks;
  const double digits = static_cast<double>(decimal(panel.x.upper, 0).size());
  for (const auto& [value, label] :
       ticks(panel.x, std::max(2, static_cast<int>(panel.width / (36 + 7 * digits))))) {
    const Vector2d at = panel.pixel(value, panel.y.lower);
    marks += "M" + pair(at) + "v4";
    text(at + Vector2d(0, 16), label, "text-anchor='middle' font-size='11'");
  }
  for (const auto& [value, label] : ticks(panel.y, static_cast<int>(panel.height / 26))) {
    const Vector2d at = panel.pixel(panel.x.lower, value);
    marks += "M" + pair(at) + "h-4";
    text(at + Vector2d(-6, 4), label,
         std::string("text-anchor='end' font-size='") + (label.size() > 6 ? "8'" : "11'"));
  }
  path(marks, "stroke='#777'");
  text({panel.left + panel.width, panel.top - 7}, y_name + " over " + x_name,
       "text-anchor='end' fill='#666'");
}

}  // namespace fcl_curves::cli
