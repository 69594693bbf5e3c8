#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "formats/tables/layout/book.hpp"

namespace crewline::formats::tables {

/// Finds what a user means by an id or a name. An exact match wins; failing that, letter case and
/// what spreadsheets do to numbers ("007", "7.0") make no difference.
class NameIndex {
 public:
  void addId(const std::string& id, int index) { add(0, id, index); }
  void addName(const std::string& name, int index) { add(1, name, index); }

  /// Throws InputError about `entry` if several things match equally well.
  [[nodiscard]] std::optional<int> find(const Entry& entry, std::string_view text) const;
  [[nodiscard]] bool knows(std::string_view text) const { return lookUp(text).has_value(); }
  [[nodiscard]] bool hasId(std::string_view text) const {
    return tiers_[0].contains(std::string(text));
  }
  /// For a message about unknown text: the nearest known, as `suggestion` words it.
  [[nodiscard]] std::string suggestionFor(std::string_view text) const;

 private:
  void add(int tier, const std::string& text, int index);
  [[nodiscard]] std::optional<int> lookUp(std::string_view text) const;

  // Ids, names, then both again in their loose form.
  std::array<std::unordered_map<std::string, int>, 4> tiers_;
  std::size_t longest_ = 0;
};

}  // namespace crewline::formats::tables
