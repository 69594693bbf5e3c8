#pragma once

#include <string>

#include "crewline/project.hpp"

namespace crewline {

/// The name of a task, group or resource, or else its id.
template <typename Item>
const std::string& labelOf(const Item& item) {
  return item.name.empty() ? item.id : item.name;
}

}  // namespace crewline

/// Parts of sentences for people, in a project's own names, dates and units.
namespace crewline::wording {

/// `task "weld"`, or with a name `task "Weld the drum" (weld)`.
std::string nameOf(const Task& task);
std::string nameOf(const Hammock& hammock);
std::string nameOf(const Resource& resource);
std::string nameOf(const Calendar& calendar);
/// `the FS link from task "open" to task "weld"`.
std::string nameOf(const Link& link, const Task& from, const Task& to);

/// "period 12", or the date if the project has a timeline.
std::string instant(const Project& project, Time time);
/// "3 periods", or "3 h" if the project has a timeline.
std::string length(const Project& project, Time periods);
/// In the units that the planner sees: "1.5" for 150 percent.
std::string amount(const Resource& resource, Amount units);
/// A lag of the link, as "3 periods" or `3 h of calendar "days"`.
std::string lag(const Project& project, const Link& link, Time periods);

/// The words with a capital and a full stop.
std::string sentence(std::string words);

}  // namespace crewline::wording
