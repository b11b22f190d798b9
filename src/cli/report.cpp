#include "cli/report.h"

#include <array>
#include <charconv>
#include <cmath>
#include <set>

#include <boost/locale/utf.hpp>
#include <nlohmann/json.hpp>

#include "cli/options.h"
#include "io/message/notes.h"

namespace fcl_curves::cli {
namespace {

using Json = nlohmann::ordered_json;

// JSON has no infinity.
Json jsonOf(double value) { return std::isfinite(value) ? Json(value) : Json(); }
Json jsonOf(const Eigen::Vector3d& point) { return Json::array({point.x(), point.y(), point.z()}); }

Json jsonOf(const std::optional<Finding>& finding) {
  if (!finding) return {};
  Json json;
  json["time"] = finding->time;
  json["trajectory"] = finding->trajectory;
  if (!finding->link.empty()) json["link"] = finding->link;
  json["point"] = jsonOf(finding->point);
  json["object"] = finding->object;
  json["object_point"] = jsonOf(finding->object_point);
  return json;
}

Json jsonOf(const Stretch& stretch) {
  Json json;
  json["from"] = jsonOf(stretch.time.lower);
  json["to"] = jsonOf(stretch.time.upper);
  json["verdict"] = verdictName(stretch.witness ? Verdict::kViolation : Verdict::kUndecided);
  if (stretch.witness) json.update(jsonOf(stretch.witness));
  return json;
}

Json jsonOf(const LinkClearance& link) {
  Json json;
  json["link"] = link.link;
  json["distance"] = jsonOf(link.lower);
  json["distance_upper"] = jsonOf(link.upper);
  json["closest"] = jsonOf(link.closest);
  return json;
}

std::string pairOf(const Finding& finding) {
  return "between " + (finding.link.empty() ? finding.trajectory : finding.link) + " and " +
         finding.object;
}

std::string textOf(const Stretch& stretch, const std::string& parameter) {
  return parameter + " = " + decimal(stretch.time.lower, 4) + " to " +
         decimal(stretch.time.upper, 4) + ", " +
         (stretch.witness ? pairOf(*stretch.witness) : "not proven clear");
}

// Rounded down, so that the figure is still a lower bound.
std::string lowerBoundText(double lower, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return decimal(std::floor(lower * scale) / scale, decimals);
}

std::string textOf(const LinkClearance& link, const std::string& parameter) {
  if (std::isinf(link.lower)) return link.link + ": checked against nothing";
  const std::string text = link.link + ": " + lowerBoundText(link.lower, 4);
  if (!link.closest) return text + " or more";
  return text + " at " + parameter + " = " + decimal(link.closest->time, 4) + ", to " +
         link.closest->object;
}

std::string textOf(const Finding& finding, const std::string& parameter) {
  const Eigen::Vector3d& p = finding.point;
  return "at " + parameter + " = " + decimal(finding.time, 4) + ", (" + decimal(p.x(), 4) + ", " +
         decimal(p.y(), 4) + ", " + decimal(p.z(), 4) + "), " + pairOf(finding);
}

std::string leastClearance(const Report& report, const Options& options) {
  if (std::isinf(report.lower)) return "infinite, as there is nothing to come close to";
  const int decimals = options.tolerance < 1e-6 ? 9 : 6;
  const double scale = std::pow(10.0, decimals);
  std::string text = lowerBoundText(report.lower, decimals);
  if (!report.distance_decided) {
    text = "at least " + text;
    if (std::isfinite(report.upper))
      text += " and at most " + decimal(std::ceil(report.upper * scale) / scale, decimals);
  }
  return text + (report.closest ? " " + textOf(*report.closest, report.parameter) : "");
}

// Such as "radius 0.1, margin 0.2".
std::string sizesOf(const Options& options) {
  std::string text;
  if (options.robot.empty() && !options.hasBody()) {
    const std::set<double> different(options.radii.begin(), options.radii.end());
    text = different.size() > 1 ? "radii " : "radius ";
    for (const double radius : different.size() > 1 ? options.radii : std::vector{options.radius}) {
      text += decimal(radius, 12) + ", ";
    }
  }
  text += "margin " + decimal(options.margin, 12);
  return options.self_margin ? text + ", between links " + decimal(*options.self_margin, 12) : text;
}

}  // namespace

void addNotes(std::vector<std::string>& notes, const std::string& file,
              const std::vector<std::string>& more) {
  const std::string prefix = file.empty() ? "" : file + ": ";
  for (const std::string& note : more) io::detail::addOnce(notes, prefix + note);
}

std::string decimal(double value, int decimals) {
  std::array<char, 400> digits{};
  std::string text(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value,
                                                std::chars_format::fixed, decimals)
                                      .ptr);
  if (text.find('.') != std::string::npos) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return text == "-0" ? "0" : text;
}

