#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <set>
#include "crewline/errors.hpp"

namespace crewline::formats::planner {

constexpr std::string_view kUnreadable = "values that cannot be used, ignored";

/// Gathers what was approximated or left out, so that each kind makes one warning.
class Notes {
 public:
  /// `what` names the kind in the plural and says what was done; `item` is the one at hand.
  void add(std::string_view what, std::string_view item);

  /// The same, unless this very item has been noted in this way.
  void addOnce(std::string_view what, const std::string& item) {
    if (once_.insert(item).second) add(what, item);
  }

  /// For each kind, in order of appearance: "what: count (first items)".
  [[nodiscard]] std::vector<std::string> messages() const;

 private:
  struct Kind {
    std::string what;
    std::size_t count = 0;
    std::vector<std::string> examples;  // Each once.
  };
  std::vector<Kind> kinds_;
  std::set<std::string> once_;
};

/// Runs `step`, and puts the file's name before the message of any InputError.
template <typename Step>
auto naming(const std::string& path, const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

}  // namespace crewline::formats::planner
