#pragma once

#include <map>
#include <set>
#include <vector>

#include "formats/plan/notes.hpp"
#include "formats/plan/plan.hpp"
#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/cells/time_rules.hpp"
#include "formats/tables/layout/name_index.hpp"

namespace crewline::formats::tables {

/// Fills a plan's resources from the resource table and from the names that tasks use.
class ResourceReader {
 public:
  ResourceReader(const Book& book, const NumberReader& numbers, const TimeRules& time,
                 const ReadOptions& options, planner::Plan& plan, planner::Notes& notes);

  /// What a row asks for: in lists such as `Welder[200%]; Crane`, and in columns that are headed
  /// with a resource's name.
  std::vector<planner::Assignment> assignmentsOf(const Record& record);

  /// Call once the plan has its activities. Deals with the limits that nobody set.
  void settleLimits();

  /// The columns that `assignmentsOf` has found to be headed with a resource's name.
  [[nodiscard]] std::set<const Column*> demandColumns() const;

 private:
  void addRow(const Record& record);
  void addLimit(const Record& record, int resource);
  int add(const Entry& entry, const std::string& id, const std::string& name);
  [[nodiscard]] std::optional<int> find(const Entry& entry, std::string_view name) const;
  void addList(const Entry& entry, const Entry& units, std::vector<planner::Assignment>& found);
  [[nodiscard]] bool isHeadcount(const Entry& entry) const;
  void addHeadcount(const Entry& entry, std::vector<planner::Assignment>& found);
  planner::Assignment assignmentOf(const Entry& entry, std::string_view text, double units);
  const std::vector<std::pair<const Column*, int>>& demandColumnsOf(const Record& record);

  const NumberReader& numbers_;
  const TimeRules& time_;
  const ReadOptions& options_;
  planner::Plan& plan_;
  planner::Notes& notes_;
  NameIndex names_;
  std::set<std::string> ids_;
  std::size_t listed_ = 0;       // The resources from this one on are in no resource table.
  std::set<int> defaultLimits_;  // Those with a limit that a planning tool fills in by itself.
  std::set<int> costItems_;
  std::map<const Section*, std::vector<std::pair<const Column*, int>>> demandColumns_;
};

}  // namespace crewline::formats::tables
