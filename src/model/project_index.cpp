#include "model/project_index.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "crewline/errors.hpp"
#include "model/limits.hpp"
#include "model/spelling.hpp"

namespace crewline {

void IdIndex::fillSlots() {
  slots_.assign(std::bit_ceil(2 * ids_.size() + 1), kAbsent);
  for (int item = 0; item < std::ssize(ids_); ++item) {
    int& slot = slots_[slotOf(ids_[item])];
    if (slot == kAbsent) {
      slot = item;
    } else if (firstRepeat_ == kAbsent) {
      firstRepeat_ = item;
    }
  }
}

std::size_t IdIndex::slotOf(std::string_view id) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = std::hash<std::string_view>()(id) & mask;
  while (slots_[slot] != kAbsent && ids_[slots_[slot]] != id) slot = (slot + 1) & mask;
  return slot;
}

std::string IdIndex::suggestionFor(std::string_view id) const {
  return suggestion(id, std::vector<std::string>(ids_.begin(), ids_.end()));
}

ProjectIndex::ProjectIndex(const Project& indexed)
    : project(indexed),
      tasks(indexed.tasks),
      resources(indexed.resources),
      calendars(indexed.calendars),
      byCalendar_(indexed.calendars.size()),
      byResource_(indexed.resources.size()) {}

const WorkingTime& ProjectIndex::calendar(const std::optional<std::string>& id) {
  if (!id) return alwaysOpen_;
  const int position = calendars.find(*id);
  const WorkingTime*& known = byCalendar_[position];
  if (known == nullptr) known = &keep(WorkingTime(project.calendars[position]));
  return *known;
}

const WorkingTime& ProjectIndex::workingTime(const Task& task, const Mode& mode) {
  const WorkingTime* open = &calendar(task.calendar);
  if (project.calendars.empty()) return *open;
  for (const auto& [id, profile] : mode.demands) {
    const int position = resources.find(id);
    const Resource& resource = project.resources[position];
    if (resource.type == ResourceType::Renewable &&
        std::any_of(profile.begin(), profile.end(), [](Amount amount) { return amount > 0; })) {
      const WorkingTime*& known = byResource_[position];
      if (known == nullptr) known = &calendar(resource.calendar);
      open = &overlap(*open, *known);
    }
  }
  return *open;
}

const WorkingTime& ProjectIndex::workingTime(const Hammock& hammock) {
  Mode mode;
  for (const auto& [id, amount] : hammock.demands) mode.demands[id] = {amount};
  return workingTime({.calendar = hammock.calendar}, mode);
}

const WorkingTime& ProjectIndex::overlap(const WorkingTime& first, const WorkingTime& second) {
  if (&first == &second || first.alwaysOpen()) return second;
  if (second.alwaysOpen()) return first;
  const WorkingTime*& known = overlaps_[{&first, &second}];
  if (known == nullptr) {
    WorkingTime both = first.overlap(second);
    known = both == first ? &first : both == second ? &second : &keep(std::move(both));
  }
  return *known;
}

const WorkingTime& ProjectIndex::keep(WorkingTime open) {
  keptShifts_ += open.storedShifts();
  if (keptShifts_ > limits::kAllShifts || std::ssize(kept_) == limits::kCalendars) {
    throw InputError(fmt::format(
        "the calendars and their overlaps pass the limit of {}, or of {} shifts between them",
        limits::kCalendars, limits::kAllShifts));
  }
  return kept_.emplace_back(std::move(open));
}

}  // namespace crewline
