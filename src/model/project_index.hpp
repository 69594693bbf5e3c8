#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "crewline/project.hpp"
#include "model/working_time.hpp"

namespace crewline {

/// Finds items by id. It refers to their ids, so they must outlive it.
class IdIndex {
 public:
  static constexpr int kAbsent = -1;

  template <typename Item>
  explicit IdIndex(const std::vector<Item>& items) {
    ids_.reserve(items.size());
    for (const Item& item : items) ids_.emplace_back(item.id);
    fillSlots();
  }

  /// The position of the first item with this id, or kAbsent.
  [[nodiscard]] int find(std::string_view id) const { return slots_[slotOf(id)]; }
  /// The position of the first item whose id an earlier one has, or kAbsent.
  [[nodiscard]] int firstRepeat() const { return firstRepeat_; }
  /// For a message about an unknown id: the nearest known one, as `suggestion` words it.
  [[nodiscard]] std::string suggestionFor(std::string_view id) const;

 private:
  void fillSlots();
  [[nodiscard]] std::size_t slotOf(std::string_view id) const;

  std::vector<std::string_view> ids_;
  std::vector<int> slots_;  // Open addressing: one allocation, where a map makes one an item.
  int firstRepeat_ = kAbsent;
};

/// A project with its references resolved. Working times are built on first use and kept, so one
/// index serves one thread, and they need a valid project.
class ProjectIndex {
 public:
  explicit ProjectIndex(const Project& indexed);

  /// A calendar's open periods; always open without one.
  const WorkingTime& calendar(const std::optional<std::string>& id);
  /// Where the task's calendar and those of the renewable resources that the mode demands are open.
  const WorkingTime& workingTime(const Task& task, const Mode& mode);

  const WorkingTime& workingTime(const Hammock& hammock);

  const Project& project;
  const IdIndex tasks;
  const IdIndex resources;
  const IdIndex calendars;

 private:
  const WorkingTime& overlap(const WorkingTime& first, const WorkingTime& second);
  const WorkingTime& keep(WorkingTime open);

  const WorkingTime alwaysOpen_;
  std::deque<WorkingTime> kept_;
  std::int64_t keptShifts_ = 0;
  std::vector<const WorkingTime*> byCalendar_;
  std::vector<const WorkingTime*> byResource_;
  std::map<std::pair<const WorkingTime*, const WorkingTime*>, const WorkingTime*> overlaps_;
};

}  // namespace crewline
