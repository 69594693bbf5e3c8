#include "model/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "crewline/errors.hpp"
#include "model/spelling.hpp"

namespace crewline {
namespace {

template <typename Number>
bool parseWithin(const std::string& text, Number least, Number most, Number& value) {
  const char* end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, value);
  return parsed.ec == std::errc() && parsed.ptr == end && least <= value && value <= most;
}

}  // namespace

Settings::Settings(std::string owner, std::map<std::string, std::string> values)
    : owner_(std::move(owner)), values_(std::move(values)) {}

const std::string* Settings::find(const std::string& key) {
  if (std::find(known_.begin(), known_.end(), key) == known_.end()) known_.push_back(key);
  const auto found = values_.find(key);
  return found == values_.end() ? nullptr : &found->second;
}

void Settings::reject(const std::string& key, const std::string& expected) const {
  throw InputError(fmt::format(R"({}: setting "{}" must be {}, not "{}")", owner_, key, expected,
                               values_.at(key)));
}

bool Settings::flag(const std::string& key, bool fallback) {
  const std::string* text = find(key);
  if (text == nullptr) return fallback;
  if (*text == "on" || *text == "true" || *text == "yes" || *text == "1") return true;
  if (*text == "off" || *text == "false" || *text == "no" || *text == "0") return false;
  reject(key, "on or off");
}

std::int64_t Settings::integer(const std::string& key, std::int64_t fallback, std::int64_t least,
                               std::int64_t most) {
  const std::string* text = find(key);
  if (text == nullptr || parseWithin(*text, least, most, fallback)) return fallback;
  reject(key, fmt::format("a whole number from {} to {}", least, most));
}

double Settings::number(const std::string& key, double fallback, double least, double most) {
  const std::string* text = find(key);
  if (text == nullptr || parseWithin(*text, least, most, fallback)) return fallback;
  reject(key, fmt::format("a number from {} to {}", least, most));
}

std::string Settings::choice(const std::string& key, const std::string& fallback,
                             const std::vector<std::string>& choices) {
  const std::string* text = find(key);
  if (text == nullptr) return fallback;
  if (std::find(choices.begin(), choices.end(), *text) != choices.end()) return *text;
  reject(key, fmt::format("one of {}", fmt::join(choices, ", ")));
}

void Settings::rejectUnknown() const {
  for (const auto& [key, value] : values_) {
    if (std::find(known_.begin(), known_.end(), key) != known_.end()) continue;
    const std::string known =
        known_.empty() ? "it has none" : fmt::format("known: {}", fmt::join(known_, ", "));
    throw InputError(fmt::format(R"({}: unknown setting "{}" ({}){})", owner_, key, known,
                                 suggestion(key, known_)));
  }
}

}  // namespace crewline
