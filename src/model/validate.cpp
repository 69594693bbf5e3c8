#include "model/validate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "model/dates.hpp"
#include "model/demands.hpp"
#include "model/goals.hpp"
#include "model/limits.hpp"
#include "model/wording.hpp"

namespace crewline {
namespace {

using wording::nameOf;

template <typename... Parts>
[[noreturn]] void refuseInput(fmt::format_string<Parts...> cause, Parts&&... parts) {
  throw InputError(fmt::format(cause, std::forward<Parts>(parts)...));
}

/// Runs the checks, and puts the place before any error. It is only worded when there is one.
template <typename Place, typename Checks>
void checkAt(Place place, Checks checks) {
  try {
    checks();
  } catch (const InputError& error) {
    refuseInput("{}: {}", place(), error.what());
  }
}

void requireWithin(const char* key, std::int64_t value, std::int64_t least, std::int64_t most) {
  if (value < least || value > most) {
    refuseInput("{} must be from {} to {}, not {}", key, least, most, value);
  }
}

void requireTime(const char* key, std::optional<Time> time) {
  if (time) requireWithin(key, *time, -limits::kTime, limits::kTime);
}

void requireCount(const char* things, std::int64_t count, std::int64_t most) {
  if (count > most) refuseInput("too many {}: the limit is {}", things, most);
}

bool wellFormedUtf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const auto lead = static_cast<unsigned char>(text[at++]);
    if (lead < 0x80) continue;
    if (lead < 0xC2 || lead > 0xF4) return false;
    const int following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    char32_t code = lead & (0x3F >> following);
    for (int read = 0; read < following; ++read, ++at) {
      if (at == text.size() || (text[at] & 0xC0) != 0x80) return false;
      code = code << 6 | (text[at] & 0x3F);
    }
    const bool overlong = (following == 2 && code < 0x800) || (following == 3 && code < 0x10000);
    if (overlong || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return false;
  }
  return true;
}

template <typename Item>
void requireIds(const char* kind, const std::vector<Item>& items, const IdIndex& index) {
  for (std::size_t at = 0; at < items.size(); ++at) {
    if (!wellFormedUtf8(items[at].id) || !wellFormedUtf8(items[at].name)) {
      refuseInput("{} {}: its id or name is not valid UTF-8", kind, at + 1);
    }
  }
  if (const int repeat = index.firstRepeat(); repeat != IdIndex::kAbsent) {
    const std::string& id = items[repeat].id;
    refuseInput(R"({}s {} and {} have the same id "{}")", kind, index.find(id) + 1, repeat + 1, id);
  }
}

int requireKnown(const char* kind, const std::string& id, const IdIndex& index) {
  const int position = index.find(id);
  if (position != IdIndex::kAbsent) return position;
  if (!wellFormedUtf8(id)) refuseInput("the id of its {} is not valid UTF-8", kind);
  refuseInput(R"(unknown {} "{}"{})", kind, id, index.suggestionFor(id));
}

void requireSteps(const char* key, const Steps& steps, std::int64_t most) {
  if (steps.empty()) refuseInput("{} is missing", key);
  if (steps[0].from != 0) {
    refuseInput("the first step of {} must be from 0, not from {}", key, steps[0].from);
  }
  for (std::size_t at = 0; at < steps.size(); ++at) {
    if (at > 0 && steps[at].from <= steps[at - 1].from) {
      refuseInput("the steps of {} must ascend, but {} follows {}", key, steps[at].from,
                  steps[at - 1].from);
    }
    requireWithin("the time of a step", steps[at].from, 0, limits::kTime);
    requireWithin(key, steps[at].value, 0, most);
  }
}

void requireSpans(const char* key, const std::vector<Span>& spans) {
  requireCount(key, std::ssize(spans), limits::kShifts);
  for (const Span span : spans) {
    requireTime(key, span.begin);
    requireTime(key, span.end);
    if (span.end < span.begin) {
      refuseInput("{}: [{}, {}] ends before it begins", key, span.begin, span.end);
    }
  }
}

/// Shifts per open period: up to the end of the first repetition, and within a repetition.
struct ShiftDensity {
  double stored = 0;
  double repeating = 0;
};

ShiftDensity shiftDensityOf(const WorkingTime& open) {
  const Time end = open.repeatsFrom() + open.period();
  const auto from = [&](Time begin, std::int64_t shifts) {
    return static_cast<double>(shifts) / static_cast<double>(open.openIn(begin, end));
  };
  return {from(0, open.storedShifts()),
          open.period() > 1 ? from(open.repeatsFrom(), open.repeatingShifts()) : 0};
}

/// Whether the limits on shifts and pauses hold by a wide margin, in a project that may be invalid.
/// Building a calendar with decades of holidays to find out takes longer than solving a small plan.
bool hasFewShifts(const Project& project) {
  double shifts = 0;
  for (const Calendar& calendar : project.calendars) {
    double last = 0;
    for (const auto* spans : {&calendar.closed, &calendar.opened}) {
      for (const Span span : *spans) last = std::max(last, static_cast<double>(span.end));
      shifts += static_cast<double>(spans->size());
    }
    const double period =
        std::max(1.0, static_cast<double>(calendar.period.value_or(limits::kTime)));
    shifts += (last / period + 3) * static_cast<double>(calendar.shifts.size());
  }
  double work = 0;
  for (const Task& task : project.tasks) {
    for (const Mode& mode : task.modes) {
      for (const Step step : mode.duration) {
        if (step.value > limits::kShifts / 2) return false;
        work += std::abs(static_cast<double>(step.value)) *
                static_cast<double>(mode.demands.size() + 1);
      }
    }
  }
  const auto overlaps = [](const Resource& resource) { return resource.calendar.has_value(); };
  return shifts < limits::kShifts && work < limits::kStretches &&
         std::ranges::none_of(project.resources, overlaps);
}

class Validator {
 public:
  explicit Validator(ProjectIndex& index)
      : index_(index),
        project_(index.project),
        groups_(project_.groups),
        largest_(project_.resources.size()),
        together_(project_.resources.size()),
        fewShifts_(hasFewShifts(project_)) {}

