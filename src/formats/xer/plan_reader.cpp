#include "formats/xer/plan_reader.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <utility>
#include "crewline/errors.hpp"
#include "formats/plan/timing.hpp"
#include "formats/plan/values.hpp"
#include "formats/xer/calendars.hpp"
#include "formats/xer/holds.hpp"
#include "formats/xer/resources.hpp"

namespace crewline::formats::planner::xer {
namespace {

struct ProjectSettings {
  Row row;
  bool exported = true;
  Moment dataDate = 0;
  Moment plannedStart = 0;
  std::string_view lagCalendar;
  bool retainsLogic = true;
  bool ignoresOtherProjects = false;
  std::vector<int> activities;
};

template <typename Value>
using ByKey = std::unordered_map<std::string_view, Value>;

std::optional<Span> storedDates(const Row& task) {
  // Primavera shows the remaining dates, which differ from the early ones after levelling.
  for (const auto& [start, finish] :
       {std::pair("restart_date", "reend_date"), std::pair("early_start_date", "early_end_date"),
        std::pair("target_start_date", "target_end_date")}) {
    const std::optional<Moment> begin = task.date(start);
    const std::optional<Moment> end = task.date(finish);
    if (begin && end) return Span{*begin, *end};
  }
  return std::nullopt;
}

class PlanReader {
 public:
  PlanReader(Document& document, Notes& notes)
      : document_(document), notes_(notes), calendars_(document, plan_, notes) {}

  Reading run() && {
    plan_.linksFollowRemainder = true;
    liftHolds(document_);
    readProjects();
    Resources resources(document_, plan_, calendars_, notes_);
    resources.levelOnly(resourcesToLevel());
    readTasks();
    readDueFinishes();
    readHeadings();
    readAssignments(resources);
    readLinks();
    reading_.assumedCalendars = calendars_.assumed();
    return std::move(reading_);
  }

 private:
  void readProjects() {
    const std::vector<Row> rows = document_.rows("PROJECT", {"proj_id"});
    if (rows.empty()) {
      throw InputError("the file has no PROJECT table; export a project, not only resources");
    }
    const auto flagged = [](const Row& row) { return row["export_flag"] == "Y"; };
    const bool anyFlagged = std::ranges::any_of(rows, flagged);
    for (const Row& row : rows) {
      ProjectSettings project{.row = row, .exported = !anyFlagged || flagged(row)};
      const std::optional<Moment> planned = row.date("plan_start_date");
      const std::optional<Moment> now =
          planned ? row.date("last_recalc_date").value_or(*planned) : row.date("last_recalc_date");
      if (!now && project.exported)
        row.fail("plan_start_date", "leaves the project without a start");
      project.dataDate = now.value_or(0);
      project.plannedStart = std::max(project.dataDate, planned.value_or(project.dataDate));
      projects_.try_emplace(row["proj_id"], project);
      if (!project.exported) continue;
      if (plan_.name.empty()) plan_.start = project.plannedStart;
      plan_.name += (plan_.name.empty() ? "" : ", ") + row.text("proj_short_name");
      ++exportedCount_;
    }
    for (const Row& row : document_.rows("SCHEDOPTIONS")) {
      const auto found = projects_.find(row["proj_id"]);
      if (found == projects_.end()) continue;
      found->second.lagCalendar = row["sched_calendar_on_relationship_lag"];
      found->second.retainsLogic = row["sched_progress_override"] != "Y";
      found->second.ignoresOtherProjects = row["sched_outer_depend_type"] == "SD_None";
    }
  }

  const ProjectSettings& projectOf(const Row& row) const {
    const auto found = projects_.find(row["proj_id"]);
    if (found == projects_.end()) row.fail("proj_id", "names no project in the file");
    return found->second;
  }

  /// The list counts only if every exported project's options use one.
  std::set<std::string_view> resourcesToLevel() {
    std::set<std::string_view> options;
    for (const Row& row : document_.rows("SCHEDOPTIONS")) {
      const auto project = projects_.find(row["proj_id"]);
      if (project == projects_.end() || !project->second.exported) continue;
      if (row["level_all_rsrc_flag"] != "N") return {};
      options.insert(row["schedoptions_id"]);
    }
    std::set<std::string_view> listed;
    for (const Row& row : document_.rows("RSRCLEVELLIST")) {
      if (options.contains(row["schedoptions_id"])) listed.insert(row["rsrc_id"]);
    }
    return listed;
  }

