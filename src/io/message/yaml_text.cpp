#include "io/message/yaml_text.h"

#include <algorithm>
#include <optional>

#include "io/message/yaml_printed.h"

namespace fcl_curves::io::detail {
namespace {

// A comment in JSON, or the fence around a snippet that was pasted.
bool isForeignComment(std::string_view line) {
  return startsWith(line, "//") || startsWith(line, "```");
}

}  // namespace

void refuseYamlDepth(const Place& place) {
  place.fail("values are nested deeper than the limit of " + std::to_string(kMaxYamlDepth));
}

void refuseYamlCount(const Place& place) {
  place.fail("the document has more than the limit of " + std::to_string(kMaxYamlValues) +
             " values, aliases included");
}

// yaml-cpp queues the tokens of a whole bracketed value before it reports the first, so what is far
// past the limits has to be refused before it starts, which is also much quicker. The slack is for
// brackets in strings.
void refuseYamlFlood(std::string_view text, const std::string& file) {
  if (text.size() > kMaxYamlBytes) {
    throw ReadError(file, 0,
                    "the file is larger than the limit of " + std::to_string(kMaxYamlBytes >> 20U) +
                        " MiB for YAML and JSON");
  }
  std::size_t depth = 0;
  std::size_t values = 0;
  for (Lines lines(text, file); lines.next();) {
    if (startsWith(lines.text(), "#")) continue;
    const bool is_entry = startsWith(lines.text(), "- ") || lines.text().find(": ") != text.npos;
    if (is_entry && ++values > kMaxYamlValues) refuseYamlCount(lines.place());
    for (const char c : lines.text()) {
      if ((c == '[' || c == '{') && ++depth > 16 * kMaxYamlDepth) refuseYamlDepth(lines.place());
      if ((c == ']' || c == '}') && depth > 0) --depth;
      if ((c == ',' || c == '[' || c == '{') && ++values > kMaxYamlValues) {
        refuseYamlCount(lines.place());
      }
    }
  }
}

std::string tidiedYaml(const std::string& text, const std::string& file) {
  std::string result = text;
  std::optional<bool> json;
  for (Lines lines(text, file); lines.next();) {
    char* const begin = result.data() + (lines.raw().data() - text.data());
    char* const end = begin + lines.raw().size();
    if (isForeignComment(lines.text())) {
      std::fill(begin, end, ' ');
    } else if (!json && !startsWith(lines.text(), "#")) {
      json = startsWith(lines.text(), "{");
    }
    // JSON may be indented with tabs.
    if (json.value_or(false)) std::replace(begin, end, '\t', ' ');
  }
  std::size_t size = 0;
  for (std::size_t i = 0; i < result.size(); ++i) {
    const bool no_break_space = result[i] == '\xC2' && result[i + 1] == '\xA0';
    result[size++] = no_break_space ? ' ' : result[i];
    if (no_break_space) ++i;
  }
  result.resize(size);
  return result;
}

bool looksLikeYaml(std::string_view text) {
  if (findPrintedMessage(text) != std::string_view::npos) return true;
  const std::string file;
  for (Lines lines(text, file); lines.next();) {
    const std::string_view line = lines.text();
    if (startsWith(line, "#") || isForeignComment(line)) continue;
    if (startsWith(line, "{") || startsWith(line, "%YAML") || line == "---" ||
        startsWith(line, "--- ") || startsWith(line, "!!python/"))
      return true;
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos) return false;
    const std::string_view value = line.substr(colon + 1);
    return splitWords(line.substr(0, colon)).size() == 1 &&
           (value.empty() || trim(value).size() < value.size());
  }
  return false;
}

}  // namespace fcl_curves::io::detail
