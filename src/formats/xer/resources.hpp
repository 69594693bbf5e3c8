#pragma once

#include <unordered_map>

#include "formats/plan/placement.hpp"
#include "formats/plan/timing.hpp"
#include "formats/xer/calendars.hpp"

namespace crewline::formats::planner::xer {

/// Reads resources and roles with their limits into a plan, and assignments onto its activities.
class Resources {
 public:
  /// Prices are those at the plan's start.
  Resources(Document& document, Plan& plan, Calendars& calendars, Notes& notes);

  /// Only these are levelled, if there are any.
  void levelOnly(const std::set<std::string_view>& keys);
  /// Gives an unfinished activity what remains of its TASKRSRC rows, and says when each works.
  std::vector<Stint> assign(const Row& task, const std::vector<Row>& rows, Activity& activity);

 private:
  struct Entry {
    Row row;
    std::optional<int> index;  ///< In the plan. Materials have none, nor roles that are not in use.
  };

  int add(const Row& row, const char* key, const char* code, const char* name);
  void readLimits(std::vector<Row> rows, PlanResource& resource);
  std::optional<int> resourceOf(const Row& assignment, const Activity& activity);
  std::vector<Assignment> curved(const Row& row, const Assignment& even, const Row& task,
                                 const Activity& activity);

  Plan& plan_;
  Calendars& calendars_;
  Notes& notes_;
  Timing timing_;
  std::unordered_map<std::string_view, Entry> resources_;
  std::unordered_map<std::string_view, Entry> roles_;
  std::unordered_map<std::string_view, std::vector<Row>> roleLimits_;
  std::unordered_map<std::string_view, Row> curves_;
  std::unordered_map<std::string_view, Row> shifts_;
};

}  // namespace crewline::formats::planner::xer
