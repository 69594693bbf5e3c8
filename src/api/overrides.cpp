#include "api/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "api/what_if.hpp"
#include "crewline/errors.hpp"
#include "formats/text/strings.hpp"
#include "model/added_units.hpp"
#include "model/dates.hpp"
#include "model/goals.hpp"
#include "model/limits.hpp"
#include "model/spelling.hpp"

namespace crewline::api {
namespace {

using formats::inQuotes;

/// What decimal fractions such as 0.29 * 100 may be off by.
constexpr double kRoundingNoise = 1e-6;

/// By id, else by name, else by either in any letter case.
Resource& resourceCalled(Project& project, const std::string& word) {
  const std::string lower = formats::lowerCase(word);
  const auto closeness = [&](const Resource& resource) {
    if (resource.id == word) return 3;
    if (resource.name == word) return 2;
    const bool alike =
        formats::lowerCase(resource.id) == lower || formats::lowerCase(resource.name) == lower;
    return alike ? 1 : 0;
  };
  std::vector<std::string> known;
  std::vector<std::string> closestIds;
  Resource* closest = nullptr;
  int best = 1;
  for (Resource& resource : project.resources) {
    known.push_back(resource.id);
    if (!resource.name.empty()) known.push_back(resource.name);
    const int score = closeness(resource);
    if (score < best) continue;
    if (score > best) closestIds.clear();
    best = score;
    closest = &resource;
    closestIds.push_back(inQuotes(resource.id));
  }
  if (closest == nullptr) {
    throw InputError(
        fmt::format("no resource is called {}{}", inQuotes(word), suggestion(word, known)));
  }
  if (closestIds.size() > 1) {
    throw InputError(fmt::format("several resources are called {}; use one of the ids {}",
                                 inQuotes(word), fmt::join(closestIds, ", ")));
  }
  return *closest;
}

void requireAmount(std::string_view what, const std::string& name, double value, double most) {
  if (value >= 0 && value <= most) return;
  throw InputError(
      fmt::format("the {} of {} must be from 0 to {}, not {}", what, inQuotes(name), most, value));
}

void replaceCapacities(Project& project, const ReadOptions& options) {
  for (Resource& resource : project.resources) {
    if (options.ignoreCapacities && resource.type == ResourceType::Renewable) {
      resource.capacity.clear();
    }
  }
  for (const auto& [name, units] : options.capacities) {
    Resource& resource = resourceCalled(project, name);
    const auto scale = static_cast<double>(std::max<Amount>(1, resource.scale));
    requireAmount("capacity", name, units, limits::kAmount / scale);
    resource.admitsOversized = false;
    resource.forcedLoad.clear();
    // Demands are whole, so the rest of a fraction could never be used.
    resource.capacity = constant(static_cast<Amount>(units * scale + kRoundingNoise));
  }
}

/// Readers give all crews one scale and keep costs by the unit, so scales play no part here.
/// Costs are whole, so fractions make all of them count in tenths, hundredths and so on.
void replaceCosts(Project& project, const ReadOptions& options, const WarningHandler& warn) {
  constexpr Amount kFinest = 1'000'000;
  std::vector<std::pair<Resource*, double>> changes;
  Amount parts = 1;
  for (const auto& [name, cost] : options.costs) {
    Resource& resource = resourceCalled(project, name);
    requireAmount("cost", name, cost, limits::kUnitCost);
    if (cost > 0 && cost <= kRoundingNoise) {
      throw InputError(fmt::format("the cost of {} must be 0 or above {}, not {}", inQuotes(name),
                                   kRoundingNoise, cost));
    }
    while (parts < kFinest && std::abs(std::remainder(cost * parts, 1)) > kRoundingNoise) {
      parts *= 10;
    }
    changes.emplace_back(&resource, cost);
  }
  if (parts > 1) {
    warn(fmt::format(
        "costs must be whole, so all are multiplied by {}, and the objective too; multiply any "
        "downtime cost likewise",
        parts));
    for (Resource& resource : project.resources) {
      if (resource.cost >= 0 && resource.cost <= limits::kUnitCost) resource.cost *= parts;
    }
  }
  for (const auto& [resource, cost] : changes) resource->cost = std::llround(cost * parts);
}

Time horizonOf(const Project& project, const std::string& text) {
  Time periods = 0;
  const char* const end = text.data() + text.size();
  const auto [last, error] = std::from_chars(text.data(), end, periods);
  if (error == std::errc() && last == end) return periods;
  if (!project.timeline) {
    throw InputError(fmt::format(
        "the horizon must be a whole number of periods, not {}; a date needs a project with dates",
        inQuotes(text)));
  }
  if (!parseDateTime(text)) {
    throw InputError(
        fmt::format("the horizon must be a whole number of periods or a date such as 2027-03-01 or "
                    "2027-03-01T07:30, not {}",
                    inQuotes(text)));
  }
  const Time horizon = finishBy(*project.timeline, text);
  if (horizon < 0) {
    throw InputError(fmt::format("the horizon {} is before the project's start, {}", text,
                                 dateOf(*project.timeline, 0)));
  }
  return horizon;
}

/// What is added is no part of the file, so all who read the answer are told of it.
void applyAdditions(Project& project, const ReadOptions& options, const WarningHandler& warn) {
  std::vector<std::string> changes;
  for (const auto& [name, units] : options.addedUnits) {
    Resource& resource = resourceCalled(project, name);
    const auto scale = static_cast<double>(std::max<Amount>(1, resource.scale));
    requireAmount("added units", name, units, limits::kAmount / scale);
    addToCapacity(resource, static_cast<Amount>(units * scale + kRoundingNoise));
    changes.push_back(fmt::format("{} more of {}", units, inQuotes(name)));
  }
  for (const auto& [calendar, shift] : options.addedShifts) {
    addShift(project, calendar, shift, warn);
    changes.push_back(fmt::format("work on {} in {}", shift,
                                  calendar == "*" ? "every calendar" : inQuotes(calendar)));
  }
  for (const auto& [id, length] : options.extensions) {
    extendTask(project, id, length);
    changes.push_back(fmt::format("{} longer by {}", inQuotes(id), length));
  }
  if (changes.empty()) return;
  const bool writtenBack = project.source || project.reading.table;
  warn(fmt::format("what if: {}{}", fmt::join(changes, "; "),
                   writtenBack ? ". A file that is written back gets only the new dates, so make "
                                 "that change in it too"
                               : ""));
}

void enforceDueDates(Project& project) {
  for (Task& task : project.tasks) {
    if (task.due) task.deadline = std::min(*task.due, task.deadline.value_or(*task.due));
  }
}

}  // namespace

void applyOverrides(Project& project, const ReadOptions& options, const WarningHandler& warn) {
  if (options.objective) replaceObjective(project, *options.objective);
  if (!options.goals.empty()) project.goals = options.goals;
  if (options.strictDates) enforceDueDates(project);
  if (options.horizon) project.horizon = horizonOf(project, *options.horizon);
  replaceCapacities(project, options);
  replaceCosts(project, options, warn);
  applyAdditions(project, options, warn);
}

}  // namespace crewline::api
