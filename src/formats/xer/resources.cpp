#include "formats/xer/resources.hpp"

#include <algorithm>

#include "formats/plan/demands.hpp"
#include "formats/plan/own_calendars.hpp"
#include "formats/plan/values.hpp"

namespace crewline::formats::planner::xer {
namespace {

const char* remaining(const Row& row, const char* column, const char* planned) {
  return row[column].empty() ? planned : column;
}

std::optional<double> workOf(const Row& row) {
  const std::optional<double> hours = row.number(remaining(row, "remain_qty", "target_qty"));
  return hours ? std::optional(std::max(0.0, *hours) * kHour) : std::nullopt;
}

double rateOf(const Row& row) {
  return std::max(0.0,
                  row.number(remaining(row, "remain_qty_per_hr", "target_qty_per_hr")).value_or(0));
}

Seconds lagOf(const Row& row) {
  return std::max<Seconds>(
      0, row.hours(remaining(row, "relag_drtn_hr_cnt", "target_lag_drtn_hr_cnt")).value_or(0));
}

/// A curve that the planner typed in, as "work:hours;work:hours". None if it cannot be read.
std::vector<Assignment> typedCurve(const Row& row, Assignment part) {
  std::vector<Assignment> parts;
  for (std::string_view rest = row["remain_crv"]; !rest.empty();) {
    std::string piece(rest.substr(0, rest.find(';')));
    rest.remove_prefix(std::min(rest.size(), piece.size() + 1));
    std::ranges::replace(piece, ',', '.');
    const std::size_t colon = piece.find(':');
    const std::optional<double> work = parseNumber(std::string_view(piece).substr(0, colon));
    const std::optional<double> hours = parseNumber(std::string_view(piece).substr(colon + 1));
    if (colon == std::string::npos || !work || !hours || *work < 0 || *hours < 0 ||
        *hours * kHour + static_cast<double>(part.delay) > kLongestTime) {
      row.skip("remain_crv", "is not a list of work and hours");
      return {};
    }
    part.length = std::llround(*hours * 60) * kMinute;
    if (*work > 0 && *part.length > 0) {
      part.units = inUnits(inPercent(*work / *hours));
      parts.push_back(part);
    }
    part.delay += *part.length;
  }
  return parts;
}

/// Where the file's own dates for the assignment say that its work is spread, if they lie within
/// an activity whose dates fit its duration.
std::optional<Assignment> onOwnDates(const Row& row, const Activity& activity,
                                     const WorkClock& clock) {
  const std::optional<Moment> begin = row.date("restart_date");
  const std::optional<Moment> end = row.date("reend_date");
  const std::optional<double> work = workOf(row);
  const Seconds duration = activity.methods.front().duration;
  if (!begin || !end || !work || !activity.stored ||
      clock.between(activity.stored->begin, activity.stored->end) != duration)
    return std::nullopt;
  return workBetween(
      *work, rateOf(row),
      {clock.between(activity.stored->begin, *begin), clock.between(activity.stored->begin, *end)},
      duration);
}

Assignment assignmentOf(const Row& row, Seconds duration) {
  const Seconds delay = std::min(lagOf(row), duration);
  const std::optional<double> work = workOf(row);
  if (!work) return {.units = rateOf(row), .delay = delay};
  return spreadWork(*work, rateOf(row), delay, duration, kMinute);
}

}  // namespace

Resources::Resources(Document& document, Plan& plan, Calendars& calendars, Notes& notes)
    : plan_(plan), calendars_(calendars), notes_(notes), timing_(plan) {
  for (const Row& row : document.rows("SHIFTPER")) shifts_.try_emplace(row["shift_period_id"], row);
  for (const Row& row : document.rows("RSRCCURVDATA")) curves_.try_emplace(row["curv_id"], row);
  std::unordered_map<std::string_view, std::vector<Row>> rates;
  for (const Row& row : document.rows("RSRCRATE", {"rsrc_id"}))
    rates[row["rsrc_id"]].push_back(row);
  for (const Row& row : document.rows("RSRC", {"rsrc_id"})) {
    const auto [entry, fresh] = resources_.try_emplace(row["rsrc_id"], Entry{row});
    if (!fresh || row["rsrc_type"] == "RT_Mat") continue;
    entry->second.index = add(row, "rsrc_id", "rsrc_short_name", "rsrc_name");
    readLimits(rates[row["rsrc_id"]], plan_.resources.back());
  }
  for (const Row& row : document.rows("ROLES")) roles_.try_emplace(row["role_id"], Entry{row});
  // Newer versions keep a role's limits with its prices.
  for (const Row& row : document.rows("ROLERATE")) {
    if (!row["max_qty_per_hr"].empty()) roleLimits_[row["role_id"]].push_back(row);
  }
  std::unordered_map<std::string_view, std::vector<Row>> older;
  for (const Row& row : document.rows("ROLELIMIT")) older[row["role_id"]].push_back(row);
  roleLimits_.merge(older);
}

int Resources::add(const Row& row, const char* key, const char* code, const char* name) {
  plan_.resources.push_back(
      {.id = row.text(row[code].empty() ? key : code), .name = row.text(name), .statedWork = 0});
  return static_cast<int>(plan_.resources.size()) - 1;
}

void Resources::readLimits(std::vector<Row> rows, PlanResource& resource) {
  std::ranges::stable_sort(rows, {}, [](const Row& row) { return row.date("start_date"); });
  std::vector<Availability>& steps = resource.availability;
  for (const Row& row : rows) {
    const Moment from = row.date("start_date").value_or(kFirstMoment);
    const double units = std::max(0.0, row.number("max_qty_per_hr").value_or(0));
    const auto shift = shifts_.find(row["shift_period_id"]);
    const bool byShift = shift != shifts_.end();
    if (steps.empty() || steps.back().from != from) {
      steps.push_back({from});
    } else if (!byShift) {
      notes_.add("limits for shifts that are not in the file, of which the largest was taken",
                 resource.id);
    }
    steps.back().units = std::max(steps.back().units, units);
    if (byShift) {
      const Seconds begins = shift->second.hours("shift_start_hr_num").value_or(0);
      steps.back().shifts[begins - floorTo(begins, kDay)] = units;
    }
    const double price = row.number("cost_per_qty").value_or(0);
    if (price > 0 && (!resource.cost || from <= plan_.start)) resource.cost = price;
  }
  for (Availability& step : steps) {
    if (std::ranges::all_of(step.shifts, [&](auto shift) { return shift.second == step.units; }))
      step.shifts.clear();
  }
}

void Resources::levelOnly(const std::set<std::string_view>& keys) {
  for (const auto& [key, entry] : resources_) {
    if (entry.index) plan_.resources[*entry.index].levelled = keys.empty() || keys.contains(key);
  }
}

std::optional<int> Resources::resourceOf(const Row& assignment, const Activity& activity) {
  if (const auto resource = resources_.find(assignment["rsrc_id"]); resource != resources_.end()) {
    if (!resource->second.index)
      notes_.add("assignments of materials, which limit nothing", activity.id);
    return resource->second.index;
  }
  const auto role = roles_.find(assignment["role_id"]);
  if (role == roles_.end()) {
    notes_.add("assignments to no resource or role of the file, ignored", activity.id);
    return std::nullopt;
  }
  if (!role->second.index) {
    role->second.index = add(role->second.row, "role_id", "role_short_name", "role_name");
    readLimits(roleLimits_[role->first], plan_.resources.back());
  }
  return role->second.index;
}

std::vector<Assignment> Resources::curved(const Row& row, const Assignment& even, const Row& task,
                                          const Activity& activity) {
  const Seconds duration = activity.methods.front().duration;
  if (std::vector<Assignment> typed = typedCurve(row, even); !typed.empty()) {
    if (typed.back().delay < duration) return typed;
    notes_.add("resource curves that outlast their activity, taken as even", activity.id);
    return {even};
  }
  if (row["curv_id"].empty()) return {even};
  const auto curve = curves_.find(row["curv_id"]);
  if (curve == curves_.end()) {
    notes_.add("resource curves that are not in the file, taken as even", activity.id);
    return {even};
  }
  // Each point is the share of the twentieth that it ends.
  std::array<double, 20> weights{};
  for (int point = 0; point <= 20; ++point) {
    weights[std::max(0, point - 1)] +=
        curve->second.number("pct_usage_" + std::to_string(point)).value_or(0);
  }
  const Seconds whole = activity.started() ? task.hours("target_drtn_hr_cnt").value_or(0) : 0;
  return alongCurve(
      even, duration, weights,
      whole > duration ? 1 - static_cast<double>(duration) / static_cast<double>(whole) : 0);
}

std::vector<Stint> Resources::assign(const Row& task, const std::vector<Row>& rows,
                                     Activity& activity) {
  const bool followsResources = task["task_type"] == "TT_Rsrc";
  std::vector<Assignment> parts;
  std::vector<Stint> stints;
  for (const Row& row : rows) {
    Stint& stint = stints.emplace_back();
    const std::optional<int> resource = resourceOf(row, activity);
    if (!resource) continue;
    if (activity.methods.empty())
      activity.methods = {Method{std::max(kMinute, task.hours("remain_drtn_hr_cnt").value_or(0))}};
    const Seconds duration = activity.methods.front().duration;
    const auto own = resources_.find(row["rsrc_id"]);
    const std::string_view calendarId = own == resources_.end() ? "" : own->second.row["clndr_id"];
    const std::optional<int> calendar = followsResources && own != resources_.end()
                                            ? calendars_[calendarId]
                                            : calendars_.withHours(calendarId);
    Assignment even = assignmentOf(row, duration);
    std::optional<double>& stated = plan_.resources[*resource].statedWork;
    stated = stated.value_or(0) +
             workOf(row).value_or(even.units * static_cast<double>(duration - even.delay));
    if (!activity.scheduled()) {
      parts.push_back({*resource, rateOf(row) > 0 && workOf(row) != 0 ? rateOf(row) : even.units});
      continue;
    }
    if (!followsResources || !calendar || calendar == activity.calendar) {
      even = onOwnDates(row, activity, timing_.clock(activity.calendar)).value_or(even);
    } else if (rateOf(row) > 0 && workOf(row) > 0) {
      // The activity's duration counts another calendar's hours.
      even = spreadWork(workOf(row).value_or(0), rateOf(row), lagOf(row), kLongestTime, kMinute);
    }
    even.resource = *resource;
    even.calendar = calendar ? calendar : activity.calendar;
    const std::vector<Assignment> shaped = curved(row, even, task, activity);
    stint = Stint::of(shaped);
    stint.begin = even.delay;
    if (followsResources && !stint.end) stint.end = duration;
    parts.insert(parts.end(), shaped.begin(), shaped.end());
  }
  if (parts.empty()) return stints;
  Method& method = activity.methods.front();
  method.assignments = std::move(parts);
  if (!followsResources) return stints;
  if (std::ranges::any_of(method.assignments, [&](const Assignment& part) {
        return part.calendar != activity.calendar;
      })) {
    const Seconds given = std::exchange(method.duration, 0);
    for (Assignment& part : method.assignments) {
      part.length = part.length.value_or(given - part.delay);
      method.duration = std::max(method.duration, part.delay + *part.length);
    }
  }
  followOwnCalendars(activity, plan_, calendars_.pool());
  return stints;
}

}  // namespace crewline::formats::planner::xer
