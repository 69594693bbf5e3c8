#include "formats/p6xml/fields.hpp"

#include <algorithm>
#include <array>

#include "formats/plan/values.hpp"

namespace crewline::formats::planner::p6xml {
namespace {

constexpr auto kFlags =
    std::to_array<Code>({{"1", "Y"}, {"0", "N"}, {"true", "Y"}, {"false", "N"}});
constexpr auto kOtherProjects = std::to_array<Code>(
    {{"1", "SD_None"}, {"0", "SD_Both"}, {"true", "SD_None"}, {"false", "SD_Both"}});
constexpr auto kProgressRules = std::to_array<Code>(
    {{"Progress Override", "Y"}, {"Retained Logic", "N"}, {"Actual Dates", "N"}});
constexpr auto kLagCalendars =
    std::to_array<Code>({{"Predecessor Activity Calendar", "rcal_Predecessor"},
                         {"Successor Activity Calendar", "rcal_Successor"},
                         {"Project Default Calendar", "rcal_ProjDefault"},
                         {"24 Hour Calendar", "rcal_24Hour"}});
constexpr auto kResourceTypes =
    std::to_array<Code>({{"Labor", "RT_Labor"}, {"Nonlabor", "RT_Equip"}, {"Material", "RT_Mat"}});
constexpr auto kActivityTypes = std::to_array<Code>({{"Task Dependent", "TT_Task"},
                                                     {"Resource Dependent", "TT_Rsrc"},
                                                     {"Level of Effort", "TT_LOE"},
                                                     {"Start Milestone", "TT_Mile"},
                                                     {"Finish Milestone", "TT_FinMile"},
                                                     {"WBS Summary", "TT_WBS"}});
constexpr auto kStatuses = std::to_array<Code>(
    {{"Not Started", "TK_NotStart"}, {"In Progress", "TK_Active"}, {"Completed", "TK_Complete"}});
constexpr auto kPriorities = std::to_array<Code>({{"Top", "PT_Top"},
                                                  {"High", "PT_High"},
                                                  {"Normal", "PT_Normal"},
                                                  {"Low", "PT_Low"},
                                                  {"Lowest", "PT_Lowest"}});
constexpr auto kConstraints = std::to_array<Code>({{"Start On", "CS_MSO"},
                                                   {"Start On or Before", "CS_MSOB"},
                                                   {"Start On or After", "CS_MSOA"},
                                                   {"Finish On", "CS_MEO"},
                                                   {"Finish On or Before", "CS_MEOB"},
                                                   {"Finish On or After", "CS_MEOA"},
                                                   {"As Late As Possible", "CS_ALAP"},
                                                   {"Mandatory Start", "CS_MANDSTART"},
                                                   {"Mandatory Finish", "CS_MANDFIN"}});
constexpr auto kRelationships = std::to_array<Code>({{"Finish to Start", "PR_FS"},
                                                     {"Start to Start", "PR_SS"},
                                                     {"Finish to Finish", "PR_FF"},
                                                     {"Start to Finish", "PR_SF"}});
constexpr auto kSubjects = std::to_array<Code>({{"Activity", "TASK"}});

constexpr auto kProject = std::to_array<Field>({{"ObjectId", "proj_id"},
                                                {"Id", "proj_short_name"},
                                                {"ActivityDefaultCalendarObjectId", "clndr_id"},
                                                {"PlannedStartDate", "plan_start_date"},
                                                {"DataDate", "last_recalc_date"},
                                                {"MustFinishByDate", "plan_end_date"},
                                                {"ScheduledFinishDate", "scd_end_date"},
                                                {"LevelingPriority", "priority_num"}});
constexpr auto kOptions = std::to_array<Field>(
    {{"RelationshipLagCalendar", "sched_calendar_on_relationship_lag", kLagCalendars},
     {"OutOfSequenceScheduleType", "sched_progress_override", kProgressRules},
     {"IgnoreOtherProjectRelationships", "sched_outer_depend_type", kOtherProjects}});
constexpr auto kCalendar = std::to_array<Field>({{"ObjectId", "clndr_id"},
                                                 {"Name", "clndr_name"},
                                                 {"BaseCalendarObjectId", "base_clndr_id"},
                                                 {"IsDefault", "default_flag", kFlags}});
constexpr auto kResource = std::to_array<Field>({{"ObjectId", "rsrc_id"},
                                                 {"Id", "rsrc_short_name"},
                                                 {"Name", "rsrc_name"},
                                                 {"ResourceType", "rsrc_type", kResourceTypes},
                                                 {"CalendarObjectId", "clndr_id"}});
constexpr auto kResourceRate = std::to_array<Field>({{"ResourceObjectId", "rsrc_id"},
                                                     {"EffectiveDate", "start_date"},
                                                     {"MaxUnitsPerTime", "max_qty_per_hr"},
                                                     {"PricePerUnit", "cost_per_qty"},
                                                     {"ShiftPeriodObjectId", "shift_period_id"}});
constexpr auto kRole = std::to_array<Field>(
    {{"ObjectId", "role_id"}, {"Id", "role_short_name"}, {"Name", "role_name"}});
constexpr auto kRoleRate = std::to_array<Field>({{"RoleObjectId", "role_id"},
                                                 {"EffectiveDate", "start_date"},
                                                 {"MaxUnitsPerTime", "max_qty_per_hr"},
                                                 {"PricePerUnit", "cost_per_qty"}});
constexpr auto kShiftPeriod =
    std::to_array<Field>({{"ObjectId", "shift_period_id"}, {"StartHour", "shift_start_hr_num"}});
constexpr auto kCurve = std::to_array<Field>({{"ObjectId", "curv_id"}});
constexpr auto kUserField = std::to_array<Field>({{"ObjectId", "udf_type_id"},
                                                  {"SubjectArea", "table_name", kSubjects},
                                                  {"Title", "udf_type_label"}});
constexpr auto kUserValue =
    std::to_array<Field>({{"TypeObjectId", "udf_type_id"}, {"TextValue", "udf_text"}});
constexpr auto kHeading = std::to_array<Field>({{"ObjectId", "wbs_id"},
                                                {"Code", "wbs_short_name"},
                                                {"Name", "wbs_name"},
                                                {"ParentObjectId", "parent_wbs_id"},
                                                {"SequenceNumber", "seq_num"}});
constexpr auto kActivity =
    std::to_array<Field>({{"ObjectId", "task_id"},
                          {"Id", "task_code"},
                          {"Name", "task_name"},
                          {"WBSObjectId", "wbs_id"},
                          {"CalendarObjectId", "clndr_id"},
                          {"Type", "task_type", kActivityTypes},
                          {"Status", "status_code", kStatuses},
                          {"LevelingPriority", "priority_type", kPriorities},
                          {"RemainingDuration", "remain_drtn_hr_cnt"},
                          {"PlannedDuration", "target_drtn_hr_cnt"},
                          {"PrimaryConstraintType", "cstr_type", kConstraints},
                          {"PrimaryConstraintDate", "cstr_date"},
                          {"SecondaryConstraintType", "cstr_type2", kConstraints},
                          {"SecondaryConstraintDate", "cstr_date2"},
                          {"ExternalEarlyStartDate", "external_early_start_date"},
                          {"ExpectedFinishDate", "expect_end_date"},
                          {"SuspendDate", "suspend_date"},
                          {"ResumeDate", "resume_date"},
                          {"EarlyStartDate", "early_start_date"},
                          {"EarlyFinishDate", "early_end_date"},
                          {"RemainingEarlyStartDate", "restart_date"},
                          {"RemainingEarlyFinishDate", "reend_date"},
                          {"LateStartDate", "late_start_date"},
                          {"LateFinishDate", "late_end_date"},
                          {"TotalFloat", "total_float_hr_cnt"},
                          {"FreeFloat", "free_float_hr_cnt"},
                          {"RemainingFloat", "remain_float_hr_cnt"},
                          {"IsCritical", "critical_flag"},
                          {"ActualStartDate", "act_start_date"},
                          {"ActualFinishDate", "act_end_date"},
                          {"PlannedStartDate", "target_start_date"},
                          {"PlannedFinishDate", "target_end_date"},
                          {"StartDate", "shown_start_date"},
                          {"FinishDate", "shown_end_date"},
                          {"RemainingLateStartDate", "rem_late_start_date"},
                          {"RemainingLateFinishDate", "rem_late_end_date"}});
constexpr auto kAssignment =
    std::to_array<Field>({{"ActivityObjectId", "task_id"},
                          {"ResourceObjectId", "rsrc_id"},
                          {"RoleObjectId", "role_id"},
                          {"ResourceCurveObjectId", "curv_id"},
                          {"RemainingUnits", "remain_qty"},
                          {"PlannedUnits", "target_qty"},
                          {"RemainingUnitsPerTime", "remain_qty_per_hr"},
                          {"PlannedUnitsPerTime", "target_qty_per_hr"},
                          {"RemainingLag", "relag_drtn_hr_cnt"},
                          {"PlannedLag", "target_lag_drtn_hr_cnt"},
                          {"RemainingCurve", "remain_crv"},
                          {"RemainingStartDate", "restart_date"},
                          {"RemainingFinishDate", "reend_date"},
                          {"ActualStartDate", "act_start_date"},
                          {"ActualFinishDate", "act_end_date"},
                          {"PlannedStartDate", "target_start_date"},
                          {"PlannedFinishDate", "target_end_date"},
                          {"StartDate", "shown_start_date"},
                          {"FinishDate", "shown_end_date"},
                          {"RemainingLateStartDate", "rem_late_start_date"},
                          {"RemainingLateFinishDate", "rem_late_end_date"}});
constexpr auto kRelationship =
    std::to_array<Field>({{"SuccessorActivityObjectId", "task_id"},
                          {"PredecessorActivityObjectId", "pred_task_id"},
                          {"Type", "pred_type", kRelationships},
                          {"Lag", "lag_hr_cnt"}});

constexpr auto kKinds = std::to_array<Kind>({{"Project", "PROJECT", kProject},
                                             {"ScheduleOptions", "SCHEDOPTIONS", kOptions},
                                             {"Calendar", "CALENDAR", kCalendar},
                                             {"Resource", "RSRC", kResource},
                                             {"ResourceRate", "RSRCRATE", kResourceRate},
                                             {"Role", "ROLES", kRole},
                                             {"RoleRate", "ROLERATE", kRoleRate},
                                             {"RoleLimit", "ROLELIMIT", kRoleRate},
                                             {"ShiftPeriod", "SHIFTPER", kShiftPeriod},
                                             {"ResourceCurve", "RSRCCURVDATA", kCurve},
                                             {"UDFType", "UDFTYPE", kUserField},
                                             {"UDF", "UDFVALUE", kUserValue},
                                             {"WBS", "PROJWBS", kHeading},
                                             {"Activity", "TASK", kActivity},
                                             {"ResourceAssignment", "TASKRSRC", kAssignment},
                                             {"Relationship", "TASKPRED", kRelationship}});

constexpr auto kActivityOrder = std::to_array<std::string_view>({"EarlyFinishDate",
                                                                 "EarlyStartDate",
                                                                 "EstimatedWeight",
                                                                 "ExpectedFinishDate",
                                                                 "FinishDate",
                                                                 "GUID",
                                                                 "Id",
                                                                 "Name",
                                                                 "ObjectId",
                                                                 "PlannedDuration",
                                                                 "PlannedFinishDate",
                                                                 "PlannedLaborCost",
                                                                 "PlannedLaborUnits",
                                                                 "PlannedStartDate",
                                                                 "PrimaryConstraintDate",
                                                                 "PrimaryConstraintType",
                                                                 "PrimaryResourceObjectId",
                                                                 "ProjectName",
                                                                 "ProjectObjectId",
                                                                 "RemainingDuration",
                                                                 "RemainingEarlyFinishDate",
                                                                 "RemainingEarlyStartDate",
                                                                 "RemainingLaborCost",
                                                                 "RemainingLaborUnits",
                                                                 "ResumeDate",
                                                                 "ReviewRequired",
                                                                 "ScopePercentComplete",
                                                                 "SecondaryConstraintDate",
                                                                 "SecondaryConstraintType",
                                                                 "StartDate",
                                                                 "Status",
                                                                 "SuspendDate",
                                                                 "TotalFloat",
                                                                 "Type",
                                                                 "UnitsPercentComplete",
                                                                 "WBSObjectId"});
constexpr auto kRootOrder = std::to_array<std::string_view>(
    {"UDFType", "ExpenseCategory", "NotebookTopic", "FundingSource", "OBS", "ProjectCodeType",
     "Calendar", "Resource", "Role", "Project"});

}  // namespace

std::string Field::inXer(const std::string& value) const {
  const auto known = std::ranges::find(codes, value, &Code::name);
  if (known != codes.end()) return std::string(known->code);
  std::string escaped;
  for (const char letter : value) escaped.append(letter == '"' ? 2 : 1, letter);
  return escaped;
}

std::string Field::inXml(std::string_view value) const {
  const auto known = std::ranges::find(codes, value, &Code::code);
  if (known != codes.end()) return std::string(known->name);
  const std::optional<Moment> date =
      std::string_view(name).ends_with("Date") ? parseMoment(value) : std::nullopt;
  return date ? formatDateTime(*date) : std::string(value);
}

const Kind& kindOf(std::string_view element) {
  return *std::ranges::find(kKinds, element, &Kind::element);
}

std::span<const std::string_view> orderIn(std::string_view element) {
  if (element == "Activity") return kActivityOrder;
  return element == "APIBusinessObjects" ? std::span<const std::string_view>(kRootOrder)
                                         : std::span<const std::string_view>();
}

}  // namespace crewline::formats::planner::p6xml
