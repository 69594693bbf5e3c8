#include "formats/json/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

#include "crewline/errors.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/text.hpp"

namespace crewline::formats::json {
namespace {

constexpr std::size_t kDeepest = 32;
constexpr std::size_t kMostValues = 20'000'000;

/// Hands the parser its text and shows us how far it has come, which its events do not tell.
struct WatchedIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char& operator*() const { return **position; }
  WatchedIterator& operator++() {
    ++*position;
    return *this;
  }
  bool operator==(const WatchedIterator& other) const { return *position == *other.position; }

  const char** position;
};

/// The parser's message without its code, its position and the text that it last read.
std::string causeOf(std::string_view message) {
  for (const std::string_view lead : {" - ", "] "}) {
    const std::size_t at = message.find(lead);
    if (at == std::string_view::npos) continue;
    message.remove_prefix(at + lead.size());
    break;
  }
  constexpr std::size_t kLongest = 120;
  return std::string(message.substr(0, std::min(message.find("; last read"), kLongest)));
}

}  // namespace

/// Receives the parser's events, under the names that nlohmann::json gives them.
class Document::Builder {
 public:
  explicit Builder(Document& document) : document_(document), position_(document.text_.data()) {}

  void parse() {
    const char* end = position_ + document_.text_.size();
    nlohmann::json::sax_parse(WatchedIterator{&position_}, WatchedIterator{&end}, this);
  }

  bool null() { return add({}); }
  bool boolean(bool value) { return add({.kind = Kind::Boolean, .integer = value ? 1 : 0}); }
  bool number_integer(std::int64_t value) { return add({.kind = Kind::Integer, .integer = value}); }
  bool number_unsigned(std::uint64_t value) {
    return value <= INT64_MAX ? number_integer(static_cast<std::int64_t>(value))
                              : number_float(static_cast<double>(value), {});
  }
  bool number_float(double value, const std::string&) {
    return add({.kind = Kind::Fraction, .fraction = value});
  }
  bool string(const std::string& value) {
    return add({.kind = Kind::String, .string = keep(value)});
  }
  bool binary(const nlohmann::json::binary_t&) { return false; }
  bool key(const std::string& value) {
    key_ = keep(value);
    return true;
  }
  bool start_array(std::size_t) { return open(Kind::List); }
  bool start_object(std::size_t) { return open(Kind::Object); }
  bool end_array() { return close(); }
  bool end_object() {
    const std::uint32_t object = open_.back();
    close();
    rejectRepeatedKeys(object);
    return true;
  }
  bool parse_error(std::size_t, const std::string&, const std::exception& error) {
    fail(offset(), "not valid JSON: " + causeOf(error.what()));
  }

 private:
  [[nodiscard]] std::uint32_t offset() const {
    return std::max<std::ptrdiff_t>(0, position_ - document_.text_.data() - 1);
  }

  [[noreturn]] void fail(std::size_t at, const std::string& cause) const {
    const std::string_view before = std::string_view(document_.text_).substr(0, at);
    throw InputError(fmt::format("{}: line {}, column {}: {}", document_.path_,
                                 lineAt(document_.text_, at), at - before.find_last_of("\r\n"),
                                 cause));
  }

  Slice keep(const std::string& text) {
    const Slice slice{static_cast<std::uint32_t>(document_.strings_.size()),
                      static_cast<std::uint32_t>(text.size())};
    document_.strings_ += text;
    return slice;
  }

  bool add(Node node) {
    std::vector<Node>& nodes = document_.nodes_;
    if (nodes.size() == kMostValues) {
      fail(offset(), fmt::format("more than the limit of {} values", kMostValues));
    }
    if (!open_.empty()) ++nodes[open_.back()].integer;
    node.end = nodes.size() + 1;
    node.offset = offset();
    node.key = key_;
    nodes.push_back(node);
    return true;
  }

  bool open(Kind kind) {
    if (open_.size() == kDeepest) {
      fail(offset(), fmt::format("nested deeper than the limit of {} levels", kDeepest));
    }
    add({.kind = kind});
    open_.push_back(document_.nodes_.size() - 1);
    return true;
  }

  bool close() {
    document_.nodes_[open_.back()].end = document_.nodes_.size();
    open_.pop_back();
    return true;
  }

  void rejectRepeatedKeys(std::uint32_t object) {
    const std::vector<Node>& nodes = document_.nodes_;
    keys_.clear();
    for (std::uint32_t k = object + 1; k < nodes[object].end; k = nodes[k].end) {
      keys_.emplace_back(document_.textOf(nodes[k].key), nodes[k].offset);
    }
    std::sort(keys_.begin(), keys_.end());
    for (std::size_t k = 1; k < keys_.size(); ++k) {
      if (keys_[k].first != keys_[k - 1].first) continue;
      fail(keys_[k].second, fmt::format("the key {} is given twice", inQuotes(keys_[k].first)));
    }
  }

  Document& document_;
  const char* position_;
  Slice key_{};
  std::vector<std::uint32_t> open_;
  std::vector<std::pair<std::string_view, std::uint32_t>> keys_;
};

Document::Document(const Input& input) : path_(input.path), text_(decode(input).utf8) {
  constexpr std::size_t kBytesPerValue = 8;
  if (trimmed(text_).empty()) throw InputError(path_ + ": the file is empty");
  nodes_.reserve(std::min(text_.size() / kBytesPerValue, kMostValues));
  Builder(*this).parse();
}

Value Document::root() const {
  return {*this, 0};
}

std::string Document::placeOf(std::uint32_t node) const {
  std::string place;
  std::string owner;
  for (std::uint32_t at = 0;;) {
    const bool inObject = nodes_[at].kind == Kind::Object;
    for (std::uint32_t k = at + 1; inObject && k < nodes_[at].end; k = nodes_[k].end) {
      if (textOf(nodes_[k].key) != "id" || nodes_[k].kind != Kind::String) continue;
      owner = fmt::format(" (id {})", inQuotes(textOf(nodes_[k].string)));
    }
    if (at == node) return place + owner;
    std::size_t position = 0;
    for (++at; nodes_[at].end <= node; at = nodes_[at].end) ++position;
    const std::string key = inQuotes(textOf(nodes_[at].key));
    place += inObject ? fmt::format("{}{}", place.empty() ? "" : ".", key.substr(1, key.size() - 2))
                      : fmt::format("[{}]", position);
  }
}

}  // namespace crewline::formats::json
