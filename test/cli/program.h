#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "io/files.h"

namespace fcl_curves::test {

using Arguments = std::vector<std::string>;

struct Outcome {
  int status = -1;
  std::string out;
  std::string err;

  /// Throws unless standard output is one JSON value.
  nlohmann::json json() const { return nlohmann::json::parse(out); }
};

/// Runs fcl-curves. `before` is shell text, such as a ulimit.
inline Outcome runProgram(const Arguments& arguments, const std::string& before = "") {
  const Scratch scratch;
  const auto word = [](const std::string& text) {
    return " '" + replaced(text, "'", "'\\''") + "'";
  };
  std::string command = before + word(FCL_CURVES_PROGRAM);
  for (const std::string& argument : arguments) command += word(argument);
  command += " >" + word(scratch.path("out")) + " 2>" + word(scratch.path("err"));
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, contentOf(scratch.path("out")),
          contentOf(scratch.path("err"))};
}

/// Runs `fcl-curves check --json`, and expects the exit status that goes with the verdict.
inline nlohmann::json checkJson(Arguments arguments) {
  arguments.insert(arguments.begin(), {"check", "--json"});
  const Outcome outcome = runProgram(arguments);
  EXPECT_EQ(outcome.err, "");
  nlohmann::json json = outcome.json();
  EXPECT_EQ(outcome.status, json.at("verdict") == "clear" ? 0 : 1);
  return json;
}

}  // namespace fcl_curves::test
