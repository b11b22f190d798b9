#pragma once

// Notes for a person on how a file was read.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace fcl_curves::io::detail {

/// Adds a note unless it is there already.
inline void addOnce(std::vector<std::string>& notes, const std::string& note) {
  if (std::find(notes.begin(), notes.end(), note) == notes.end()) notes.push_back(note);
}

/// Adds a note that names the parts of a file that were not used, each with its line, if any are.
inline void noteUnusedInput(const std::map<std::string, std::size_t>& lines,
                            std::vector<std::string>& notes) {
  std::string list;
  for (const auto& [name, line] : lines) {
    list += (list.empty() ? "" : ", ") + name + " (line " + std::to_string(line) + ")";
  }
  if (!list.empty()) notes.push_back("not used, so the check takes no account of it: " + list);
}

}  // namespace fcl_curves::io::detail
