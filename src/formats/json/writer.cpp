#include "formats/json/writer.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "formats/text/utf8.hpp"

namespace crewline::formats::json {

Writer& Writer::key(std::string_view name) {
  string(name);
  text_ += ": ";
  afterKey_ = true;
  return *this;
}

void Writer::string(std::string_view text) {
  beginValue();
  text_ += '"';
  while (true) {
    const std::size_t valid = validUtf8Length(text);
    for (const char byte : text.substr(0, valid)) {
      if (byte == '"' || byte == '\\') text_ += '\\';
      if (static_cast<unsigned char>(byte) >= ' ') {
        text_ += byte;
      } else {
        text_ += fmt::format("\\u{:04x}", static_cast<int>(byte));
      }
    }
    if (valid == text.size()) break;
    text_ += "\\ufffd";
    text.remove_prefix(valid + 1);
  }
  text_ += '"';
}

void Writer::integer(std::optional<std::int64_t> value) {
  beginValue();
  text_ += value ? std::to_string(*value) : "null";
}

void Writer::number(double value) {
  beginValue();
  text_ += std::isfinite(value) ? fmt::format("{}", value) : "null";
}

void Writer::boolean(bool value) {
  beginValue();
  text_ += value ? "true" : "false";
}

void Writer::pair(std::int64_t first, std::int64_t second) {
  open('[', Layout::Inline);
  integer(first);
  integer(second);
  close(']');
}

void Writer::open(char bracket, Layout layout) {
  beginValue();
  text_ += bracket;
  levels_.push_back({layout});
}

void Writer::close(char bracket) {
  const Level level = levels_.back();
  levels_.pop_back();
  if (level.layout == Layout::Lines && !level.empty) newLine();
  text_ += bracket;
}

void Writer::beginValue() {
  if (std::exchange(afterKey_, false) || levels_.empty()) return;
  const bool first = std::exchange(levels_.back().empty, false);
  if (!first) text_ += ',';
  if (levels_.back().layout == Layout::Lines) {
    newLine();
  } else if (!first) {
    text_ += ' ';
  }
}

void Writer::newLine() {
  text_ += '\n';
  text_.append(2 * levels_.size(), ' ');
}

}  // namespace crewline::formats::json
