#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace crewline::formats::json {

/// Writes JSON that people can read and compare: one task, link or resource to a line.
class Writer {
 public:
  enum class Layout { Inline, Lines };

  /// `members` writes what lies between the brackets.
  template <std::invocable Members>
  void object(Members members, Layout layout = Layout::Inline) {
    open('{', layout);
    members();
    close('}');
  }

  /// `write` is called with each item.
  template <typename Items, typename Write>
  void list(const Items& items, Write write, Layout layout = Layout::Inline) {
    open('[', layout);
    for (const auto& item : items) write(item);
    close(']');
  }

  /// Names the next value.
  Writer& key(std::string_view name);

  /// Bytes that are not UTF-8 become the replacement character.
  void string(std::string_view text);
  /// Null if absent.
  void integer(std::optional<std::int64_t> value);
  /// Without a fraction if it is whole; null if it is not finite.
  void number(double value);
  void boolean(bool value);
  void pair(std::int64_t first, std::int64_t second);

  /// The finished text.
  [[nodiscard]] std::string take() { return std::move(text_ += '\n'); }

 private:
  struct Level {
    Layout layout;
    bool empty = true;
  };

  void open(char bracket, Layout layout);
  void close(char bracket);
  void beginValue();
  void newLine();

  std::string text_;
  std::vector<Level> levels_;
  bool afterKey_ = false;
};

}  // namespace crewline::formats::json
