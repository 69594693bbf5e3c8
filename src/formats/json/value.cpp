#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "crewline/errors.hpp"
#include "formats/json/document.hpp"
#include "formats/text/strings.hpp"
#include "model/spelling.hpp"

namespace crewline::formats::json {

bool Value::boolean() const {
  require(Kind::Boolean, "true or false");
  return node().integer != 0;
}

std::int64_t Value::integer() const {
  if (node().kind == Kind::Integer) return node().integer;
  require(Kind::Fraction, "a whole number");
  // Many programs write 3 as 3.0, which is exact up to here.
  constexpr double kLargestExact = 0x1p53;
  const double value = node().fraction;
  if (std::abs(value) > kLargestExact) fail(fmt::format("the number {} is too large", value));
  if (value != std::floor(value)) failExpecting("a whole number");
  return static_cast<std::int64_t>(value);
}

std::int64_t Value::integerIn(std::int64_t least, std::int64_t most) const {
  const std::int64_t value = integer();
  if (value < least || value > most) {
    failExpecting(fmt::format("a number from {} to {}", least, most));
  }
  return value;
}

double Value::number() const {
  if (node().kind == Kind::Integer) return static_cast<double>(node().integer);
  require(Kind::Fraction, "a number");
  return node().fraction;
}

std::string Value::string() const {
  require(Kind::String, "a string");
  return std::string(document_->textOf(node().string));
}

std::size_t Value::choice(const std::vector<std::string>& names) const {
  const std::string name = string();
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) {
    fail(fmt::format(R"(expected "{}", but found {}{})", fmt::join(names, R"(" or ")"),
                     inQuotes(name), suggestion(name, names)));
  }
  return found - names.begin();
}

std::pair<std::int64_t, std::int64_t> Value::pair(std::string_view shape) const {
  if (!isList() || node().integer != 2) failExpecting(shape);
  const Value first(*document_, index_ + 1);
  return {first.integer(), Value(*document_, first.node().end).integer()};
}

Value Value::object() const {
  require(Kind::Object, "an object");
  return *this;
}

void Value::requireKeys(std::initializer_list<std::string_view> known) const {
  for (const Value member : object()) {
    if (std::find(known.begin(), known.end(), member.key()) != known.end()) continue;
    const std::string nearest = suggestion(member.key(), {known.begin(), known.end()});
    member.fail("unknown key " + inQuotes(member.key()) +
                (nearest.empty() ? fmt::format(" (known: {})", fmt::join(known, ", ")) : nearest));
  }
}

std::optional<Value> Value::find(std::string_view key) const {
  for (const Value member : object()) {
    if (member.key() == key && !member.isNull()) return member;
  }
  return std::nullopt;
}

Value Value::at(std::string_view key) const {
  const std::optional<Value> member = find(key);
  if (!member) fail(fmt::format("the key {} is missing", inQuotes(key)));
  return *member;
}

void Value::fail(const std::string& cause) const {
  const std::string_view text = document_->text_;
  const bool oneLine = trimmed(text).find_first_of("\r\n") == std::string_view::npos;
  const std::string line = oneLine ? "" : fmt::format("line {}: ", lineAt(text, node().offset));
  const std::string place = document_->placeOf(index_);
  throw InputError(fmt::format("{}: {}{}{}{}", document_->path_, line, trimmed(place),
                               place.empty() ? "" : ": ", cause));
}

void Value::require(Kind kind, std::string_view expected) const {
  if (node().kind != kind) failExpecting(expected);
}

void Value::failExpecting(std::string_view expected) const {
  const auto found = [this]() -> std::string {
    switch (node().kind) {
      case Kind::Null:
        return "null";
      case Kind::Boolean:
        return node().integer != 0 ? "true" : "false";
      case Kind::Integer:
        return std::to_string(node().integer);
      case Kind::Fraction:
        return fmt::format("{}", node().fraction);
      case Kind::String:
        return "the string " + inQuotes(document_->textOf(node().string));
      case Kind::List:
        return fmt::format("a list of {}", node().integer);
      case Kind::Object:
        break;
    }
    return "an object";
  };
  fail(fmt::format("expected {}, but found {}", expected, found()));
}

}  // namespace crewline::formats::json
