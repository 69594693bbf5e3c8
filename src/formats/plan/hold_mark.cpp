#include "formats/plan/hold_mark.hpp"

#include <fmt/format.h>

#include "formats/plan/values.hpp"

namespace crewline::formats::planner {
namespace {

constexpr std::string_view kNoValue = "none";
constexpr std::string_view kWas = " (was ";

std::string valueOf(std::string_view written) {
  return std::string(written == kNoValue ? "" : written);
}

}  // namespace

std::string markOf(const std::vector<FieldChange>& changes) {
  std::string mark;
  for (const auto& [field, held, original] : changes) {
    mark +=
        fmt::format("{}{} {}{}{})", mark.empty() ? "" : "; ", field, held.empty() ? kNoValue : held,
                    kWas, original.empty() ? kNoValue : original);
  }
  return mark;
}

std::vector<FieldChange> standingChanges(
    std::string_view mark,
    const std::function<std::optional<std::string>(const std::string&)>& current) {
  std::vector<FieldChange> changes;
  while (!mark.empty()) {
    const std::size_t space = mark.find(' ');
    const std::size_t was = mark.find(kWas);
    const std::size_t end = mark.find(')');
    if (space >= was || was >= end || end == std::string_view::npos) return {};
    const FieldChange& change = changes.emplace_back(FieldChange{
        std::string(mark.substr(0, space)), valueOf(mark.substr(space + 1, was - space - 1)),
        valueOf(mark.substr(was + kWas.size(), end - was - kWas.size()))});
    const std::optional<std::string> now = current(change.field);
    // A planning tool may write the same date in another form.
    if (!now || (*now != change.held &&
                 !(parseMoment(*now) && parseMoment(*now) == parseMoment(change.held))))
      return {};
    mark.remove_prefix(std::min(mark.size(), mark.find_first_not_of("; ", end + 1)));
  }
  return changes;
}

}  // namespace crewline::formats::planner