std::string printable(const std::string& text) {
  namespace utf = boost::locale::utf;
  std::string result;
  for (auto at = text.begin(); at != text.end();) {
    const auto start = at;
    const utf::code_point c = utf::utf_traits<char>::decode(at, text.end());
    const bool invalid = c == utf::illegal || c == utf::incomplete;
    if (invalid) at = start + 1;
    if (invalid || c < 0x20 || (c >= 0x7F && c < 0xA0) || c == 0xFFFE || c == 0xFFFF) {
      result += "\xEF\xBF\xBD";
    } else {
      result.append(start, at);
    }
  }
  return result;
}

std::string verdictName(Verdict verdict) {
  if (verdict == Verdict::kClear) return "clear";
  return verdict == Verdict::kViolation ? "violation" : "undecided";
}

std::string toText(const Report& report, const Options& options) {
  std::string text;
  const auto line = [&](const std::string& label, const std::string& value) {
    text += label + ":" + std::string(16 - label.size(), ' ') + printable(value) + "\n";
  };
  // A swarm's files read alike, so a long run of them is cut short.
  constexpr std::size_t kLongestRun = 4;
  const auto kind = [&](std::size_t i) {
    const std::string& description = report.inputs[i].description;
    std::string letters;
    for (const char c : description.substr(0, description.find(';'))) {
      if (c > '9') letters += c;
    }
    return letters;
  };
  for (std::size_t i = 0; i < report.inputs.size();) {
    std::size_t run = 1;
    while (i + run < report.inputs.size() && kind(i + run) == kind(i)) ++run;
    const std::size_t shown = run > kLongestRun ? 2 : run;
    for (std::size_t k = i; k < i + shown; ++k) {
      line("read", report.inputs[k].name + ": " + report.inputs[k].description);
    }
    if (shown < run) line("read", std::to_string(run - shown) + " more of this kind");
    i += run;
  }
  for (const std::string& note : report.notes) line("note", note);
  line("verdict", verdictName(report.verdict) + " (" + sizesOf(options) + ")");
  line("least clearance", leastClearance(report, options));
  if (report.first_violation)
    line("first violation", textOf(*report.first_violation, report.parameter));
  if (report.clear_until &&
      (!report.first_violation || *report.clear_until < report.first_violation->time)) {
    line("proven clear", "before " + report.parameter + " = " + decimal(*report.clear_until, 4));
  }
  for (const Stretch& stretch : report.violations) {
    line(stretch.witness ? "violation" : "undecided", textOf(stretch, report.parameter));
  }
  for (const LinkClearance& link : report.links) line("link", textOf(link, report.parameter));
  return text;
}

std::string toJson(const Report& report, const Options& options) {
  Json json;
  json["version"] = 1;
  json["verdict"] = verdictName(report.verdict);
  json["distance"] = jsonOf(report.lower);
  json["distance_upper"] = jsonOf(report.upper);
  json["time"] = report.closest ? Json(report.closest->time) : Json();
  json["closest"] = jsonOf(report.closest);
  json["first_violation"] = jsonOf(report.first_violation);
  json["clear_until"] = report.clear_until ? jsonOf(*report.clear_until) : Json();
  json["violations"] = Json::array();
  for (const Stretch& stretch : report.violations) json["violations"].push_back(jsonOf(stretch));
  for (const LinkClearance& link : report.links) json["links"].push_back(jsonOf(link));
  if (options.robot.empty()) json["radius"] = options.radius;
  if (options.robot.empty()) json["radii"] = options.radii;
  json["margin"] = options.margin;
  if (options.self_margin) json["self_margin"] = *options.self_margin;
  json["tolerance"] = options.tolerance;
  json["inputs"] = Json::array();
  for (const Input& input : report.inputs) {
    json["inputs"].push_back({{"name", input.name}, {"description", input.description}});
  }
  json["notes"] = report.notes;
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace fcl_curves::cli
