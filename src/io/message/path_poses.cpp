// Messages of poses: nav_msgs/Path, PoseArray and MultiDOFJointTrajectory, and the single poses of
// PoseStamped, Odometry, TransformStamped and PointStamped.

#include <cmath>

#include "io/message/path_documents.h"
#include "io/message/ros.h"

namespace fcl_curves::io::detail {
namespace {

double stampOf(const Yaml& message) {
  const Yaml stamp = message["header"]["stamp"];
  return stamp.empty() ? 0 : durationOf(stamp);
}

// A Pose or Transform, perhaps within a PoseStamped, a PoseWithCovariance or the like.
void addPose(Yaml pose, double time, Track& track) {
  while (pose.has("pose") || pose.has("transform")) {
    pose = pose.at(pose.has("pose") ? "pose" : "transform");
    pose.ignore({"covariance"});
  }
  const char* position = pose.has("translation") ? "translation"
                         : pose.has("point")     ? "point"
                                                 : "position";
  const std::vector<double> p = components(pose.at(position), "xyz");
  const Yaml rotation = pose[pose.has("rotation") ? "rotation" : "orientation"];
  const std::vector<double> q =
      rotation.empty() ? std::vector<double>(4, NAN) : components(rotation, "xyzw");
  track.points.emplace_back(p[0], p[1], p[2]);
  track.parameters.push_back(time);
  track.quaternions.emplace_back(q[3], q[0], q[1], q[2]);
}

Track trackOfPath(const Yaml& path) {
  Track track;
  track.frame_id = frameOf(path);
  for (const Yaml& pose : path.at("poses").items()) {
    const std::string frame = frameOf(pose);
    if (track.frame_id.empty()) track.frame_id = frame;
    if (!frame.empty() && frame != track.frame_id) {
      pose.fail("the pose is in the frame " + quote(frame) + " and its path in " +
                quote(track.frame_id) + ", and nothing relates the two");
    }
    addPose(pose, stampOf(pose), track);
  }
  return track;
}

// Each joint is a vehicle. The header's stamp is the time at which they start.
std::vector<Track> tracksOfJoints(const Yaml& message, std::vector<std::string>& notes) {
  const std::vector<Yaml>& points = message.at("points").items();
  const std::vector<std::string> names = message["joint_names"].texts();
  // Publishers for a single vehicle often leave the names out.
  std::vector<Track> tracks(names.empty() ? points.front()["transforms"].items().size()
                                          : names.size());
  if (tracks.empty()) points.front().fail("the point has no transforms");
  for (std::size_t j = 0; j < tracks.size(); ++j) {
    tracks[j].id = names.empty() ? std::to_string(j) : names[j];
    tracks[j].frame_id = frameOf(message);
  }
  const double start = stampOf(message);
  double previous = -HUGE_VAL;
  bool has_rates = false;
  for (const Yaml& point : points) {
    const Yaml elapsed = point["time_from_start"];
    const double time = start + (elapsed.empty() ? 0 : durationOf(elapsed));
    if (time < previous) point.fail("time_from_start runs backwards");
    previous = time;
    const std::vector<Yaml>& transforms =
        matching(point.at("transforms"), tracks.size(), "transforms, one for each joint");
    for (std::size_t j = 0; j < tracks.size(); ++j) addPose(transforms[j], time, tracks[j]);
    has_rates = has_rates || !point["velocities"].empty() || !point["accelerations"].empty();
    point.ignore({"velocities", "accelerations"});
  }
  if (has_rates) {
    notes.emplace_back(
        "'velocities' and 'accelerations' are not read; the points are joined as --interpolation "
        "says");
  }
  if (start != 0) notes.emplace_back("the times are the header's stamp plus time_from_start");
  return tracks;
}

}  // namespace

std::optional<std::vector<Track>> readPoses(const Yaml& message, std::vector<std::string>& notes) {
  if (message.has("poses")) return std::vector{trackOfPath(message)};
  if (message.has("points") && message.at("points").empty()) return std::vector<Track>();
  if (message.has("points") && message.at("points").items().front().has("transforms"))
    return tracksOfJoints(message, notes);
  if (!message.has("pose") && !message.has("transform") && !message.has("point") &&
      !(message.has("position") && message.at("position").isMap())) {
    return std::nullopt;
  }
  Track track;
  track.id = frameName(message["child_frame_id"]);
  track.frame_id = frameOf(message);
  addPose(message, stampOf(message), track);
  message.ignore({"twist"});
  return std::vector{std::move(track)};
}

}  // namespace fcl_curves::io::detail