  void readDueFinishes() {
    for (const Row& row : document_.rows("PROJECT")) {
      ProjectSettings& project = projects_.at(row["proj_id"]);
      if (const std::optional<Moment> date =
              project.exported ? row.date("plan_end_date") : std::nullopt) {
        const std::string name = row.text("proj_short_name");
        plan_.dueFinishes.push_back(
            {name, "project " + name, *date, 1, std::exchange(project.activities, {})});
      }
    }
  }

  /// A project's levelling priority, from 1 as the highest to 100, counts before its activities'.
  static std::int64_t priorityOf(const Row& row, const ProjectSettings& project) {
    constexpr std::array<std::string_view, 5> kLevels{"PT_Lowest", "PT_Low", "PT_Normal", "PT_High",
                                                      "PT_Top"};
    constexpr double kUsual = 10;
    const auto* const level = std::ranges::find(kLevels, row["priority_type"]);
    const double rank =
        std::clamp(parseNumber(project.row["priority_num"]).value_or(kUsual), 1.0, 100.0);
    return std::ssize(kLevels) * std::llround(kUsual - rank) +
           (level == kLevels.end() ? 0 : level - kLevels.begin() - 2);
  }

  void readTasks() {
    const std::vector<Row> rows = document_.rows("TASK", {"task_id", "proj_id"});
    ByKey<std::string_view> projectOfCode;
    bool codesRepeat = false;
    for (const Row& row : rows) {
      if (!projectOf(row).exported) continue;
      codesRepeat |= projectOfCode.try_emplace(row["task_code"], row["proj_id"]).first->second !=
                     row["proj_id"];
    }
    std::optional<Moment> start;
    for (const Row& row : rows) {
      if (!tasks_.try_emplace(row["task_id"], plan_.activities.size()).second) {
        row.fail("task_id", "an earlier row has too");
      }
      const ProjectSettings& project = projectOf(row);
      std::string id = row.text(row["task_code"].empty() ? "task_id" : "task_code");
      if (codesRepeat || !project.exported) id.insert(0, project.row.text("proj_short_name") + "/");
      projects_.at(row["proj_id"]).activities.push_back(static_cast<int>(plan_.activities.size()));
      const Activity& activity = plan_.activities.emplace_back(activityOf(row, project, id));
      ownCalendars_.push_back(activity.calendar);
      reading_.origins.push_back({.task = row,
                                  .lagRule = lagRuleOf(project),
                                  .ignoresOtherProjects = project.ignoresOtherProjects});
      if (!activity.scheduled() || activity.actualFinish) continue;
      const Moment first = activity.started() ? project.dataDate : project.plannedStart;
      start = std::min(start.value_or(first), first);
    }
    plan_.start = start.value_or(plan_.start);
  }

  LagRule lagRuleOf(const ProjectSettings& project) {
    if (project.lagCalendar == "rcal_Successor") return {LagRule::Successor};
    if (project.lagCalendar == "rcal_24Hour") return {LagRule::Common};
    if (project.lagCalendar != "rcal_ProjDefault") return {LagRule::Predecessor};
    return {LagRule::Common, calendars_[project.row["clndr_id"]]};
  }

  Activity::Kind kindOf(const Row& row, const ProjectSettings& project, const std::string& id) {
    const std::string_view type = row["task_type"];
    if (!project.exported) {
      notes_.add("activities of projects that were not exported, which keep their dates", id);
      return Activity::External;
    }
    if (type == "TT_LOE") return Activity::Effort;
    if (type == "TT_WBS") return Activity::Overhead;
    if (type == "TT_Mile") return Activity::StartMilestone;
    if (!type.empty() && type != "TT_Task" && type != "TT_Rsrc" && type != "TT_FinMile") {
      row.skip("task_type", "is no type of activity");
    }
    return Activity::Work;
  }

  Activity activityOf(const Row& row, const ProjectSettings& project, const std::string& id) {
    Activity activity{
        .id = id,
        .name = row.text("task_name"),
        .kind = kindOf(row, project, id),
        .calendar = calendars_[row["clndr_id"].empty() ? project.row["clndr_id"] : row["clndr_id"]],
        .stored = storedDates(row),
        .retainsLogic = project.retainsLogic,
        .priority = priorityOf(row, project)};
    readProgress(row, project, activity);
    if (!activity.scheduled()) return activity;

    activity.methods = {Method{row["task_type"].ends_with("Mile") ? 0 : durationOf(row, activity)}};
    if (activity.actualFinish) return activity;

    readConstraint(row, "cstr_type", "cstr_date", activity);
    readConstraint(row, "cstr_type2", "cstr_date2", activity);
    const std::optional<Moment> external = row.date("external_early_start_date");
    if (external && !project.ignoresOtherProjects) {
      activity.constraints.push_back({Constraint::StartNotBefore, *external});
    }
    if (row.date("expect_end_date")) {
      notes_.add("expected finish dates, in place of which the remaining duration was used", id);
    }
    return activity;
  }

