#include "crewline/dates.hpp"
#include "crewline/names.hpp"
#include "formats/json/json.hpp"
#include "formats/json/vocabulary.hpp"
#include "formats/json/writer.hpp"
#include "model/dates.hpp"

namespace crewline::formats::json {
namespace {

constexpr auto kLines = Writer::Layout::Lines;

void writeDate(Writer& out, std::string_view key, const Project& project, Time time) {
  if (project.timeline) out.key(key).string(dateOf(*project.timeline, time));
}

void writeScheduledTask(Writer& out, const Project& project, const ScheduledTask& task) {
  out.object([&] {
    out.key("id").string(task.id);
    out.key("mode").integer(task.mode);
    out.key("start").integer(task.start);
    out.key("finish").integer(task.finish);
    writeDate(out, "start_date", project, task.start);
    writeDate(out, "finish_date", project, task.finish);
  });
}

void writeRule(Writer& out, const Rule& rule) {
  out.object([&] {
    out.key("kind").string(rule.kind);
    out.key("ids").list(rule.ids, [&](const std::string& id) { out.string(id); });
    out.key("text").string(rule.text);
  });
}

void writeConflict(Writer& out, const Conflict& conflict) {
  const auto rule = [&](const Rule& each) { writeRule(out, each); };
  const auto remedy = [&](const Remedy& each) {
    out.object([&] {
      out.key("extra").integer(each.extra);
      out.key("proven").boolean(each.proven);
      writeRule(out.key("rule"), each.rule);
    });
  };
  const auto sentence = [&](const std::string& each) { out.string(each); };
  const auto members = [&] {
    out.key("irreducible").boolean(conflict.irreducible);
    out.key("rules").list(conflict.rules, rule, kLines);
    if (!conflict.digest.empty()) out.key("digest").list(conflict.digest, sentence, kLines);
    if (!conflict.remedies.empty()) out.key("remedies").list(conflict.remedies, remedy, kLines);
  };
  out.object(members, kLines);
}

void writeGoals(Writer& out, std::vector<GoalValue> goals) {
  out.key("goals").object([&] {
    for (const GoalValue& each : goals) out.key(nameOf(each.goal)).integer(each.value);
  });
  std::erase_if(goals, [](const GoalValue& each) { return !each.proven; });
  out.key("proven_goals").list(goals, [&](const GoalValue& each) {
    out.string(nameOf(each.goal));
  });
}

void writeMiss(Writer& out, const Miss& miss) {
  out.object([&] {
    out.key("id").string(miss.id);
    out.key("by").integer(miss.by);
    out.key("unavoidable").integer(miss.unavoidable);
    writeRule(out.key("cause"), miss.cause);
  });
}

void writeResultObject(Writer& out, const Project& project, const Result& result) {
  const auto task = [&](const ScheduledTask& each) { writeScheduledTask(out, project, each); };
  const auto members = [&] {
    out.key("format").string(kResultFormat);
    out.key("status").string(nameOf(result.status));
    out.key("objective").integer(result.objective);
    out.key("bound").integer(result.bound);
    out.key("makespan").integer(result.makespan);
    out.key("engine").string(result.engine);
    out.key("seconds").number(result.seconds);
    writeTimeline(out, project.timeline);
    if (result.makespan) writeDate(out, "finish_date", project, *result.makespan);
    if (result.ruleMakespan) out.key("rule_makespan").integer(*result.ruleMakespan);
    if (result.boundCause) writeRule(out.key("bound_cause"), *result.boundCause);
    if (!result.goals.empty()) writeGoals(out, result.goals);
    if (!result.late.empty()) {
      out.key("late").list(
          result.late, [&](const Miss& each) { writeMiss(out, each); }, kLines);
    }
    if (!result.overloads.empty()) {
      out.key("overloads")
          .list(
              result.overloads, [&](const Rule& each) { writeRule(out, each); }, kLines);
    }
    out.key("peaks").object([&] {
      for (const auto& peak : result.peaks) out.key(peak.first).integer(peak.second);
    });
    out.key("stats").object([&] {
      for (const auto& stat : result.stats) out.key(stat.first).number(stat.second);
    });
    if (result.conflict) writeConflict(out.key("conflict"), *result.conflict);
    out.key("tasks").list(result.tasks, task, kLines);
  };
  out.object(members, kLines);
}

void writePoint(Writer& out, const Project& project, const Tradeoff& curve,
                const TradeoffPoint& point) {
  const auto members = [&] {
    out.key("horizon").integer(point.horizon);
    out.key("last_horizon").integer(point.lastHorizon);
    writeDate(out, "horizon_date", project, point.horizon);
    if (curve.downtimeCost && point.result.objective) {
      out.key("total_cost").number(*point.result.objective + *curve.downtimeCost * point.horizon);
    }
    writeResultObject(out.key("result"), project, point.result);
  };
  out.object(members, kLines);
}

}  // namespace

std::string writeResult(const Project& project, const Result& result,
                        const WarningHandler& /*warn*/) {
  Writer out;
  writeResultObject(out, project, result);
  return out.take();
}

std::string writeBottlenecks(const Project& project, const Bottlenecks& ranking) {
  Writer out;
  const auto relief = [&](const Relief& each) {
    out.object([&] {
      out.key("resource").string(each.resource);
      out.key("tried").boolean(each.tried);
      out.key("makespan").integer(each.makespan);
      if (project.timeline && each.makespan)
        out.key("finish_date").string(formatDateTime(secondsAt(*project.timeline, *each.makespan)));
      out.key("gain").integer(each.gain);
      out.key("lateness_gain").integer(each.latenessGain);
      out.key("proven").boolean(each.proven);
    });
  };
  const auto members = [&] {
    out.key("format").string("crewline-bottlenecks/1");
    out.key("status").string(nameOf(ranking.base.status));
    out.key("makespan").integer(ranking.base.makespan);
    out.key("seconds").number(ranking.seconds);
    out.key("reliefs").list(ranking.reliefs, relief, kLines);
  };
  out.object(members, kLines);
  return out.take();
}

std::string writeCurve(const Project& project, const Tradeoff& curve,
                       const WarningHandler& /*warn*/) {
  Writer out;
  const auto point = [&](const TradeoffPoint& each) { writePoint(out, project, curve, each); };
  const auto members = [&] {
    out.key("format").string(kCurveFormat);
    out.key("status").string(nameOf(curve.status));
    out.key("seconds").number(curve.seconds);
    if (curve.downtimeCost) out.key("downtime_cost").number(*curve.downtimeCost);
    if (curve.cheapest) out.key("cheapest").integer(*curve.cheapest);
    out.key("points").list(curve.points, point, kLines);
  };
  out.object(members, kLines);
  return out.take();
}

}  // namespace crewline::formats::json
