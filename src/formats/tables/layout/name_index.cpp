#include "formats/tables/layout/name_index.hpp"

#include <algorithm>

#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"
#include "model/spelling.hpp"

namespace crewline::formats::tables {
namespace {

constexpr int kSeveral = -1;

std::string looseForm(std::string_view text) {
  std::string_view digits = text;
  if (digits.ends_with(".0")) digits.remove_suffix(2);
  if (!isWholeNumber(digits)) return folded(text);
  return std::string(digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1)));
}

}  // namespace

void NameIndex::add(int tier, const std::string& text, int index) {
  if (text.empty()) return;
  longest_ = std::max(longest_, text.size());
  const auto addTo = [index](std::unordered_map<std::string, int>& indices, std::string key) {
    int& known = indices.emplace(std::move(key), index).first->second;
    if (known != index) known = kSeveral;
  };
  addTo(tiers_.at(tier), plainSigns(text));
  addTo(tiers_.at(tier + 2), looseForm(text));
}

std::optional<int> NameIndex::lookUp(std::string_view text) const {
  // No spelling of a known name is this long, and a long list is tried at many places.
  if (text.size() > 3 * longest_ + 20) return std::nullopt;
  std::string key = plainSigns(text);
  for (std::size_t tier = 0; tier < tiers_.size(); ++tier) {
    if (tier == 2) key = looseForm(text);
    if (const auto found = tiers_.at(tier).find(key); found != tiers_.at(tier).end()) {
      return found->second;
    }
  }
  return std::nullopt;
}

std::optional<int> NameIndex::find(const Entry& entry, std::string_view text) const {
  const std::optional<int> index = lookUp(text);
  if (index == kSeveral) entry.fail("several rows are called " + inQuotes(text) + "; use an ID");
  return index;
}

std::string NameIndex::suggestionFor(std::string_view text) const {
  if (isWholeNumber(text)) return {};
  std::vector<std::string> known;
  known.reserve(tiers_[0].size() + tiers_[1].size());
  for (const int tier : {0, 1}) {
    for (const auto& [name, index] : tiers_.at(tier)) known.push_back(name);
  }
  std::sort(known.begin(), known.end());
  return suggestion(text, known);
}

}  // namespace crewline::formats::tables