  Seconds durationOf(const Row& row, const Activity& activity) {
    std::optional<Seconds> duration = row.hours("remain_drtn_hr_cnt");
    if (!duration) duration = row.hours("target_drtn_hr_cnt");
    if (!duration && !activity.actualFinish) {
      notes_.add("activities without a duration, given that of their dates or none", activity.id);
      const Span stored = activity.stored.value_or(Span{});
      duration = timing_.clock(activity.calendar).between(stored.begin, stored.end);
    }
    if (duration.value_or(0) < 0) notes_.add("negative durations, taken as 0", activity.id);
    return std::max<Seconds>(0, duration.value_or(0));
  }

  static void readProgress(const Row& row, const ProjectSettings& project, Activity& activity) {
    const std::string_view status = row["status_code"];
    activity.actualStart = row.date("act_start_date");
    activity.actualFinish = row.date("act_end_date");
    if (status == "TK_Complete" && !activity.actualFinish) {
      activity.actualFinish = activity.actualStart.value_or(project.dataDate);
    }
    if (!activity.actualStart && (activity.actualFinish || status == "TK_Active")) {
      activity.actualStart = activity.actualFinish.value_or(project.dataDate);
    }
    activity.notBefore = activity.started() ? project.dataDate : project.plannedStart;
    if (const std::optional<Moment> resume = row.date("resume_date"); !activity.actualFinish) {
      activity.notBefore = std::max(activity.notBefore, resume);
    }
  }

  void readConstraint(const Row& row, const char* typeColumn, const char* dateColumn,
                      Activity& activity) {
    const std::string_view type = row[typeColumn];
    if (type.empty()) return;
    if (type == "CS_ALAP") {
      activity.asLateAsPossible = true;
      return;
    }
    const bool mandatory = type == "CS_MANDSTART" || type == "CS_MANDFIN";
    const bool atStart = type == "CS_MANDSTART" || type.starts_with("CS_MSO");
    const std::string_view side = mandatory || type.size() < 6 ? "" : type.substr(6);
    if ((!mandatory && !atStart && !type.starts_with("CS_MEO")) ||
        (!side.empty() && side != "A" && side != "B")) {
      return row.skip(typeColumn, "is no type of constraint");
    }
    const std::optional<Moment> date = row.date(dateColumn);
    if (!date) {
      notes_.add("constraints without a date, ignored", activity.id);
      return;
    }
    if (side != "B") {
      activity.constraints.push_back(
          {atStart ? Constraint::StartNotBefore : Constraint::FinishNotBefore, *date});
    }
    if (side != "A") {
      activity.constraints.push_back(
          {atStart ? Constraint::StartNotAfter : Constraint::FinishNotAfter, *date, mandatory,
           mandatory ? std::nullopt : std::optional<Amount>(1)});
    }
  }

