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

std::vector<FieldChange> takeStandingChanges(
    std::string_view& text,
    const std::function<std::optional<std::string>(const std::string&)>& current) {
  std::vector<FieldChange> changes;
  std::array<bool, 2> edited{};
  const auto isSide = [](const FieldChange& change) {
    return change.field.ends_with('2') || change.field == "Deadline" ||
           change.field == "suspend_date";
  };
  for (std::string_view rest = text;; rest = text.substr(2)) {
    const std::size_t space = rest.find(' ');
    const std::size_t was = rest.find(kWas);
    const std::size_t end = rest.find(')');
    if (space >= was || was >= end || end == std::string_view::npos) break;
    const FieldChange change{std::string(rest.substr(0, space)),
                             valueOf(rest.substr(space + 1, was - space - 1)),
                             valueOf(rest.substr(was + kWas.size(), end - was - kWas.size()))};
    const std::optional<std::string> now = current(change.field);
    if (!now) break;
    // A planning tool may write the same date in another form.
    const bool same =
        *now == change.held || (parseMoment(*now) && parseMoment(*now) == parseMoment(change.held));
    edited.at(isSide(change) ? 1 : 0) |= !same;
    changes.push_back(change);
    text = rest.substr(end + 1);
    if (!text.starts_with("; ")) break;
  }
  std::erase_if(changes, [&](const FieldChange& change) {
    return edited[0] || (edited[1] && isSide(change));
  });
  return changes;
}

}  // namespace crewline::formats::planner
