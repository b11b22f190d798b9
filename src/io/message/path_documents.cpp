// Recognises the kind of each document, and puts a capture of several messages together. Messages
// of one pose each are the waypoints of one path. Longer ones are plans, each a path of its own.

#include "io/message/path_documents.h"

#include <algorithm>
#include <map>

#include "io/message/notes.h"

namespace fcl_curves::io::detail {
namespace {

// The path within a service's reply, an action's result or a RobotTrajectory.
Yaml unwrapped(const Yaml& document) {
  if (!document.isMap()) return document;
  if (document.has("joint_trajectory") && !document.at("joint_trajectory")["points"].empty())
    return document;
  for (const char* key :
       {"multi_dof_joint_trajectory", "path", "plan", "result", "response", "trajectory"}) {
    if (!document[key].isMap() || document.has("segments") || document.has("control_points"))
      continue;
    document.ignore({"planning_time", "joint_trajectory"});
    return unwrapped(document.at(key));
  }
  return document;
}

// Planners leave a path's stamps at zero, or set them to the time of planning.
void keepUsableStamps(Track& track, std::vector<std::string>& notes) {
  constexpr double kImplausibleSpeed = 1000;
  const std::vector<double>& stamps = track.parameters;
  const auto [earliest, latest] = std::minmax_element(stamps.begin(), stamps.end());
  const double duration = *latest - *earliest;
  const bool in_order = std::is_sorted(stamps.begin(), stamps.end());
  // Only some stamps were set.
  const bool partial = stamps.size() > 1 && stamps.front() == 0 &&
                       *std::upper_bound(stamps.begin(), stamps.end() - 1, 0.0) > 1e8;
  if (stamps.size() == 1 || (in_order && !partial && duration > 0 &&
                             lengthOf(track.points) < kImplausibleSpeed * duration)) {
    track.parameter = Trajectory::Parameter::kTime;
    return;
  }
  if (duration > 0) {
    notes.emplace_back(
        "the stamps are out of order or too close to be times of travel, so they are not read");
  }
  track.parameters.clear();
}

struct MessageTrack {
  Track track;
  std::size_t message = 0;
};

std::vector<MessageTrack> joinedByVehicle(const std::vector<MessageTrack>& poses,
                                          const std::vector<Yaml>& documents) {
  std::vector<MessageTrack> paths;
  std::map<std::string, std::size_t> by_id;
  for (const auto& [pose, message] : poses) {
    const auto [entry, is_new] = by_id.try_emplace(pose.id, paths.size());
    if (is_new) {
      paths.push_back({pose, 0});
      continue;
    }
    Track& path = paths[entry->second].track;
    if (pose.frame_id != path.frame_id) {
      documents[message - 1].fail("the message is in the frame " + quote(pose.frame_id) +
                                  " and an earlier one in " + quote(path.frame_id) +
                                  ", and nothing relates the two");
    }
    path.addWaypointOf(pose, 0);
  }
  return paths;
}

[[noreturn]] void refuseDocument(const Yaml& document) {
  if (document.has("joint_names") || document.has("joint_trajectory") ||
      document.has("trajectory_start")) {
    document.fail("this is a joint trajectory, which needs --robot");
  }
  document.fail(
      "not a trajectory: expected the key 'segments' or 'control_points', or a Path, "
      "MultiDOFJointTrajectory, Bspline or pose message");
}

}  // namespace

bool isPathDocument(std::string_view text, const std::string& file) {
  if (!looksLikeYaml(text)) return false;
  for (Lines lines(text, file); lines.next();) {
    const std::string_view line = lines.text();
    if (startsWith(line, "{") || startsWith(line, "- ") || line.find("_msgs.") != line.npos)
      return true;
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos) continue;
    const std::string key = lowerCase(trim(line.substr(0, colon)));
    const std::string_view value = trim(line.substr(colon + 1));
    const bool holds_more = value.empty() ? startsWith(lines.rest(), " ")
                                          : value.front() == '[' || value.front() == '{';
    if (isOneOf(key,
                {"segments", "control_points", "\"control_points\"", "joint_names", "world"}) ||
        (holds_more &&
         isOneOf(key, {"header", "poses", "points", "pos_pts", "pose", "transform"}))) {
      return true;
    }
  }
  return false;
}

std::vector<Trajectory> readPathDocuments(const std::string& text, const std::string& file,
                                          const TrajectoryOptions& options) {
  if (!options.select.empty()) throw ReadError(file, 0, "--select needs a table");
  const std::vector<Yaml> documents = Yaml::parseAll(text, file);
  std::vector<Trajectory> trajectories;
  std::vector<MessageTrack> tracks;
  std::vector<std::string> notes;
  for (std::size_t i = 0; i < documents.size(); ++i) {
    const Yaml document = unwrapped(documents[i]);
    if (auto curves = readCurves(document)) {
      for (Trajectory& curve : *curves) {
        curve.message = i + 1;
        trajectories.push_back(withOptionsApplied(std::move(curve), options));
      }
    } else if (auto poses = readPoses(document, notes)) {
      for (Track& track : *poses) {
        if (!track.points.empty()) tracks.push_back({std::move(track), i + 1});
      }
      if (poses->empty() || tracks.empty() || tracks.back().message != i + 1)
        notes.emplace_back("messages without poses are left out");
    } else {
      refuseDocument(document);
    }
    // Only messages are captured one after another. In another file, a second part may be anything.
    if (documents.size() > 1 && (document.has("segments") || document.has("control_points")))
      documents[1].fail("the file holds several documents; give each trajectory a file");
  }
  if (std::all_of(tracks.begin(), tracks.end(),
                  [](const MessageTrack& t) { return t.track.points.size() == 1; })) {
    tracks = joinedByVehicle(tracks, documents);
  }
  for (auto& [track, message] : tracks) {
    keepUsableStamps(track, notes);
    trajectories.push_back(joinWaypoints(std::move(track), options));
    trajectories.back().message = message;
  }
  if (trajectories.empty()) {
    if (documents.front().has("joint_names")) refuseDocument(documents.front());
    documents.front().fail("the path is empty: there are no poses");
  }

  // An id and a number are for telling paths apart.
  const auto all_share = [&](auto member) {
    return std::all_of(trajectories.begin(), trajectories.end(), [&](const Trajectory& t) {
      return t.*member == trajectories.front().*member;
    });
  };
  const bool one_vehicle = all_share(&Trajectory::id);
  const bool one_message = all_share(&Trajectory::message);
  for (Trajectory& trajectory : trajectories) {
    if (one_vehicle) trajectory.id.clear();
    if (one_message) trajectory.message = 0;
  }
  if (!one_message) notes.emplace_back("each message is checked in full, as a plan of its own");
  if (!options.columns.empty())
    notes.emplace_back("--columns or --format is not applied, as this is not a table");
  Yaml::noteUnread(documents, notes);
  for (const std::string& note : notes) addOnce(trajectories.front().notes, note);
  return trajectories;
}

}  // namespace fcl_curves::io::detail
