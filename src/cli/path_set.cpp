#include "cli/path_set.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <stdexcept>

#include "fcl_curves/curve_geometry.h"
#include "fcl_curves/swept_body.h"
#include "io/text.h"

namespace fcl_curves::cli {
namespace {

using io::detail::quote;

// Whether a name in --allow is this file's. Without its folder, it must fit no other file.
bool namesFile(const std::string& name, const std::string& file, const Options& options) {
  const auto has_name = [&](const std::string& path) {
    return name == std::filesystem::path(path).filename().string();
  };
  if (name == file || !has_name(file)) return name == file;
  for (const auto* files : {&options.trajectories, &options.maps, &options.meshes}) {
    if (std::any_of(files->begin(), files->end(),
                    [&](const std::string& other) { return other != file && has_name(other); }))
      return false;
  }
  return true;
}

// A note that many paths share, such as those of one swarm, is given once.
std::vector<std::string> notesOfPaths(const std::vector<Path>& paths, const Options& options) {
  std::vector<std::string> notes;
  std::map<std::string, std::set<std::string>> files_by_note;
  for (const Path& path : paths) {
    for (const std::string& note : path.trajectory.notes) {
      if (files_by_note[note].empty()) notes.push_back(note);
      files_by_note[note].insert(options.trajectories[path.file]);
    }
  }
  for (std::string& note : notes) {
    const std::set<std::string>& files = files_by_note[note];
    std::string prefix;
    for (const std::string& file : files) prefix += (prefix.empty() ? "" : ", ") + file;
    if (files.size() > 4)
      prefix = *files.begin() + " and " + std::to_string(files.size() - 1) + " more files";
    note.insert(0, prefix + ": ");
  }
  return notes;
}

}  // namespace

Interval clamped(Interval span, Interval range) {
  return {std::clamp(span.lower, range.lower, range.upper),
          std::clamp(span.upper, range.lower, range.upper)};
}

Interval timesOf(const std::vector<const Path*>& paths) {
  Interval all = paths.front()->trajectory.curve->domain();
  for (const Path* path : paths) {
    const Interval own = path->trajectory.curve->domain();
    all = {std::min(all.lower, own.lower), std::max(all.upper, own.upper)};
  }
  return all;
}

Interval Path::during(Interval times) const { return clamped(times, trajectory.curve->domain()); }

Eigen::Vector3d Path::at(double time) const {
  return object->getTransform() * trajectory.curve->point(during({time, time}).lower);
}

PathSet::PathSet(const Options& options, const Surroundings& world, Progress& progress) {
  for (std::size_t file = 0; file < options.trajectories.size(); ++file) {
    progress.show("reading trajectory", file, options.trajectories.size());
    read(file, options);
  }
  notes_ = notesOfPaths(paths_, options);
  for (const auto& body : bodies_) addNotes(notes_, body->input.name, body->notes);
  for (const auto& [first, second] : options.allow) allow(first, second, options, world);
  noteFrames(world);
}

std::shared_ptr<const Body> PathSet::bodyOf(std::size_t file, const Options& options) {
  if (!options.hasBody()) return nullptr;
  const std::string& text = (options.bodies.empty() ? options.footprints : options.bodies)[file];
  for (const auto& body : bodies_) {
    if (body->input.name == text) return body;
  }
  return bodies_.emplace_back(std::make_shared<Body>(
      options.bodies.empty() ? parseFootprint(text, options.heights) : loadBody(text)));
}

void PathSet::read(std::size_t file, const Options& options) {
  const std::vector<std::string>& files = options.trajectories;
  std::string name = files[file];
  if (std::count(files.begin(), files.end(), name) > 1) {
    const auto copy = std::count(files.data(), files.data() + file + 1, name);
    name += " #" + std::to_string(copy);
  }
  io::TrajectoryOptions reading = options.reading;
  reading.frame = options.frames[file];
  GeometryOptions geometry;
  geometry.register_with_fcl = false;  // Only the library's own queries are used.
  const fcl::Transform3d X_WC(Eigen::Translation3d(options.offsets[file]));
  const double radius = options.radii[file];
  const std::shared_ptr<const Body> body = bodyOf(file, options);
  for (io::Trajectory& trajectory : io::readTrajectories(files[file], reading)) {
    std::string label = trajectory.id;
    if (trajectory.message > 0)
      label += (label.empty() ? "message " : ", message ") + std::to_string(trajectory.message);
    if (!label.empty()) label.insert(0, " [").append("]");
    std::shared_ptr<fcl::CollisionGeometryd> swept;
    if (body) {
      try {
        swept = std::make_shared<SweptBody>(body->shape,
                                            io::motionOf(trajectory, &trajectory.notes), geometry);
      } catch (const std::invalid_argument& error) {
        throw io::ReadError(name + label, 0, error.what());
      }
    } else {
      swept = std::make_shared<CurveGeometry>(trajectory.curve, radius, geometry);
    }
    paths_.push_back({name + label, file, radius, std::move(trajectory),
                      std::make_shared<fcl::CollisionObjectd>(swept, X_WC), body});
  }
}

void PathSet::allow(const std::string& first, const std::string& second, const Options& options,
                    const Surroundings& world) {
  const auto objects_named = [&](const std::string& name) {
    std::vector<const fcl::CollisionObjectd*> objects;
    for (const Path& path : paths_) {
      if (name == path.name || name == path.trajectory.id ||
          namesFile(name, options.trajectories[path.file], options))
        objects.push_back(path.object.get());
    }
    const bool is_path = !objects.empty();
    for (const Surroundings::Obstacle& obstacle : world.obstacles) {
      const bool is_file =
          std::count(options.maps.begin(), options.maps.end(), obstacle.name) +
              std::count(options.meshes.begin(), options.meshes.end(), obstacle.name) >
          0;
      if (name != obstacle.name && !(is_file && namesFile(name, obstacle.name, options))) continue;
      if (is_path)
        throw std::invalid_argument("--allow: " + quote(name) +
                                    " names both a trajectory and an obstacle");
      objects.push_back(obstacle.object.get());
    }
    if (objects.empty())
      throw std::invalid_argument("--allow: " + quote(name) +
                                  " is no trajectory, object, map or mesh");
    return std::pair(objects, is_path);
  };
  const auto [firsts, first_is_path] = objects_named(first);
  const auto [seconds, second_is_path] = objects_named(second);
  if (!first_is_path && !second_is_path) {
    throw std::invalid_argument("--allow: neither " + quote(first) + " nor " + quote(second) +
                                " is a trajectory");
  }
  for (const fcl::CollisionObjectd* a : firsts) {
    for (const fcl::CollisionObjectd* b : seconds) allowed_.insert({{a, b}, {b, a}});
  }
  notes_.push_back(first + " is not checked against " + second + ", as --allow says");
}

void PathSet::noteFrames(const Surroundings& world) {
  std::vector<std::string> frames;
  for (const Path& path : paths_) {
    const std::string& frame = path.trajectory.frame_id;
    if (!frame.empty() && std::find(frames.begin(), frames.end(), frame) == frames.end())
      frames.push_back(frame);
  }
  const auto framed = std::find_if(world.obstacles.begin(), world.obstacles.end(),
                                   [](const auto& obstacle) { return !obstacle.frame.empty(); });
  const bool has_scene_frame = framed != world.obstacles.end();
  const std::string named = io::detail::quotedList(frames);
  if (has_scene_frame && frames != std::vector{framed->frame}) {
    notes_.push_back(
        "the trajectories are taken to be in the scene's frame " + quote(framed->frame) +
        (frames.empty() ? "" : ", although they name " + named + "; --offset moves them"));
  } else if (frames.size() > 1) {
    notes_.push_back("the trajectories name the frames " + named +
                     ", which are taken to be the same; --offset moves them");
  } else if (!has_scene_frame && !frames.empty() && !world.obstacles.empty()) {
    notes_.push_back("the obstacles are taken to be in the trajectory's frame " + named);
  }
}

std::vector<const Path*> PathSet::all() const {
  std::vector<const Path*> all;
  all.reserve(paths_.size());
  for (const Path& path : paths_) all.push_back(&path);
  return all;
}

std::size_t PathSet::pieces() const {
  std::size_t count = 0;
  for (const Path& path : paths_) count += path.trajectory.pieces;
  return count;
}

bool PathSet::mustKeepApart(const Path& path, const Path& other) const {
  const bool same_vehicle = path.file == other.file && path.trajectory.id == other.trajectory.id &&
                            path.trajectory.message != other.trajectory.message;
  return !same_vehicle && !allows(*path.object, *other.object);
}

}  // namespace fcl_curves::cli