  void run() {
    checkHeader();
    for (const Calendar& calendar : project_.calendars) {
      checkAt([&] { return nameOf(calendar); }, [&] { checkCalendar(calendar); });
    }
    for (const Resource& resource : project_.resources) {
      checkAt([&] { return nameOf(resource); }, [&] { checkResource(resource); });
    }
    checkGroups();
    for (const Task& task : project_.tasks) {
      checkAt([&] { return nameOf(task); }, [&] { checkTask(task); });
    }
    for (const Link& link : project_.links) {
      checkAt([&] { return placeOf(link); }, [&] { checkLink(link); });
    }
    for (const Hammock& hammock : project_.hammocks) {
      checkAt([&] { return nameOf(hammock); }, [&] { checkHammock(hammock); });
    }
    checkTotals();
  }

 private:
  /// A resource's largest demand within the task that last used it.
  struct Largest {
    const Task* task = nullptr;
    Amount amount = 0;
  };

  void checkHeader() const {
    requireCount("tasks", std::ssize(project_.tasks), limits::kTasks);
    requireCount("groups", std::ssize(project_.groups), limits::kTasks);
    requireCount("links", std::ssize(project_.links), limits::kLinks);
    requireCount("resources", std::ssize(project_.resources), limits::kResources);
    requireCount("calendars", std::ssize(project_.calendars), limits::kCalendars);
    if (!wellFormedUtf8(project_.name)) refuseInput("the project's name is not valid UTF-8");
    requireIds("calendar", project_.calendars, index_.calendars);
    requireIds("resource", project_.resources, index_.resources);
    requireIds("group", project_.groups, groups_);
    requireIds("task", project_.tasks, index_.tasks);
    requireIds("hammock", project_.hammocks, IdIndex(project_.hammocks));
    if (project_.horizon) {
      requireWithin("horizon", *project_.horizon, 0, limits::kTime);
    } else if (project_.objective == Objective::ResourceCost) {
      refuseInput("the objective resource_cost needs a horizon");
    }
    if (project_.timeline) validateTimeline(*project_.timeline);
    checkGoals();
  }

  void checkGoals() const {
    const std::vector<Goal> goals = goalsOf(project_);
    for (const Goal goal : goals) {
      if (std::ranges::count(goals, goal) > 1)
        refuseInput("the goals list {} twice", crewline::nameOf(goal));
    }
    if (!hasGoal(project_, goalOf(project_.objective))) {
      refuseInput("the goals must include the objective, {}; add it, or choose another objective",
                  crewline::nameOf(project_.objective));
    }
  }

  void checkCalendar(const Calendar& calendar) {
    if (calendar.period) requireWithin("period", *calendar.period, 1, limits::kTime);
    requireSpans("shifts", calendar.shifts);
    requireSpans("closed", calendar.closed);
    requireSpans("opened", calendar.opened);
    if (!fewShifts_) index_.calendar(calendar.id);  // Building it applies the limits on shifts.
  }

