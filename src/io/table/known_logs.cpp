#include "io/table/known_logs.h"

#include <algorithm>
#include <cmath>

namespace fcl_curves::io::detail {
namespace {

// Whether the file's header has one of these names, in any spelling and perhaps behind a topic.
bool hasField(const TableHeader& header, std::initializer_list<std::string_view> names) {
  return std::any_of(header.own_names.begin(), header.own_names.end(), [&](std::string_view name) {
    std::string field;
    for (const std::string& word : wordsOfName(name.substr(name.find_last_of("/.") + 1)))
      field += (field.empty() ? "" : "_") + word;
    return isOneOf(field, names);
  });
}

bool mentionsPx4Topic(std::string_view text) {
  for (const char* topic : {"vehicle_local_position", "vehicle_odometry", "vehicle_visual_odometry",
                            "estimator_local_position", "trajectory_setpoint", "/fmu/"}) {
    if (text.find(topic) != std::string_view::npos) return true;
  }
  return false;
}

// ulog2csv names its files after the topic.
bool isPx4Table(const TableHeader& header) {
  const std::string_view file = *header.place.file;
  return hasField(header, {"timestamp", "time_stamp"}) &&
         (hasField(header, {"timestamp_sample", "ref_timestamp", "z_deriv", "xy_valid", "z_valid",
                            "dist_bottom", "delta_heading", "xy_reset_counter", "z_reset_counter",
                            "v_z_valid", "yawspeed", "pose_frame", "local_frame", "q_0"}) ||
          (hasField(header, {"ref_lat"}) && hasField(header, {"ref_alt"})) ||
          mentionsPx4Topic(file.substr(file.rfind('/') + 1)));
}

bool isRostopicTable(const TableHeader& header) {
  return std::any_of(header.own_names.begin(), header.own_names.end(),
                     [](std::string_view name) { return startsWith(name, "field."); });
}

bool saysNed(std::string_view text) {
  const std::vector<std::string> words = wordsOfName(text);
  return std::any_of(words.begin(), words.end(), [](std::string_view word) {
    word.remove_prefix(std::min(word.find_first_not_of("(,;"), word.size()));
    return word.substr(0, word.find_first_of("),;")) == "ned";
  });
}

}  // namespace

StampUnit stampUnit(const TableHeader& header, const Column& column,
                    const std::vector<double>& stamps) {
  if (!column.unit.empty() || stamps.empty()) return {};
  const auto [earliest, latest] = std::minmax_element(stamps.begin(), stamps.end());
  const bool whole =
      std::all_of(stamps.begin(), stamps.end(), [](double t) { return t == std::floor(t); });
  const auto found = [&](double per_second, const char* why) {
    const char* unit = per_second == 1e3   ? "milliseconds"
                       : per_second == 1e6 ? "microseconds"
                                           : "nanoseconds";
    return StampUnit{per_second, quote(column.written) + " is read in " + unit + ", " + why +
                                     "; a unit in --columns, as in t[s], says otherwise"};
  };
  const double step = (*latest - *earliest) / static_cast<double>(stamps.size());
  const bool is_date = *latest >= 9e8 && *latest < 5e9 && step < 1e4;
  if (whole && *latest >= 1e6 && !is_date && isRostopicTable(header))
    return found(1e9, "as rostopic writes it");
  if (whole && *latest >= 1e4 && startsWith(column.name, "t") && isPx4Table(header))
    return found(1e6, "as PX4 writes it");
  // Dates from 1998 to 2128, with rows that are less than hours apart.
  for (const double per_second : {1e3, 1e6, 1e9}) {
    if (*latest >= 9e8 * per_second && *latest < 5e9 * per_second && step < 1e4 * per_second)
      return found(per_second, "as a date since 1970");
  }
  const bool is_stamp = column.name.find("stamp") != std::string::npos;
  if (whole && step >= (is_stamp ? 5 : 500)) {
    return {1, quote(column.written) +
                   " is read in seconds, though its rows are far apart; for ms, us or ns give the "
                   "unit with --columns, as in t[ms]"};
  }
  return {};
}

std::string whyZDown(const TableHeader& header) {
  const auto position_is = [&](auto test) {
    return std::any_of(header.columns.begin(), header.columns.end(), [&](const Column& column) {
      return column.role == Role::kPosition && test(column.written);
    });
  };
  if (isPx4Table(header) || position_is(mentionsPx4Topic)) return "PX4 writes its logs";
  if (hasField(header, {"time_boot_ms"})) return "MAVLink gives local positions";
  if (hasField(header, {"pn"}) && hasField(header, {"pd"})) return "ArduPilot writes its logs";
  if (hasField(header, {"pos_z"}) && hasField(header, {"image_file", "vehicle_name"}))
    return "AirSim writes its recordings";
  if (position_is(saysNed) ||
      std::any_of(header.titles.begin(), header.titles.end(),
                  [](const Heading& title) { return saysNed(title.text); })) {
    return "the header says that the positions are";
  }
  return "";
}

}  // namespace fcl_curves::io::detail
