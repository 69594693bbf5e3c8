#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "formats/format.hpp"

namespace crewline::formats::json {

class Value;

/// A parsed file. Its values lie in one array in the order of the text, which is several times
/// faster to build than a tree, and each remembers its place for error messages.
class Document {
 public:
  /// Throws InputError for bad syntax, a repeated key, or too many or too deeply nested values.
  explicit Document(const Input& input);

  [[nodiscard]] Value root() const;

 private:
  friend class Value;
  class Builder;

  enum class Kind : std::uint8_t { Null, Boolean, Integer, Fraction, String, List, Object };

  struct Slice {
    std::uint32_t begin;
    std::uint32_t length;
  };

  struct Node {
    Kind kind = Kind::Null;
    std::uint32_t end = 0;     // The node after this one's last descendant.
    std::uint32_t offset = 0;  // In the text.
    Slice key{};
    union {
      std::int64_t integer = 0;  // Also a boolean, and the size of a list or object.
      double fraction;
      Slice string;
    };
  };

  [[nodiscard]] std::string_view textOf(Slice slice) const {
    return {strings_.data() + slice.begin, slice.length};
  }
  /// As in `tasks[3].modes[0].duration (id "weld")`.
  [[nodiscard]] std::string placeOf(std::uint32_t node) const;

  std::string path_;
  std::string text_;
  std::string strings_;
  std::vector<Node> nodes_;
};

/// A value in a document. Asking for a type that it does not have throws InputError with its place.
class Value {
 public:
  /// Steps through the members of a list or object.
  class Iterator {
   public:
    Iterator(const Document& document, std::uint32_t index) : document_(&document), index_(index) {}
    Value operator*() const { return {*document_, index_}; }
    void operator++() { index_ = document_->nodes_[index_].end; }
    bool operator==(const Iterator&) const = default;

   private:
    const Document* document_;
    std::uint32_t index_;
  };

  Value(const Document& document, std::uint32_t index) : document_(&document), index_(index) {}

  [[nodiscard]] bool isNull() const { return node().kind == Kind::Null; }
  [[nodiscard]] bool isList() const { return node().kind == Kind::List; }
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] std::int64_t integer() const;
  [[nodiscard]] std::int64_t integerIn(std::int64_t least, std::int64_t most) const;
  [[nodiscard]] double number() const;
  [[nodiscard]] std::string string() const;
  /// The position of this string among `names`.
  [[nodiscard]] std::size_t choice(const std::vector<std::string>& names) const;
  /// A list of exactly two whole numbers; `shape` shows it in messages, as in "[begin, end]".
  [[nodiscard]] std::pair<std::int64_t, std::int64_t> pair(std::string_view shape) const;

  /// `read` applied to each member of a list.
  template <typename Read>
  auto list(Read read) const {
    require(Kind::List, "a list");
    std::vector<std::invoke_result_t<Read, Value>> items;
    items.reserve(node().integer);
    for (const Value member : *this) items.push_back(std::invoke(read, member));
    return items;
  }

  /// This value, as an object with any keys. Iterate over it for its members.
  [[nodiscard]] Value object() const;
  /// Requires an object that has no keys but these.
  void requireKeys(std::initializer_list<std::string_view> known) const;
  /// A member of an object; null counts as absent.
  [[nodiscard]] std::optional<Value> find(std::string_view key) const;
  /// A member that must be there.
  [[nodiscard]] Value at(std::string_view key) const;
  /// This value's key in its object.
  [[nodiscard]] std::string_view key() const { return document_->textOf(node().key); }

  [[nodiscard]] Iterator begin() const { return {*document_, index_ + 1}; }
  [[nodiscard]] Iterator end() const { return {*document_, node().end}; }

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  using Kind = Document::Kind;

  [[nodiscard]] const Document::Node& node() const { return document_->nodes_[index_]; }
  void require(Kind kind, std::string_view expected) const;
  [[noreturn]] void failExpecting(std::string_view expected) const;

  const Document* document_;
  std::uint32_t index_;
};

}  // namespace crewline::formats::json
