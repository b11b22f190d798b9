#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "fcl_curves/io/read_error.h"

namespace fcl_curves::test {

/// A folder that is removed with all its files.
class Scratch {
 public:
  Scratch() : folder_(testing::TempDir() + "fcl_curves_XXXXXX") {
    if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
  }
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string path(const std::string& name) const { return folder_ + "/" + name; }

  /// Returns the file's path.
  std::string write(const std::string& bytes, const std::string& name = "input") const {
    std::filesystem::remove(path(name));  // Overwriting would wait for the disk.
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

 private:
  std::string folder_;
};

inline std::string contentOf(const std::string& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  return bytes.str();
}

inline std::string samplePath(const std::string& name) {
  return FCL_CURVES_SOURCE_DIR "/examples/data/" + name;
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// An ASCII text in the encodings and with the line ends that editors give it.
inline std::vector<std::string> asSaved(const std::string& text) {
  const std::string windows = replaced(text, "\n", "\r\n");
  std::string little;
  std::string big;
  for (const char c : windows) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  return {text,
          windows,
          replaced(text, "\n", "\r"),
          "\xEF\xBB\xBF" + text,
          text + "\n \n",
          text.substr(0, text.size() - 1),
          "\xFF\xFE" + little,
          "\xFE\xFF" + big,
          little};
}

/// Bytes, and a part of the message that they are refused with.
struct Refusal {
  std::string bytes;
  std::string message;
};

template <typename Read>
void expectRefusals(Read read, const std::vector<Refusal>& refusals) {
  const Scratch scratch;
  for (const Refusal& refusal : refusals) {
    const std::string file = scratch.write(refusal.bytes);
    try {
      read(file);
      ADD_FAILURE() << "read " << testing::PrintToString(refusal.bytes.substr(0, 2000));
    } catch (const io::ReadError& error) {
      EXPECT_THAT(error.what(),
                  testing::AllOf(testing::StartsWith(file), testing::HasSubstr(refusal.message)));
    }
  }
}

}  // namespace fcl_curves::test