  void checkResource(const Resource& resource) {
    if (!resource.capacity.empty()) requireSteps("capacity", resource.capacity, limits::kAmount);
    if (!resource.forcedLoad.empty())
      requireSteps("forced_load", resource.forcedLoad, limits::kAmount);
    if (resource.type == ResourceType::Nonrenewable &&
        (resource.admitsOversized || !resource.forcedLoad.empty())) {
      refuseInput("admits_oversized and forced_load are for renewable resources");
    }
    requireWithin("cost", resource.cost, 0, limits::kUnitCost);
    requireWithin("scale", resource.scale, 1, limits::kAmount);
    if (resource.calendar) requireKnown("calendar", *resource.calendar, index_.calendars);
    if (resource.type == ResourceType::Renewable || resource.capacity.empty()) return;
    if (resource.capacity.size() > 1) {
      refuseInput("the capacity of a nonrenewable resource is one number, not steps");
    }
    ++budgets_;
  }

  void checkGroups() const {
    std::vector<int> parents;
    parents.reserve(project_.groups.size());
    for (const Group& group : project_.groups) {
      checkAt([&] { return fmt::format(R"(group "{}")", group.id); },
              [&] {
                parents.push_back(group.parent ? requireKnown("parent", *group.parent, groups_)
                                               : IdIndex::kAbsent);
              });
    }
    for (int group = 0; group < std::ssize(parents); ++group) {
      const std::string& id = project_.groups[group].id;
      std::int64_t depth = 1;
      for (int above = parents[group]; above != IdIndex::kAbsent; above = parents[above]) {
        if (above == group) refuseInput(R"(group "{}" lies within itself)", id);
        if (++depth > limits::kGroupDepth) {
          refuseInput(R"(group "{}": its parents form a cycle or more than {} levels)", id,
                      limits::kGroupDepth);
        }
      }
    }
  }

  void checkTask(const Task& task) {
    requireTime("release", task.release);
    requireTime("deadline", task.deadline);
    requireTime("due", task.due);
    requireWithin("late_cost", task.lateCost, 0, limits::kUnitCost);
    requireWithin("early_cost", task.earlyCost, 0, limits::kUnitCost);
    requireWithin("priority", task.priority, -limits::kPriority, limits::kPriority);
    if (task.due) dateCosts_ += std::max(task.lateCost, task.earlyCost);
    if (dateCosts_ > limits::kDateCosts) {
      refuseInput("the late and early costs of all tasks may add up to at most {}",
                  limits::kDateCosts);
    }
    requireTime("the actual start", task.actualStart);
    requireTime("the actual finish", task.actualFinish);
    if (task.stored) {
      requireTime("the stored start", task.stored->begin);
      requireTime("the stored finish", task.stored->end);
    }
    if (task.calendar) requireKnown("calendar", *task.calendar, index_.calendars);
    if (task.group) requireKnown("group", *task.group, groups_);
    if (task.modes.empty()) refuseInput("it needs at least one mode");
    std::int64_t modes = 0;
    std::int64_t stretches = 0;
    for (const Mode& mode : task.modes) {
      checkAt([&] { return fmt::format("mode {}", &mode - task.modes.data() + 1); },
              [&] {
                checkMode(task, mode);
                stretches = std::max(stretches, stretchesOf(task, mode));
              });
      modes += std::ssize(mode.duration);
    }
    requireCount("modes and duration steps", modes, limits::kModesPerTask);
    requireCount("modes and duration steps in the project", modes_ += modes, limits::kModes);
    requireCount("pauses in the project", stretches_ += stretches, limits::kStretches);
  }

  void checkMode(const Task& task, const Mode& mode) {
    requireSteps("duration", mode.duration, limits::kTime);
    if (mode.avoids &&
        project_.calendars[requireKnown("calendar", *mode.avoids, index_.calendars)].period) {
      refuseInput("the calendar that it avoids must have no period");
    }
    if (mode.onlyStart) requireWithin("only_start", *mode.onlyStart, 0, limits::kTime);
    if (mode.onlyStart && mode.duration.size() > 1)
      refuseInput("with only_start, its duration is one number");
    for (const auto& [id, from] : mode.demandFrom) {
      const auto amounts = mode.demands.find(id);
      if (amounts == mode.demands.end() || amounts->second.size() != from.size()) {
        refuseInput("demandFrom must have one period for each amount of a demand");
      }
      Steps steps;
      for (const Time period : from) steps.push_back({period, amounts->second[steps.size()]});
      requireSteps("a demand", steps, limits::kAmount);
    }
    std::int64_t values = budgets_;
    for (const auto& demand : mode.demands) {
      const int resource = requireKnown("resource", demand.first, index_.resources);
      checkAt([&] { return nameOf(project_.resources[resource]); },
              [&] { checkDemand(task, resource, demand.second); });
      values += std::ssize(demand.second);
    }
    demands_ += values * std::ssize(mode.duration);
    requireCount("demand values in the project", demands_, limits::kDemands);
  }

