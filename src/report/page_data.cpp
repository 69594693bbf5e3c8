#include "report/page_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "model/demands.hpp"
#include "model/wording.hpp"
#include "model/working_length.hpp"
#include "report/labels.hpp"

namespace crewline::report {
namespace {

using nlohmann::json;

constexpr int kNotShown = -1;

const char* typeLabel(const Link& link) {
  constexpr std::array kTypes{"FS", "SS", "FF", "SF"};
  return kTypes.at(static_cast<std::size_t>(link.type));
}

json spanData(Span span) {
  json data;
  data["start"] = span.begin;
  data["finish"] = span.end;
  return data;
}

json pairData(std::int64_t first, std::int64_t second) {
  return json::array_t{first, second};
}

json stepsData(const Steps& steps) {
  json data = json::array();
  for (const Step step : steps) data.push_back(pairData(step.from, step.value));
  return data;
}

std::string linkReason(const Project& project, const Tie& tie, int task) {
  const Link& link = *tie.link;
  const Task& other = project.tasks[tie.otherThan(task)];
  if (other.hidden) return "A link or date on a heading, or a constraint, holds it";
  if (tie.to != task) return fmt::format("A maximum lag ties it to “{}”", labelOf(other));
  std::string reason = fmt::format("Follows “{}”", labelOf(other));
  if (link.lag != 0) {
    return fmt::format("{} ({}, lag {})", reason, typeLabel(link),
                       wording::length(project, link.lag));
  }
  if (link.type != LinkType::FinishStart) reason += fmt::format(" ({})", typeLabel(link));
  return reason;
}

std::string reasonFor(const Timetable& timetable, const ChainStep& step, const Task* before) {
  const Project& project = timetable.project;
  switch (step.restraint) {
    case Restraint::FirstStart:
      return timetable.bookings[step.task].span.begin == 0
                 ? "The plan starts here"
                 : "This is the first working time that fits it";
    case Restraint::Release:
      return "May not start before " + startLabel(project, project.tasks[step.task].release);
    case Restraint::LongerEarlier:
      return "It would take too long if it started earlier";
    case Restraint::Shortage:
      return fmt::format("Waits for enough of “{}”", labelOf(project.resources[step.subject]));
    case Restraint::Link:
      return linkReason(project, timetable.ties[step.subject], step.task);
    case Restraint::Handover:
      return fmt::format("Waits for {} to free “{}”",
                         before && !before->hidden ? "“" + labelOf(*before) + "”" : "other work",
                         labelOf(project.resources[step.subject]));
    case Restraint::Nothing:
      break;
  }
  return "No rule holds it: it starts here to suit another goal";
}

class PageData {
 public:
  explicit PageData(Analysis& analysis)
      : analysis_(analysis),
        project_(analysis.project),
        rowOf_(project_.tasks.size(), kNotShown),
        chartOf_(project_.resources.size(), kNotShown) {
    calendarNumber(analysis.index.calendar(std::nullopt));
  }

  json collect(const Result& result) && {
    json data;
    data["timeline"] = nullptr;
    if (project_.timeline) {
      data["timeline"]["start"] = project_.timeline->start;
      data["timeline"]["periodSeconds"] = project_.timeline->periodSeconds;
    }
    data["span"] = spanData(analysis_.shown);
    data["finish"] = analysis_.timetable.finish;
    data["unit"] = analysis_.units.symbol();
    // Each of these numbers what the next ones refer to.
    data["resources"] = resources();
    data["rows"] = rows();
    data["links"] = links();
    data["chain"] = chain();
    data["misses"] = misses(result);
    data["calendars"] = std::move(calendars_);
    json& overloads = data["overloads"] = json::array();
    for (const Rule& overload : result.overloads) overloads.push_back(overload.text);
    json& faults = data["storedFaults"] = json::array();
    for (const Rule& fault : analysis_.stored.faults) faults.push_back(fault.text);
    return data;
  }

 private:
  std::size_t calendarNumber(const WorkingTime& open) {
    const auto [entry, isNew] = calendarNumbers_.try_emplace(&open, calendars_.size());
    if (!isNew) return entry->second;
    // The chart has a margin after the last date.
    const Span shown = analysis_.shown;
    const Time needed = shown.end + (shown.end - shown.begin) / 10 + 2;
    json& data = calendars_.emplace_back();
    data["repeatsFrom"] = open.repeatsFrom();
    data["period"] = open.period();
    json& shifts = data["shifts"] = json::array();
    for (const Span shift :
         open.shiftsIn(0, std::min(needed, open.repeatsFrom() + open.period()))) {
      shifts.push_back(pairData(shift.begin, shift.end));
    }
    return entry->second;
  }

  json resources() {
    json list = json::array();
    for (int position = 0; position < std::ssize(project_.resources); ++position) {
      if (!analysis_.isUsed(position)) continue;
      const Resource& resource = project_.resources[position];
      const Steps& load = analysis_.timetable.loads[position];
      const bool budget = resource.type == ResourceType::Nonrenewable;
      const bool compared = analysis_.stored.finish && !budget;
      chartOf_[position] = static_cast<int>(list.size());
      json& data = list.emplace_back();
      data["name"] = labelOf(resource);
      data["scale"] = resource.scale;
      data["budget"] = budget;
      data["calendar"] = calendarNumber(analysis_.index.calendar(resource.calendar));
      data["capacity"] = stepsData(resource.capacity);
      data["load"] = stepsData(load);
      data["storedLoad"] = stepsData(compared ? analysis_.stored.loads[position] : Steps{});
      data["peak"] = peakOf(load);
      if (project_.objective == Objective::ResourceCost && !budget) {
        data["cost"] = costLabel(project_, resource.cost * peakOf(load));
      }
    }
    return list;
  }

