#include <algorithm>
#include <climits>

#include "crewline/names.hpp"
#include "formats/json/document.hpp"
#include "formats/json/json.hpp"
#include "formats/json/vocabulary.hpp"
#include "model/dates.hpp"
#include "model/limits.hpp"

// A result is only a claim: whatever has the right shape is read, and `check` judges it.
namespace crewline::formats::json {
namespace {

Status readStatus(Value value) {
  return static_cast<Status>(value.choice({nameOf(Status::Optimal), nameOf(Status::Feasible),
                                           nameOf(Status::Infeasible), nameOf(Status::Unknown)}));
}

Time readTime(Value value) {
  return value.integerIn(-limits::kTime, limits::kTime);
}

ScheduledTask readScheduledTask(Value value) {
  value.requireKeys({"id", "mode", "start", "finish", "start_date", "finish_date"});
  ScheduledTask task{.id = value.at("id").string(),
                     .start = readTime(value.at("start")),
                     .finish = readTime(value.at("finish"))};
  if (const auto mode = value.find("mode")) task.mode = mode->integerIn(-INT_MAX, INT_MAX);
  return task;
}

Rule readRule(Value value) {
  value.requireKeys({"kind", "ids", "text"});
  return {value.at("kind").string(), value.at("ids").list(&Value::string),
          value.at("text").string()};
}

Remedy readRemedy(Value value) {
  value.requireKeys({"rule", "extra", "proven"});
  return {readRule(value.at("rule")), value.at("extra").integer(), value.at("proven").boolean()};
}

Conflict readConflict(Value value) {
  value.requireKeys({"irreducible", "rules", "remedies", "digest"});
  Conflict conflict{value.at("rules").list(readRule), value.at("irreducible").boolean()};
  if (const auto remedies = value.find("remedies")) conflict.remedies = remedies->list(readRemedy);
  if (const auto digest = value.find("digest")) conflict.digest = digest->list(&Value::string);
  return conflict;
}

Miss readMiss(Value value) {
  const auto readLength = [](Value length) { return length.integerIn(0, 2 * limits::kTime); };
  value.requireKeys({"id", "by", "unavoidable", "cause"});
  return {value.at("id").string(), readLength(value.at("by")), readLength(value.at("unavoidable")),
          readRule(value.at("cause"))};
}

std::vector<GoalValue> readGoalValues(Value values, std::optional<Value> provenNames) {
  const std::vector<Goal> proven = provenNames ? provenNames->list(readGoal) : std::vector<Goal>{};
  std::vector<GoalValue> goals;
  for (const Value value : values.object()) {
    const Goal goal = goalAt(value, std::string(value.key()));
    goals.push_back({goal, value.integer(), std::ranges::count(proven, goal) > 0});
  }
  return goals;
}

Result readResultObject(Value value) {
  requireFormat(value, kResultFormat);
  value.requireKeys({"$schema",     "format", "status",       "objective",  "bound",
                     "makespan",    "engine", "seconds",      "start_date", "period_seconds",
                     "finish_date", "peaks",  "stats",        "conflict",   "rule_makespan",
                     "bound_cause", "goals",  "proven_goals", "late",       "overloads",
                     "tasks"});
  Result result{.tasks = value.at("tasks").list(readScheduledTask)};
  if (!result.tasks.empty()) result.status = Status::Feasible;
  if (const auto status = value.find("status")) result.status = readStatus(*status);
  if (const auto objective = value.find("objective")) result.objective = objective->integer();
  if (const auto bound = value.find("bound")) result.bound = bound->integer();
  if (const auto makespan = value.find("makespan")) result.makespan = readTime(*makespan);
  if (const auto engine = value.find("engine")) result.engine = engine->string();
  if (const auto seconds = value.find("seconds")) result.seconds = seconds->number();
  if (const auto conflict = value.find("conflict")) result.conflict = readConflict(*conflict);
  if (const auto rule = value.find("rule_makespan")) result.ruleMakespan = readTime(*rule);
  if (const auto cause = value.find("bound_cause")) result.boundCause = readRule(*cause);
  if (const auto goals = value.find("goals"))
    result.goals = readGoalValues(*goals, value.find("proven_goals"));
  if (const auto late = value.find("late")) result.late = late->list(readMiss);
  if (const auto overloads = value.find("overloads")) result.overloads = overloads->list(readRule);
  if (const auto peaks = value.find("peaks")) {
    for (const Value peak : peaks->object()) result.peaks.emplace(peak.key(), peak.integer());
  }
  if (const auto stats = value.find("stats")) {
    for (const Value stat : stats->object()) {
      if (!stat.isNull()) result.stats.emplace(stat.key(), stat.number());
    }
  }
  return result;
}

/// Moves each time to the first period of `to` that does not begin before it.
void restate(Result& result, const Timeline& from, const Timeline& to) {
  const auto move = [&](Time& time) {
    time = std::max<Time>(0, periodFrom(to, secondsAt(from, time)));
  };
  for (ScheduledTask& task : result.tasks) {
    move(task.start);
    move(task.finish);
  }
  if (result.makespan) move(*result.makespan);
  if (result.ruleMakespan) move(*result.ruleMakespan);
  // These count in the old periods, from the old start.
  result.goals.clear();
  result.late.clear();
  result.overloads.clear();
}

TradeoffPoint readPoint(Value value) {
  value.requireKeys({"horizon", "last_horizon", "horizon_date", "total_cost", "result"});
  return {readTime(value.at("horizon")), readTime(value.at("last_horizon")),
          readResultObject(value.at("result"))};
}

}  // namespace

Result readResult(const Input& input, const std::optional<Timeline>& timeline) {
  const Document document(input);
  Result result = readResultObject(document.root());
  const std::optional<Timeline> own = readTimeline(document.root());
  if (own && timeline && *own != *timeline) restate(result, *own, *timeline);
  return result;
}

Tradeoff readCurve(const Input& input) {
  const Document document(input);
  const Value root = document.root();
  requireFormat(root, kCurveFormat);
  root.requireKeys(
      {"$schema", "format", "status", "seconds", "downtime_cost", "cheapest", "points"});
  Tradeoff curve{.points = root.at("points").list(readPoint),
                 .status = readStatus(root.at("status"))};
  if (const auto seconds = root.find("seconds")) curve.seconds = seconds->number();
  if (const auto cost = root.find("downtime_cost")) curve.downtimeCost = cost->number();
  if (const auto cheapest = root.find("cheapest")) {
    curve.cheapest = cheapest->integerIn(0, std::ssize(curve.points) - 1);
  }
  return curve;
}

}  // namespace crewline::formats::json
