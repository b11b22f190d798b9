#include "io/message/yaml.h"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include "io/message/notes.h"
#include "io/message/yaml_printed.h"
#include "io/message/yaml_text.h"

namespace fcl_curves::io::detail {

enum class Yaml::Kind { kNull, kScalar, kList, kMap };

struct Yaml::Content {
  Kind kind = Kind::kNull;
  std::shared_ptr<const std::string> file;
  std::size_t line = 0;
  std::string key;  // In lower case. A list's items have the list's.
  std::string text;
  std::vector<Yaml> children;
  std::size_t values = 1;  // With aliases expanded, as is the height.
  std::size_t height = 1;
  mutable bool looked_up = false;  // By its key.
  mutable bool used = false;       // Its text has been read, or all of it is ignored.
  // The nulls that stand for keys which it lacks. They live as long as the values that it has.
  mutable std::vector<Yaml> absent;
};

// Builds the tree from yaml-cpp's events, within the limits.
class Yaml::Builder final : public YAML::EventHandler {
 public:
  explicit Builder(const std::string& file) : file_(std::make_shared<std::string>(file)) {}

  const std::vector<Yaml>& documents() const {
    if (documents_.empty()) throw ReadError(*file_, 0, "the file holds no data");
    return documents_;
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // yaml-cpp reports empty documents for ever at a token that cannot start one.
    if (mark.pos == document_position_) placeOf(mark).fail("not valid YAML: unexpected character");
    document_position_ = mark.pos;
    anchors_.clear();
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    finish(start(Kind::kNull, mark), anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    auto node = start(Kind::kScalar, mark);
    node->text = value;
    spend(value.size() / kBytesPerValue, mark);
    node->values += value.size() / kBytesPerValue;
    finish(node, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) placeOf(mark).fail("an alias refers to the value that holds it");
    spend(found->second->values, mark);
    if (open_.size() + found->second->height > kMaxYamlDepth) refuseYamlDepth(placeOf(mark));
    auto node = std::make_shared<Content>(*found->second);
    node->key = currentKey();
    finish(node, YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({start(Kind::kList, mark), anchor});
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    if (tag.find("python/object") != std::string::npos) {
      placeOf(mark).fail(
          "this is a dump of Python objects; save the message with str(message) in ROS 1, or "
          "rosidl_runtime_py.message_to_yaml(message) in ROS 2");
    }
    open_.push_back({start(Kind::kMap, mark), anchor});
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  static constexpr std::size_t kBytesPerValue = 64;

  struct Open {
    std::shared_ptr<Content> node;
    YAML::anchor_t anchor;
    std::optional<std::string> key = {};  // The key whose value comes next.
    std::set<std::string> keys = {};
    std::vector<Yaml> merged = {};  // The maps under "<<".
  };

  Place placeOf(const YAML::Mark& mark) const {
    return {file_.get(), static_cast<std::size_t>(mark.line + 1)};
  }

  void spend(std::size_t values, const YAML::Mark& mark) {
    values_ += values;
    if (values_ > kMaxYamlValues) refuseYamlCount(placeOf(mark));
  }

  std::string currentKey() const {
    return open_.empty() ? "" : open_.back().key.value_or(open_.back().node->key);
  }

  std::shared_ptr<Content> start(Kind kind, const YAML::Mark& mark) {
    spend(1, mark);
    if (open_.size() >= kMaxYamlDepth) refuseYamlDepth(placeOf(mark));
    auto node = std::make_shared<Content>();
    node->kind = kind;
    node->file = file_;
    node->line = placeOf(mark).line;
    node->key = currentKey();
    return node;
  }

  void close() {
    Open last = std::move(open_.back());
    open_.pop_back();
    for (const Yaml& map : last.merged) {
      if (!map.isMap()) map.fail("only maps can be merged with '<<'");
      for (const Yaml& child : map.node_->children) {
        if (!last.keys.insert(child.node_->key).second) continue;
        // A copy, since reading the key in one map says nothing of the other.
        last.node->children.push_back(Yaml(std::make_shared<Content>(*child.node_)));
      }
    }
    finish(last.node, last.anchor);
  }

  void finish(const std::shared_ptr<Content>& node, YAML::anchor_t anchor) {
    const Yaml value(node);
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
    if (open_.empty()) {
      if (node->kind != Kind::kNull) documents_.push_back(value);
      return;
    }
    Open& parent = open_.back();
    parent.node->values += node->values;
    parent.node->height = std::max(parent.node->height, node->height + 1);
    if (parent.node->kind == Kind::kMap && !parent.key) {
      if (!value.isScalar()) value.fail("a key must be a word");
      // Every item of a list keeps a copy of its key.
      if (node->text.size() > 256) value.fail("a key is longer than the limit of 256 bytes");
      parent.key = lowerCase(trim(node->text));
      if (!parent.keys.insert(*parent.key).second) {
        value.fail("the key " + quote(node->text) + " is there twice");
      }
      return;
    }
    if (parent.key == "<<") {
      parent.merged = value.isList() ? value.items() : std::vector<Yaml>{value};
    } else {
      parent.node->children.push_back(value);
    }
    parent.key.reset();
  }

  std::shared_ptr<const std::string> file_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, std::shared_ptr<const Content>> anchors_;
  std::vector<Yaml> documents_;
  std::size_t values_ = 0;
  int document_position_ = -1;
};

Yaml Yaml::parse(const std::string& text, const std::string& file) {
  const std::vector<Yaml> documents = parseAll(text, file);
  if (documents.size() > 1)
    documents[1].fail("a second document starts here; keep one in each file");
  return documents[0];
}

std::vector<Yaml> Yaml::parseAll(const std::string& text, const std::string& file) {
  if (const auto converted = yamlOfPrintedMessage(text, file)) return parseAll(*converted, file);
  refuseYamlFlood(text, file);
  const std::string tidy = tidiedYaml(text, file);
  std::istringstream stream(tidy);
  Builder builder(file);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    const char* hint = tidy.find("\n\t") != tidy.npos ? "; indent with spaces, not tabs" : "";
    throw ReadError(file, static_cast<std::size_t>(error.mark.line + 1),
                    "not valid YAML or JSON: " + error.msg + hint);
  }
  return builder.documents();
}

bool Yaml::isMap() const { return node_->kind == Kind::kMap; }
bool Yaml::isList() const { return node_->kind == Kind::kList; }
bool Yaml::isScalar() const { return node_->kind == Kind::kScalar; }
bool Yaml::empty() const { return !isScalar() && node_->children.empty(); }
Place Yaml::place() const { return {node_->file.get(), node_->line}; }
std::string Yaml::name() const { return node_->key.empty() ? "the document" : quote(node_->key); }

const Yaml* Yaml::find(std::string_view key) const {
  if (!isMap()) return nullptr;
  const std::string lower = lowerCase(key);
  for (const Yaml& child : node_->children) {
    if (child.node_->key == lower) return &child;
  }
  return nullptr;
}

bool Yaml::has(std::string_view key) const { return find(key) != nullptr; }

Yaml Yaml::at(std::string_view key) const {
  if (!has(key)) fail(name() + " lacks the key " + quote(key));
  return (*this)[key];
}

Yaml Yaml::operator[](std::string_view key) const {
  if (const Yaml* child = find(key)) {
    child->node_->looked_up = true;
    return *child;
  }
  if (!isMap() && !empty()) fail(name() + " must be a map, with keys such as " + quote(key));
  for (const Yaml& known : node_->absent) {
    if (known.node_->key == key) return known;
  }
  auto absent = std::make_shared<Content>();
  absent->file = node_->file;
  absent->line = node_->line;
  absent->key = key;
  return node_->absent.emplace_back(Yaml(absent));
}

std::vector<std::string> Yaml::keys() const {
  if (!isMap() && !empty()) fail(name() + " must be a map");
  std::vector<std::string> result;
  result.reserve(node_->children.size());
  for (const Yaml& child : node_->children) result.push_back(child.node_->key);
  return result;
}

void Yaml::refuseOtherCollections(std::initializer_list<std::string_view> known) const {
  if (!isMap() && !empty()) fail(name() + " must be a map");
  for (const Yaml& child : node_->children) {
    if (!child.node_->children.empty() && !isOneOf(child.node_->key, known)) {
      child.fail("the key " + child.name() + " is not supported in " + name());
    }
  }
}

const std::vector<Yaml>& Yaml::items() const {
  if (!isList() && !empty()) fail(name() + " must be a list");
  if (!empty() && node_->children.back().node_->text == "...") {
    node_->children.back().fail(name() + " is cut short; use 'ros2 topic echo --full-length'");
  }
  return node_->children;
}

const std::string& Yaml::text() const {
  if (isList() || isMap()) fail("expected a single value in " + name());
  node_->used = true;
  return node_->text;
}

double Yaml::number() const { return place().number(text(), "a value of " + name()); }
std::size_t Yaml::count() const { return place().count(text(), "a value of " + name()); }

bool Yaml::boolean() const {
  const std::string word = lowerCase(text());
  if (isOneOf(word, {"true", "yes", "on", "1"})) return true;
  if (isOneOf(word, {"false", "no", "off", "0"})) return false;
  fail("a value of " + name() + " is " + quote(text()) + ", but must be true or false");
}

std::vector<double> Yaml::numbers() const {
  std::vector<double> result;
  result.reserve(items().size());
  for (const Yaml& item : items()) result.push_back(item.number());
  return result;
}

std::vector<double> Yaml::numbers(std::size_t size) const {
  if (items().size() != size) {
    fail(name() + " has " + std::to_string(items().size()) + " numbers, but must have " +
         std::to_string(size));
  }
  return numbers();
}

std::vector<std::string> Yaml::texts() const {
  std::vector<std::string> result;
  result.reserve(items().size());
  for (const Yaml& item : items()) result.push_back(item.text());
  return result;
}

void Yaml::ignore() const { node_->looked_up = node_->used = true; }

void Yaml::ignore(std::initializer_list<std::string_view> keys) const {
  for (const std::string_view key : keys) {
    if (const Yaml* child = find(key)) child->ignore();
  }
}

bool Yaml::holdsValue() const {
  return !node_->text.empty() || std::any_of(node_->children.begin(), node_->children.end(),
                                             [](const Yaml& child) { return child.holdsValue(); });
}

// The items of a list share one path, so that a key of every point is named once.
void Yaml::collectUnread(const std::string& path, std::map<std::string, std::size_t>& lines) const {
  if (node_->used) return;
  if (!node_->text.empty()) lines.emplace("'" + path + "'", node_->line);
  for (const Yaml& child : node_->children) {
    if (isList()) {
      child.collectUnread(path, lines);
      continue;
    }
    if (child.node_->looked_up && child.node_->used) continue;
    const std::string below = path + (path.empty() ? "" : ".") + child.node_->key;
    if (child.node_->looked_up) {
      child.collectUnread(below, lines);
    } else if (child.holdsValue()) {
      lines.emplace("'" + below + "'", child.node_->line);
    }
  }
}

void Yaml::noteUnread(const std::vector<Yaml>& documents, std::vector<std::string>& notes) {
  std::map<std::string, std::size_t> lines;
  for (const Yaml& document : documents) document.collectUnread("", lines);
  noteUnusedInput(lines, notes);
}

}  // namespace fcl_curves::io::detail
