#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The note by which a file says which of a task's fields hold it at a levelled date.
namespace crewline::formats::planner {

/// An empty value stands for an absent field.
struct FieldChange {
  std::string field;
  std::string held;
  std::string original;
};

constexpr std::string_view kHoldName = "Crewline hold";

/// "cstr_type CS_MSOA (was none); cstr_date 2027-03-08 08:00 (was none)".
std::string markOf(const std::vector<FieldChange>& changes);

/// Takes a mark off the front of `text`, and returns the changes to undo. There are none if the
/// planner has changed the held date or its constraint, and so made the hold their own. What came
/// with it, such as a deadline, is undone only if that too is unchanged. current(field) is absent
/// for a field that no hold changes.
std::vector<FieldChange> takeStandingChanges(
    std::string_view& text,
    const std::function<std::optional<std::string>(const std::string&)>& current);

}  // namespace crewline::formats::planner