  void checkDemand(const Task& task, int resource, const std::vector<Amount>& profile) {
    if (profile.empty()) refuseInput("the demand is an empty list");
    if (profile.size() > 1 && project_.resources[resource].type == ResourceType::Nonrenewable) {
      refuseInput("the demand on a nonrenewable resource is one number, not a list");
    }
    Largest& largest = largest_[resource];
    if (largest.task != &task) largest = {&task, 0};
    for (const Amount amount : profile) {
      requireWithin("the demand", amount, 0, limits::kAmount);
      together_[resource] += std::max<Amount>(0, amount - largest.amount);
      largest.amount = std::max(largest.amount, amount);
    }
  }

  /// About how many stretches pauses cut its demands into, going by the mean length of a shift.
  std::int64_t stretchesOf(const Task& task, const Mode& mode) {
    if (fewShifts_) return 0;
    const WorkingTime& open = index_.workingTime(task, mode);
    if (!task.pausable || open.alwaysOpen() || open.storedShifts() == 0) return 0;
    const auto [known, fresh] = densities_.try_emplace(&open);
    if (fresh) known->second = shiftDensityOf(open);
    const ShiftDensity density = known->second;
    double work = 0;
    for (const Step step : mode.duration) work = std::max(work, static_cast<double>(step.value));
    const auto stretches =
        std::max(std::min(open.storedShifts(), static_cast<std::int64_t>(work * density.stored)),
                 static_cast<std::int64_t>(work * density.repeating));
    requireCount("pauses", stretches, limits::kShifts / 2);
    return stretches * std::max<std::int64_t>(1, std::ssize(mode.demands));
  }

  [[nodiscard]] std::string placeOf(const Link& link) const {
    const auto number = &link - project_.links.data() + 1;
    if (!wellFormedUtf8(link.from + link.to)) return fmt::format("link {}", number);
    return fmt::format(R"(link {} from "{}" to "{}")", number, link.from, link.to);
  }

  void checkLink(const Link& link) const {
    requireKnown("task", link.from, index_.tasks);
    requireKnown("task", link.to, index_.tasks);
    requireTime("lag", link.lag);
    requireTime("max_lag", link.maxLag);
    if (link.lagCalendar) requireKnown("calendar", *link.lagCalendar, index_.calendars);
  }

  void checkHammock(const Hammock& hammock) {
    if (hammock.calendar) requireKnown("calendar", *hammock.calendar, index_.calendars);
    if (hammock.finishesWith.empty() && hammock.finishesBefore.empty()) {
      refuseInput("it needs a task in finishes_with or finishes_before");
    }
    for (const bool starting : {true, false}) {
      forEachAnchor(hammock, starting, [this](const std::string& task, bool /*atStart*/) {
        requireKnown("task", task, index_.tasks);
      });
    }
    for (const auto& [id, amount] : hammock.demands) {
      const int resource = requireKnown("resource", id, index_.resources);
      if (project_.resources[resource].type != ResourceType::Renewable) {
        refuseInput("{} is not renewable", nameOf(project_.resources[resource]));
      }
      requireWithin("the demand", amount, 0, limits::kAmount);
      together_[resource] += amount;
    }
    index_.workingTime(hammock);
  }

  void checkTotals() const {
    Amount cost = 0;
    for (std::size_t at = 0; at < together_.size(); ++at) {
      const Resource& resource = project_.resources[at];
      if (together_[at] > limits::kAmount) {
        refuseInput("{}: the tasks' demands add up to {}, and the limit is {}", nameOf(resource),
                    together_[at], limits::kAmount);
      }
      if (resource.type == ResourceType::Renewable) cost += resource.cost * together_[at];
      if (cost > limits::kTotalCost) {
        refuseInput(
            "{}: with all tasks at once, the resources would cost more than the limit of {}",
            nameOf(resource), limits::kTotalCost);
      }
    }
  }

  ProjectIndex& index_;
  const Project& project_;
  IdIndex groups_;
  std::vector<Largest> largest_;
  std::vector<Amount> together_;  // By resource: the sum of the tasks' largest demands.
  bool fewShifts_;
  std::unordered_map<const WorkingTime*, ShiftDensity> densities_;
  std::int64_t budgets_ = 0;
  Amount dateCosts_ = 0;
  std::int64_t modes_ = 0;
  std::int64_t demands_ = 0;
  std::int64_t stretches_ = 0;
};

}  // namespace

void validate(ProjectIndex& index) {
  Validator(index).run();
}

void validate(const Project& project) {
  ProjectIndex index(project);
  validate(index);
}

}  // namespace crewline
