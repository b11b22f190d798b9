#pragma once

// What the plots of paths and of robots have in common: the title, the obstacles in a view, and the
// clearance over time.

#include <functional>
#include <string>
#include <vector>

#include "cli/report.h"
#include "cli/silhouette.h"
#include "cli/svg.h"

namespace fcl_curves::cli::plot {

inline constexpr int kWidth = 920;
inline constexpr int kHeight = 600;
inline constexpr int kCellPixels = 2;

inline constexpr const char* kRed = "#d62728";
inline constexpr const char* kBlue = "#1f6fd0";
inline constexpr const char* kInSlabColour = "#66707a";
inline constexpr const char* kBesideColour = "#e4e7ea";

std::string stroke(const std::string& colour, double width);
double timeAt(Interval span, double fraction);
/// Joins spans that are no more than `gap` apart.
std::vector<Interval> merged(std::vector<Interval> spans, double gap);

void drawTitle(Svg& svg, std::string name, Verdict verdict);
void drawObstacles(Svg& svg, const Panel& panel, const View& view, const Surroundings& world,
                   UnknownSpace unknown_space);
void markClosest(Svg& svg, const Eigen::Vector2d& at);
/// An entry of the legend, with its text on the baseline of `at`.
void drawSwatch(Svg& svg, const Eigen::Vector2d& at, const std::string& colour,
                const std::string& label);

/// Draws a lower bound for each bin of time, so that no dip is too short to show.
void drawClearance(Svg& svg, Panel panel, Interval window,
                   const std::function<double(Interval)>& least_clearance,
                   const std::vector<Interval>& violations, const Report& report, double margin);

/// Throws std::runtime_error if the file cannot be written.
void writePicture(const std::string& picture, const std::string& file);

}  // namespace fcl_curves::cli::plot