  json rows() {
    json list = json::array();
    const auto add = [&](const OutlineRow& row) {
      if (row.task != OutlineRow::kHeading) rowOf_[row.task] = static_cast<int>(list.size());
      json& data = list.emplace_back(spanData(row.span));
      data["name"] = row.name;
      data["depth"] = row.depth;
      if (row.hammock != nullptr) {
        describeHammock(*row.hammock, row.span, data);
      } else if (row.task == OutlineRow::kHeading) {
        data["group"] = true;
      } else {
        describeTask(row.task, data);
      }
    };
    std::ranges::for_each(analysis_.rows, add);
    std::ranges::for_each(hammockRows(analysis_.timetable), add);
    return list;
  }

  void describeHammock(const Hammock& hammock, Span span, json& data) {
    const WorkingTime& open = analysis_.index.workingTime(hammock);
    data["id"] = hammock.id;
    data["hammock"] = hammock.levelled ? "Lasts as long as the tasks that it spans"
                                       : "Lasts as long as the tasks that it spans; not levelled";
    data["work"] = analysis_.units.of(open.openIn(span.begin, span.end), open);
    data["calendar"] = calendarNumber(open);
    json& demands = data["demands"] = json::array();
    for (const auto& [id, amount] : hammock.demands) {
      const int chart = chartOf_[analysis_.index.resources.find(id)];
      if (chart != kNotShown && amount > 0) demands.push_back(pairData(chart, amount));
    }
  }

  void describeTask(int position, json& data) {
    const Task& task = project_.tasks[position];
    const Booking& booking = analysis_.timetable.bookings[position];
    data["id"] = task.id;
    json& demands = data["demands"] = json::array();
    if (task.actualFinish) {
      data["done"] = true;
      return;
    }
    for (const auto& [id, profile] : booking.mode->demands) {
      const int chart = chartOf_[analysis_.index.resources.find(id)];
      const Amount most = largestDemand(*booking.mode, id,
                                        std::max<Time>(1, booking.durationAt(booking.span.begin)));
      if (chart != kNotShown && most > 0) demands.push_back(pairData(chart, most));
    }
    if (const Time work = booking.durationAt(booking.span.begin); work > 0) {
      data["work"] = analysis_.units.of(work, *booking.open);
      data["calendar"] = calendarNumber(*booking.open);
    }
    if (task.modes.size() > 1) data["mode"] = booking.mode - task.modes.data() + 1;
    if (task.actualStart) data["resumes"] = booking.span.begin;
    data["float"] = analysis_.units.of(analysis_.floats[position], *booking.open);
    if (analysis_.floats[position] > 0) data["late"] = spanData(analysis_.late[position]);
    if (task.due) data["due"] = finishLabel(project_, *task.due);
    if (task.priority != 0) data["priority"] = task.priority;
    if (task.stored) data["stored"] = spanData(*task.stored);
    if (const std::optional<Time>& move = analysis_.stored.moves[position]) data["moved"] = *move;
  }

  [[nodiscard]] json links() const {
    json list = json::array();
    for (const Tie& tie : analysis_.timetable.ties) {
      if (rowOf_[tie.from] == kNotShown || rowOf_[tie.to] == kNotShown) continue;
      json& data = list.emplace_back();
      data["from"] = rowOf_[tie.from];
      data["to"] = rowOf_[tie.to];
      data["type"] = typeLabel(*tie.link);
      if (tie.link->lag != 0) data["lag"] = wording::length(project_, tie.link->lag);
    }
    return list;
  }

  [[nodiscard]] json chain() const {
    json list = json::array();
    const Task* last = nullptr;
    for (const ChainStep& step : analysis_.chain) {
      const Task* before = std::exchange(last, &project_.tasks[step.task]);
      if (!analysis_.isToDo(step.task)) continue;
      json& data = list.emplace_back();
      data["row"] = rowOf_[step.task];
      data["reason"] = reasonFor(analysis_.timetable, step, before);
    }
    return list;
  }

  [[nodiscard]] json misses(const Result& result) const {
    json list = json::array();
    if (result.late.empty()) return list;
    const WorkingLengths lengths(project_);
    for (const Miss& miss : result.late) {
      const int position = analysis_.index.tasks.find(miss.id);
      const Time due = project_.tasks[position].due.value_or(0);
      json& data = list.emplace_back();
      if (rowOf_[position] != kNotShown) data["row"] = rowOf_[position];
      data["name"] = labelOf(project_.tasks[position]);
      data["due"] = finishLabel(project_, due);
      data["finish"] = finishLabel(project_, due + miss.by);
      data["by"] = lengths.of(due, due + miss.by);
      data["unavoidable"] =
          miss.unavoidable > 0 ? lengths.of(due, due + miss.unavoidable) : "On time";
      data["cause"] = miss.cause.text;
    }
    return list;
  }

  Analysis& analysis_;
  const Project& project_;
  std::vector<int> rowOf_;    // By task.
  std::vector<int> chartOf_;  // By resource.
  json calendars_ = json::array();
  std::map<const WorkingTime*, std::size_t> calendarNumbers_;
};

}  // namespace

std::string pageData(Analysis& analysis, const Result& result) {
  const std::string plain =
      PageData(analysis).collect(result).dump(-1, ' ', false, json::error_handler_t::replace);
  std::string safe;
  safe.reserve(plain.size());
  for (const char byte : plain) {
    if (byte == '<') {
      safe += "\\u003c";
    } else {
      safe += byte;
    }
  }
  return safe;
}

}  // namespace crewline::report