  void readHeadings() {
    std::vector<Row> rows = document_.rows("PROJWBS", {"wbs_id"});
    std::ranges::stable_sort(rows, {}, [](const Row& row) { return row.number("seq_num"); });
    ByKey<int> headings;
    std::vector<std::pair<int, Row>> added;
    for (const Row& row : rows) {
      const auto project = projects_.find(row["proj_id"]);
      if (project == projects_.end() || !project->second.exported) continue;
      if (row["proj_node_flag"] == "Y" && exportedCount_ == 1) {
        if (!row["wbs_name"].empty()) plan_.name = row.text("wbs_name");
        continue;
      }
      const int index = static_cast<int>(plan_.activities.size());
      headings[row["wbs_id"]] = index;
      added.emplace_back(index, row);
      plan_.activities.push_back({.name = row.text("wbs_name"), .kind = Activity::Summary});
    }
    const auto headingOf = [&headings](std::string_view key) {
      const auto found = headings.find(key);
      return found == headings.end() ? std::nullopt : std::optional(found->second);
    };
    const int first = static_cast<int>(reading_.origins.size());
    for (int task = 0; task < first; ++task) {
      plan_.activities[task].parent = headingOf(reading_.origins[task].task["wbs_id"]);
    }
    for (const auto& [index, row] : added) {
      const std::optional<int> parent = headingOf(row["parent_wbs_id"]);
      int depth = 0;
      std::optional<int> at = parent;
      for (; at && at != index && depth < kDeepestOutline; ++depth)
        at = plan_.activities[*at].parent;
      if (at == index) {
        row.skip("parent_wbs_id", "leads round in a loop");
      } else {
        plan_.activities[index].parent = parent;
      }
    }
    // A heading is known by its whole WBS code.
    for (const auto& [index, row] : added) {
      std::string& code = plan_.activities[index].id;
      int depth = 0;
      for (std::optional<int> at = index; at; at = plan_.activities[*at].parent) {
        if (++depth > kDeepestOutline) row.fail("parent_wbs_id", "leads through over 200 levels");
        code.insert(0, added[*at - first].second.text("wbs_short_name") + (depth > 1 ? "." : ""));
      }
    }
  }

  void readAssignments(Resources& resources) {
    for (const Row& row : document_.rows("TASKRSRC", {"task_id"})) {
      const auto task = tasks_.find(row["task_id"]);
      if (task == tasks_.end()) {
        notes_.add("assignments to activities that are not in the file, ignored", row["task_id"]);
        continue;
      }
      const Activity& activity = plan_.activities[task->second];
      if (activity.kind == Activity::External || activity.actualFinish ||
          !row["act_end_date"].empty())
        continue;
      reading_.origins[task->second].assignments.push_back(row);
    }
    for (std::size_t task = 0; task < reading_.origins.size(); ++task) {
      Origin& origin = reading_.origins[task];
      origin.stints = resources.assign(origin.task, origin.assignments, plan_.activities[task]);
    }
  }

  [[nodiscard]] std::optional<int> lagCalendar(int from, int to) const {
    const LagRule& rule = reading_.origins[to].lagRule;
    if (rule.kind == LagRule::Common) return rule.calendar;
    return ownCalendars_[rule.kind == LagRule::Successor ? to : from];
  }

  void readLinks() {
    const ByKey<LinkType> types{{"PR_FS", LinkType::FinishStart},
                                {"PR_SS", LinkType::StartStart},
                                {"PR_FF", LinkType::FinishFinish},
                                {"PR_SF", LinkType::StartFinish}};
    for (const Row& row : document_.rows("TASKPRED", {"task_id", "pred_task_id", "pred_type"})) {
      const auto from = tasks_.find(row["pred_task_id"]);
      const auto to = tasks_.find(row["task_id"]);
      if (from == tasks_.end() || to == tasks_.end()) {
        const auto known = from == tasks_.end() ? to : from;
        notes_.add("links to activities that are not in the file, ignored",
                   known == tasks_.end() ? row["task_id"] : plan_.activities[known->second].id);
        continue;
      }
      // A digit after the type numbers a further link between the same two activities.
      const auto type = types.find(row["pred_type"].substr(0, 5));
      if (type == types.end())
        notes_.add("links of no known type, taken as finish to start",
                   plan_.activities[from->second].id + " -> " + plan_.activities[to->second].id);
      const Origin& successor = reading_.origins[to->second];
      if (successor.ignoresOtherProjects &&
          successor.task["proj_id"] != reading_.origins[from->second].task["proj_id"]) {
        notes_.add("links from other projects, which the scheduling options say to ignore",
                   plan_.activities[to->second].id);
        continue;
      }
      plan_.dependencies.push_back(
          {.from = from->second,
           .to = to->second,
           .type = type == types.end() ? LinkType::FinishStart : type->second,
           .lag = row.hours("lag_hr_cnt").value_or(0),
           .calendar = lagCalendar(from->second, to->second)});
    }
  }

  Document& document_;
  Notes& notes_;
  Reading reading_;
  Plan& plan_ = reading_.plan;
  Calendars calendars_;
  ByKey<ProjectSettings> projects_;
  int exportedCount_ = 0;
  Timing timing_{plan_};
  std::vector<std::optional<int>> ownCalendars_;  // By activity, whatever its resources follow.
  ByKey<int> tasks_;
};

}  // namespace

Reading readPlan(Document& document, Notes& notes) {
  return PlanReader(document, notes).run();
}

}  // namespace crewline::formats::planner::xer
