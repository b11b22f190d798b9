#include "io/message/yaml_printed.h"

#include <algorithm>

#include "io/text.h"

namespace fcl_curves::io::detail {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

// The letters, digits, underscores and dots at the start of a text.
std::string_view leadingName(std::string_view text) {
  return text.substr(0, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz"
                                               "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_."));
}

bool opensMessage(std::string_view line) {
  const std::string_view name = leadingName(line);
  return startsWith(line.substr(name.size()), "(") &&
         (name.find(".srv.") != kNowhere || name.find(".msg.") != kNowhere ||
          name.find(".action.") != kNowhere);
}

class PrintedMessage {
 public:
  PrintedMessage(std::string_view text, const std::string& file) : rest_(text), file_(file) {}

  std::string toYaml() && {
    while (!rest_.empty()) {
      if (rest_[0] == '\'' || rest_[0] == '"') {
        copyString();
      } else if (const std::string_view name = leadingName(rest_); !name.empty()) {
        rest_.remove_prefix(name.size());
        copyName(name);
      } else if (take(")")) {
        if (closers_.empty()) fail();
        yaml_ += closers_.back();
        closers_.pop_back();
      } else if (take(", dtype=")) {
        rest_.remove_prefix(leadingName(rest_).size());
      } else {
        copy(1);
      }
    }
    if (!closers_.empty()) fail();
    return std::move(yaml_);
  }

 private:
  [[noreturn]] void fail() const {
    throw ReadError(file_, 0, "the printed reply of the service is cut short or damaged");
  }

  bool take(std::string_view prefix) {
    const bool there = startsWith(rest_, prefix);
    if (there) rest_.remove_prefix(prefix.size());
    return there;
  }

  void copy(std::size_t size) {
    yaml_ += rest_.substr(0, size);
    rest_.remove_prefix(std::min(size, rest_.size()));
  }

  void copyName(std::string_view name) {
    if (take("=")) {
      yaml_.append(name).append(": ");
    } else if (name == "array" && take("(")) {
      // As array('d', [1.0]), array('d') or array([1, 2], dtype=uint32).
      if (startsWith(rest_, "'")) rest_.remove_prefix(std::min<std::size_t>(3, rest_.size()));
      take(",");
      closers_.push_back(startsWith(rest_, ")") ? "[]" : "");
    } else if (take("(")) {
      yaml_ += '{';
      closers_.push_back("}");
    } else if (name != "b" || !(startsWith(rest_, "'") || startsWith(rest_, "\""))) {
      yaml_ += name;
    }
  }

  // YAML's double quotes have Python's escapes, but for that of the single quote.
  void copyString() {
    const std::string_view mark = rest_.substr(0, 1);
    take(mark);
    yaml_ += '"';
    while (!take(mark)) {
      if (rest_.empty()) fail();
      if (take("\\'")) {
        yaml_ += '\'';
      } else if (take("\"")) {
        yaml_ += "\\\"";
      } else {
        copy(rest_[0] == '\\' ? 2 : 1);
      }
    }
    yaml_ += '"';
  }

  std::string_view rest_;
  const std::string& file_;
  std::string yaml_;
  std::vector<const char*> closers_;  // What each open parenthesis ends with in YAML.
};

}  // namespace

std::size_t findPrintedMessage(std::string_view text) {
  const std::string file;
  for (Lines lines(text, file); lines.next();) {
    const std::string_view line = lines.text();
    if (opensMessage(line)) return static_cast<std::size_t>(line.data() - text.data());
    if (!startsWith(line, "#") && !startsWith(line, "waiting for service") &&
        !startsWith(line, "requester: ") && line != "response:") {
      break;
    }
  }
  return kNowhere;
}

std::optional<std::string> yamlOfPrintedMessage(std::string_view text, const std::string& file) {
  const std::size_t start = findPrintedMessage(text);
  if (start == kNowhere) return std::nullopt;
  return std::string(std::count(text.begin(), text.begin() + start, '\n'), '\n') +
         PrintedMessage(text.substr(start), file).toYaml();
}

}  // namespace fcl_curves::io::detail
