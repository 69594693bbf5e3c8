#include "crewline/names.hpp"
#include "formats/json/json.hpp"
#include "formats/json/vocabulary.hpp"
#include "formats/json/writer.hpp"

// A key that has its default value is left out.
namespace crewline::formats::json {
namespace {

void writeSpans(Writer& out, const std::vector<Span>& spans) {
  out.list(spans, [&](Span span) { out.pair(span.begin, span.end); });
}

void writeSteps(Writer& out, const Steps& steps) {
  if (steps.size() == 1 && steps[0].from == 0) return out.integer(steps[0].value);
  out.list(steps, [&](Step step) { out.pair(step.from, step.value); });
}

void writeMembers(Writer& out, const Calendar& calendar) {
  out.key("id").string(calendar.id);
  if (!calendar.name.empty()) out.key("name").string(calendar.name);
  if (calendar.period) out.key("period").integer(calendar.period);
  writeSpans(out.key("shifts"), calendar.shifts);
  if (!calendar.closed.empty()) writeSpans(out.key("closed"), calendar.closed);
  if (!calendar.opened.empty()) writeSpans(out.key("opened"), calendar.opened);
}

void writeMembers(Writer& out, const Resource& resource) {
  out.key("id").string(resource.id);
  if (!resource.name.empty()) out.key("name").string(resource.name);
  if (resource.type == ResourceType::Nonrenewable) out.key("type").string("nonrenewable");
  if (!resource.capacity.empty()) writeSteps(out.key("capacity"), resource.capacity);
  if (resource.cost != 1) out.key("cost").integer(resource.cost);
  if (resource.calendar) out.key("calendar").string(*resource.calendar);
  if (resource.scale != 1) out.key("scale").integer(resource.scale);
  if (resource.admitsOversized) out.key("admits_oversized").boolean(true);
  if (!resource.forcedLoad.empty()) writeSteps(out.key("forced_load"), resource.forcedLoad);
}

void writeMembers(Writer& out, const Group& group) {
  out.key("id").string(group.id);
  if (!group.name.empty()) out.key("name").string(group.name);
  if (group.parent) out.key("parent").string(*group.parent);
}

void writeMembers(Writer& out, const Hammock& hammock) {
  out.key("id").string(hammock.id);
  if (!hammock.name.empty()) out.key("name").string(hammock.name);
  out.key("demands").object([&] {
    for (const auto& demand : hammock.demands) out.key(demand.first).integer(demand.second);
  });
  const auto writeTasks = [&out](std::string_view key, const std::vector<std::string>& ids) {
    if (!ids.empty()) out.key(key).list(ids, [&](const std::string& id) { out.string(id); });
  };
  writeTasks("starts_with", hammock.startsWith);
  writeTasks("starts_after", hammock.startsAfter);
  writeTasks("finishes_with", hammock.finishesWith);
  writeTasks("finishes_before", hammock.finishesBefore);
  if (hammock.calendar) out.key("calendar").string(*hammock.calendar);
  if (!hammock.levelled) out.key("levelled").boolean(false);
}

void writeDemand(Writer& out, const Mode& mode, const std::string& id) {
  const std::vector<Amount>& amounts = mode.demands.at(id);
  if (const auto from = mode.demandFrom.find(id); from != mode.demandFrom.end()) {
    auto amount = amounts.begin();
    return out.list(from->second, [&](Time period) { out.pair(period, *amount++); });
  }
  if (amounts.size() == 1) return out.integer(amounts[0]);
  out.list(amounts, [&](Amount amount) { out.integer(amount); });
}

void writeMembers(Writer& out, const Mode& mode) {
  writeSteps(out.key("duration"), mode.duration);
  if (mode.onlyStart) out.key("only_start").integer(mode.onlyStart);
  if (mode.avoids) out.key("avoids").string(*mode.avoids);
  if (mode.demands.empty()) return;
  out.key("demands").object([&] {
    for (const auto& demand : mode.demands) writeDemand(out.key(demand.first), mode, demand.first);
  });
}

void writeMembers(Writer& out, const Task& task) {
  out.key("id").string(task.id);
  if (!task.name.empty()) out.key("name").string(task.name);
  if (task.group) out.key("group").string(*task.group);
  if (task.pausable) out.key("pausable").boolean(true);
  if (task.release != 0) out.key("release").integer(task.release);
  if (task.deadline) out.key("deadline").integer(task.deadline);
  if (task.due) out.key("due").integer(task.due);
  if (task.lateCost != 1) out.key("late_cost").integer(task.lateCost);
  if (task.earlyCost != 0) out.key("early_cost").integer(task.earlyCost);
  if (task.priority != 0) out.key("priority").integer(task.priority);
  if (task.asLateAsPossible) out.key("as_late_as_possible").boolean(true);
  if (task.calendar) out.key("calendar").string(*task.calendar);
  if (task.stored) out.key("stored").pair(task.stored->begin, task.stored->end);
  if (task.actualStart) out.key("actual_start").integer(task.actualStart);
  if (task.actualFinish) out.key("actual_finish").integer(task.actualFinish);
  if (task.hidden) out.key("hidden").boolean(true);
  out.key("modes").list(task.modes,
                        [&](const Mode& mode) { out.object([&] { writeMembers(out, mode); }); });
}

void writeMembers(Writer& out, const Link& link) {
  out.key("from").string(link.from);
  out.key("to").string(link.to);
  if (link.type != LinkType::FinishStart) {
    out.key("type").string(linkTypeNames()[static_cast<std::size_t>(link.type)]);
  }
  if (link.lag != 0) out.key("lag").integer(link.lag);
  if (link.maxLag) out.key("max_lag").integer(link.maxLag);
  if (link.lagCalendar) out.key("lag_calendar").string(*link.lagCalendar);
}

template <typename Item>
void writeLines(Writer& out, const std::vector<Item>& items) {
  const auto write = [&](const Item& item) { out.object([&] { writeMembers(out, item); }); };
  out.list(items, write, Writer::Layout::Lines);
}

void writeMembers(Writer& out, const Project& project) {
  out.key("format").string(kProjectFormat);
  if (!project.name.empty()) out.key("name").string(project.name);
  if (project.objective != Objective::Makespan) {
    out.key("objective").string(nameOf(project.objective));
  }
  if (!project.goals.empty()) {
    out.key("goals").list(goalsOf(project), [&](Goal goal) { out.string(nameOf(goal)); });
  }
  if (project.horizon) out.key("horizon").integer(project.horizon);
  writeTimeline(out, project.timeline);
  if (!project.calendars.empty()) writeLines(out.key("calendars"), project.calendars);
  writeLines(out.key("resources"), project.resources);
  if (!project.groups.empty()) writeLines(out.key("groups"), project.groups);
  writeLines(out.key("tasks"), project.tasks);
  writeLines(out.key("links"), project.links);
  if (!project.hammocks.empty()) writeLines(out.key("hammocks"), project.hammocks);
}

}  // namespace

std::string writeProject(const Project& project, const WarningHandler& /*warn*/) {
  Writer out;
  out.object([&] { writeMembers(out, project); }, Writer::Layout::Lines);
  return out.take();
}

}  // namespace crewline::formats::json
