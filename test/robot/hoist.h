#pragma once

// Files for the tests of `fcl-curves check --robot`, about a robot whose distances are easy to
// tell.

#include "cli/program.h"

namespace fcl_curves::test {

/// A "bed", a ball of radius 0.1 at the origin, and a "cab" of the same size at (run, 0, 1). The
/// joint "lift" takes a "boom" with no shapes up from the cab.
class Hoist : public testing::Test {
 protected:
  using Json = nlohmann::json;

  static constexpr const char* kBall = "<geometry><sphere radius='0.1'/></geometry>";

  /// `cab` is the content of the cab's <collision>, and `more` follows that in the link.
  static std::string urdf(const std::string& cab = kBall, const std::string& more = "") {
    const std::string limit = "<limit lower='-5' upper='5' effort='1' velocity='1'/></joint>";
    return std::string("<robot name='hoist'><link name='bed'><collision>") + kBall +
           "</collision></link><link name='cab'><collision name='shell'>" + cab + "</collision>" +
           more +
           "</link><link name='boom'/><joint name='run' type='prismatic'><parent link='bed'/>"
           "<child link='cab'/><origin xyz='0 0 1'/>" +
           limit +
           "<joint name='lift' type='prismatic'><parent link='cab'/><child link='boom'/>"
           "<axis xyz='0 0 1'/>" +
           limit + "</robot>";
  }

  /// The cab runs from `from` to `to` in the second that starts at `start`.
  static std::string run(double from = 0, double to = 2, double start = 0) {
    const auto point = [](double position, double time) -> Json {
      return {{"positions", {position}}, {"time_from_start", time}};
    };
    return Json{{"joint_names", {"run"}}, {"points", {point(from, start), point(to, start + 1)}}}
        .dump();
  }

  /// A CollisionObject: a ball of radius 0.1.
  static std::string ball(const std::string& id, const std::string& position,
                          const std::string& more = "") {
    return "{id: " + id + ", pose: {position: [" + position +
           "]}, primitives: [{type: 2, dimensions: [0.1]}]" + (more.empty() ? "" : ", " + more) +
           "}";
  }

  static std::string sceneOf(const std::string& objects, const std::string& more = "") {
    return "world: {collision_objects: [" + objects + "]}\n" + more + "\n";
  }

  /// A closed mesh: the eight faces about (x, 0, z), with corners `size` from there.
  static std::string octahedron(double x, double z, double size) {
    std::ostringstream obj;
    for (const double s : {size, -size}) {
      obj << "v " << x + s << " 0 " << z << "\nv " << x << " " << s << " " << z << "\nv " << x
          << " 0 " << z + s << "\n";
    }
    return obj.str() + "f 1 2 3\nf 2 4 3\nf 4 5 3\nf 5 1 3\nf 2 1 6\nf 4 2 6\nf 5 4 6\nf 1 5 6\n";
  }

  std::string file(const std::string& content, const std::string& extension = "") {
    return scratch_.write(content, std::to_string(++files_) + extension);
  }

  Arguments argumentsFor(const std::string& motion, const std::vector<std::string>& scenes,
                         const Arguments& more) {
    Arguments arguments{file(motion), "--robot", file(urdf_)};
    for (const std::string& scene : scenes)
      arguments.insert(arguments.end(), {"--scene", file(scene)});
    arguments.insert(arguments.end(), more.begin(), more.end());
    return arguments;
  }

  Json check(const std::string& motion, const std::vector<std::string>& scenes,
             const Arguments& more = {}) {
    return checkJson(argumentsFor(motion, scenes, more));
  }

  /// What the program says as it refuses the input.
  std::string refusal(const std::string& motion, const std::vector<std::string>& scenes,
                      const Arguments& more = {}) {
    Arguments arguments = argumentsFor(motion, scenes, more);
    arguments.insert(arguments.begin(), "check");
    const Outcome outcome = runProgram(arguments);
    EXPECT_EQ(outcome.status, 2) << outcome.out;
    return outcome.err;
  }

  /// Matches a report whose least clearance is `distance`, with the verdict that goes with it.
  static auto clearBy(double distance) {
    return testing::Truly([distance](const Json& report) {
      return report["verdict"] == (distance > 0 ? "clear" : "violation") &&
             report["distance"] <= distance + 1e-12 && report["distance"] >= distance - 2e-4;
    });
  }

  static auto notes(const std::string& part) {
    return testing::ResultOf([](const Json& report) { return report["notes"].dump(); },
                             testing::HasSubstr(part));
  }

  Scratch scratch_;
  std::string urdf_ = urdf();
  int files_ = 0;
};

}  // namespace fcl_curves::test
