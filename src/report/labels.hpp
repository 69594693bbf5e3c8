#pragma once

#include <string>
#include <string_view>

#include "crewline/project.hpp"
#include "model/dates.hpp"
#include "model/wording.hpp"

/// Short names, numbers and dates, as the reports print them.
namespace crewline::report {

/// "12,500", or with up to two decimals "12,500.75".
std::string numberLabel(std::int64_t value);
std::string decimalLabel(double value);
/// "1 task", "12,500 tasks".
std::string countLabel(std::int64_t count, std::string_view noun);
/// In the units that the planner sees.
std::string amountLabel(const Resource& resource, Amount amount);

/// A resource cost, or a sum with one, as the planner counts it.
std::string costLabel(const Project& project, double cost);
std::string costLabel(const Project& project, Amount cost);

/// "Mar".
std::string_view monthLabel(const DateTime& date);
/// "Fri 12 Mar 2027 15:00", or "period 43". A plan in whole days has no time of day, and its
/// finishes name the last day of work.
std::string startLabel(const Project& project, Time time);
std::string finishLabel(const Project& project, Time time);
/// The length of so many periods on the clock: "2 d 4 h", or "52 periods".
std::string elapsedLabel(const Project& project, Time periods);

}  // namespace crewline::report
