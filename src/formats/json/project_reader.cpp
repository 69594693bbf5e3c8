#include "crewline/names.hpp"
#include "formats/json/document.hpp"
#include "formats/json/json.hpp"
#include "formats/json/vocabulary.hpp"

// Shapes and types are checked here. Ranges and references are `validate`'s job for all formats.
namespace crewline::formats::json {
namespace {

Span readSpan(Value value) {
  const auto [begin, end] = value.pair("[begin, end]");
  return {begin, end};
}

Step readStep(Value value) {
  const auto [from, amount] = value.pair("[from, value]");
  return {from, amount};
}

Steps readSteps(Value value) {
  if (!value.isList()) return constant(value.integer());
  Steps steps = value.list(readStep);
  if (steps.empty()) value.fail("expected a number or steps, but found an empty list");
  return steps;
}

Calendar readCalendar(Value value) {
  value.requireKeys({"id", "name", "shifts", "period", "closed", "opened"});
  Calendar calendar{.id = value.at("id").string(), .shifts = value.at("shifts").list(readSpan)};
  if (const auto name = value.find("name")) calendar.name = name->string();
  if (const auto period = value.find("period")) calendar.period = period->integer();
  if (const auto closed = value.find("closed")) calendar.closed = closed->list(readSpan);
  if (const auto opened = value.find("opened")) calendar.opened = opened->list(readSpan);
  return calendar;
}

Resource readResource(Value value) {
  value.requireKeys({"id", "name", "type", "capacity", "cost", "calendar", "scale",
                     "admits_oversized", "forced_load"});
  Resource resource{.id = value.at("id").string()};
  if (const auto name = value.find("name")) resource.name = name->string();
  if (const auto type = value.find("type")) {
    resource.type = static_cast<ResourceType>(type->choice({"renewable", "nonrenewable"}));
  }
  if (const auto capacity = value.find("capacity")) resource.capacity = readSteps(*capacity);
  if (const auto cost = value.find("cost")) resource.cost = cost->integer();
  if (const auto calendar = value.find("calendar")) resource.calendar = calendar->string();
  if (const auto scale = value.find("scale")) resource.scale = scale->integer();
  if (const auto admits = value.find("admits_oversized"))
    resource.admitsOversized = admits->boolean();
  if (const auto forced = value.find("forced_load")) resource.forcedLoad = readSteps(*forced);
  return resource;
}

void readDemand(Value demand, Mode& mode) {
  const std::string id(demand.key());
  std::vector<Amount>& amounts = mode.demands[id];
  if (!demand.isList()) {
    amounts = {demand.integer()};
  } else if (demand.begin() == demand.end() || !(*demand.begin()).isList()) {
    amounts = demand.list(&Value::integer);
  } else {
    for (const Step step : readSteps(demand)) {
      mode.demandFrom[id].push_back(step.from);
      amounts.push_back(step.value);
    }
  }
}

Mode readMode(Value value) {
  value.requireKeys({"duration", "demands", "only_start", "avoids"});
  Mode mode{.duration = readSteps(value.at("duration"))};
  if (const auto demands = value.find("demands")) {
    for (const Value demand : demands->object()) readDemand(demand, mode);
  }
  if (const auto start = value.find("only_start")) mode.onlyStart = start->integer();
  if (const auto avoids = value.find("avoids")) mode.avoids = avoids->string();
  return mode;
}

Task readTask(Value value) {
  if (const auto misplaced = value.find("duration")) {
    misplaced->fail(R"(unknown key "duration"; it belongs in "modes": [{"duration": ...}])");
  }
  value.requireKeys({"id", "name", "modes", "pausable", "release", "deadline", "calendar", "group",
                     "stored", "actual_start", "actual_finish", "hidden", "due", "late_cost",
                     "early_cost", "priority", "as_late_as_possible"});
  Task task{.id = value.at("id").string(), .modes = value.at("modes").list(readMode)};
  if (const auto name = value.find("name")) task.name = name->string();
  if (const auto pausable = value.find("pausable")) task.pausable = pausable->boolean();
  if (const auto release = value.find("release")) task.release = release->integer();
  if (const auto deadline = value.find("deadline")) task.deadline = deadline->integer();
  if (const auto calendar = value.find("calendar")) task.calendar = calendar->string();
  if (const auto group = value.find("group")) task.group = group->string();
  if (const auto stored = value.find("stored")) task.stored = readSpan(*stored);
  if (const auto start = value.find("actual_start")) task.actualStart = start->integer();
  if (const auto finish = value.find("actual_finish")) task.actualFinish = finish->integer();
  if (const auto hidden = value.find("hidden")) task.hidden = hidden->boolean();
  if (const auto due = value.find("due")) task.due = due->integer();
  if (const auto cost = value.find("late_cost")) task.lateCost = cost->integer();
  if (const auto cost = value.find("early_cost")) task.earlyCost = cost->integer();
  if (const auto priority = value.find("priority")) task.priority = priority->integer();
  if (const auto late = value.find("as_late_as_possible")) task.asLateAsPossible = late->boolean();
  return task;
}

Link readLink(Value value) {
  value.requireKeys({"from", "to", "type", "lag", "max_lag", "lag_calendar"});
  Link link{.from = value.at("from").string(), .to = value.at("to").string()};
  if (const auto type = value.find("type")) {
    link.type = static_cast<LinkType>(type->choice(linkTypeNames()));
  }
  if (const auto lag = value.find("lag")) link.lag = lag->integer();
  if (const auto maxLag = value.find("max_lag")) link.maxLag = maxLag->integer();
  if (const auto calendar = value.find("lag_calendar")) link.lagCalendar = calendar->string();
  return link;
}

Hammock readHammock(Value value) {
  value.requireKeys({"id", "name", "demands", "starts_with", "starts_after", "finishes_with",
                     "finishes_before", "calendar", "levelled"});
  const auto tasks = [value](std::string_view key) {
    const std::optional<Value> ids = value.find(key);
    return ids ? ids->list(&Value::string) : std::vector<std::string>{};
  };
  Hammock hammock{value.at("id").string(), {},
                  tasks("starts_with"),    tasks("starts_after"),
                  tasks("finishes_with"),  tasks("finishes_before")};
  for (const Value demand : value.at("demands").object())
    hammock.demands.emplace(demand.key(), demand.integer());
  if (const auto name = value.find("name")) hammock.name = name->string();
  if (const auto calendar = value.find("calendar")) hammock.calendar = calendar->string();
  if (const auto levelled = value.find("levelled")) hammock.levelled = levelled->boolean();
  return hammock;
}

Group readGroup(Value value) {
  value.requireKeys({"id", "name", "parent"});
  Group group{.id = value.at("id").string()};
  if (const auto name = value.find("name")) group.name = name->string();
  if (const auto parent = value.find("parent")) group.parent = parent->string();
  return group;
}

}  // namespace

Project readProject(const Input& input) {
  const Document document(input);
  const Value root = document.root();
  requireFormat(root, kProjectFormat);
  root.requireKeys({"$schema", "format", "name", "objective", "goals", "horizon", "start_date",
                    "period_seconds", "calendars", "resources", "groups", "tasks", "links",
                    "hammocks"});
  Project project{.timeline = readTimeline(root)};
  if (const auto name = root.find("name")) project.name = name->string();
  if (const auto objective = root.find("objective")) {
    project.objective = static_cast<Objective>(
        objective->choice({nameOf(Objective::Makespan), nameOf(Objective::ResourceCost),
                           nameOf(Objective::Lateness)}));
  }
  if (const auto goals = root.find("goals")) project.goals = goals->list(readGoal);
  if (const auto horizon = root.find("horizon")) project.horizon = horizon->integer();
  if (const auto items = root.find("calendars")) project.calendars = items->list(readCalendar);
  if (const auto items = root.find("resources")) project.resources = items->list(readResource);
  if (const auto items = root.find("groups")) project.groups = items->list(readGroup);
  project.tasks = root.at("tasks").list(readTask);
  if (const auto items = root.find("links")) project.links = items->list(readLink);
  if (const auto items = root.find("hammocks")) project.hammocks = items->list(readHammock);
  return project;
}

}  // namespace crewline::formats::json
