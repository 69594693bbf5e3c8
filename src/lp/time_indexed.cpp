#include "lp/time_indexed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "crewline/errors.hpp"
#include "instance/compile.hpp"
#include "instance/targets.hpp"
#include "instance/timing.hpp"
#include "instance/windows.hpp"
#include "lp/mip_text.hpp"

namespace crewline::engine {
namespace {

/// An id as it may stand in a comment: quoted, short, and in printable ASCII.
std::string commentSafe(const std::string& id) {
  constexpr std::size_t kLongest = 50;
  std::string text = "\"";
  for (const unsigned char byte : id.substr(0, kLongest)) {
    const bool plain = byte >= ' ' && byte <= '~' && byte != '%' && byte != '"';
    text += plain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  return text + (id.size() > kLongest ? "\"..." : "\"");
}

/// The model of Pritsker, Watters and Wolfe: one binary variable for each task, mode and start.
class TimeIndexedBuilder {
 public:
  explicit TimeIndexedBuilder(const Project& project)
      : project_(project), instance_(compile(project, TimeScale::Coarsen)) {}

  MipText build() && {
    if (!instance_.hammocks.empty())
      throw UnsupportedError(
          "a time-indexed model cannot hold a hammock that competes for a resource");
    addLegend();
    if (const auto windows = timeWindows(instance_, instance_.horizon)) {
      addStarts(*windows);
      addLinks();
      addBudgets();
      addLoads();
      if (instance_.goal == Goal::Makespan) addMakespan();
      for (const Target& target : instance_.targets) {
        for (const Start& start : starts_[target.task])
          model_.variables[start.variable].cost = costAt(instance_, target, start.finish);
      }
    } else {
      model_.comments.emplace_back("The links, calendars and dates alone leave no schedule.");
      model_.rows.push_back({"no_schedule", Sense::AtLeast, 1});
    }
    if (model_.variables.empty()) model_.variables.push_back({"nothing", 0, 0});
    return std::move(model_);
  }

 private:
  using Sense = MipText::Sense;

  /// A task's variable.
  struct Start {
    int variable = 0;
    const Mode* mode = nullptr;
    Time start = 0;
    Time finish = 0;
    [[nodiscard]] Time at(End end) const { return end == End::Start ? start : finish; }
  };

  [[nodiscard]] Cost inProject(Time time) const { return Cost{time} * instance_.timeUnit; }

  void addLegend() {
    model_.comments = {"Time-indexed model written by Crewline.",
                       "x_T_M_S is 1 if task T runs in mode M from period S."};
    for (int task = 0; task < instance_.taskCount(); ++task) {
      model_.comments.push_back(
          fmt::format("task {} is {}", task + 1, commentSafe(project_.tasks[task].id)));
    }
    for (const Resource& resource : instance_.resources) {
      model_.comments.push_back(
          fmt::format("resource {} is {}", numberOf(resource),
                      resource.source < 0 ? "time to avoid"
                                          : commentSafe(project_.resources[resource.source].id)));
    }
  }

  /// Those that compiling added come after the project's.
  [[nodiscard]] Cost numberOf(const Resource& resource) const {
    const Cost index = &resource - instance_.resources.data();
    const Cost own =
        std::ranges::count(project_.resources, ResourceType::Renewable, &crewline::Resource::type);
    return 1 + (index < own ? resource.source : std::ssize(project_.resources) + index - own);
  }

  static void requireWithin(Cost count, Cost limit, const char* what) {
    if (count <= limit) return;
    throw UnsupportedError(fmt::format(
        "the time-indexed model would have more than {} {}; give a shorter horizon or use longer "
        "periods",
        limit, what));
  }

  int addVariable(std::string name, Cost cost, Cost most) {
    constexpr Cost kMostVariables = 1'000'000;
    requireWithin(std::ssize(model_.variables) + 1, kMostVariables, "variables");
    model_.variables.push_back({std::move(name), cost, most});
    return static_cast<int>(model_.variables.size()) - 1;
  }

  void addEntry(MipText::Row& row, int variable, Cost value) {
    constexpr Cost kMostEntries = 10'000'000;
    if (value == 0) return;
    requireWithin(++entryCount_, kMostEntries, "coefficients");
    row.entries.push_back({variable, value});
  }

  MipText::Row& addRow(std::string name, Sense sense, Cost side) {
    return model_.rows.emplace_back(MipText::Row{std::move(name), sense, side});
  }

  void addStarts(const std::vector<Window>& windows) {
    starts_.resize(instance_.tasks.size());
    for (int task = 0; task < instance_.taskCount(); ++task) {
      MipText::Row& once = addRow(fmt::format("task_{}", task + 1), Sense::Exactly, 1);
      for (const Mode& mode : instance_.tasks[task].modes) {
        const StartRange range = startsWithin(instance_, mode, windows[task]);
        for (Time start = range.first; start <= range.last;
             start = nextStart(instance_, mode, start + 1)) {
          const int variable = addVariable(
              fmt::format("x_{}_{}_{}", task + 1, mode.source + 1, inProject(start)), 0, 1);
          starts_[task].push_back({variable, &mode, start, finishOf(instance_, mode, start)});
          addEntry(once, variable, 1);
        }
      }
    }
  }

  /// The earliest head that a tail allows is known for each variable, so even a lag that is counted
  /// on a calendar makes one linear row.
  void addLinks() {
    for (int index = 0; index < std::ssize(instance_.arcs); ++index) {
      const Arc& arc = instance_.arcs[index];
      MipText::Row& row = addRow(fmt::format("link_{}", index + 1), Sense::AtLeast, 0);
      const auto needed = [&](const Start& tail) {
        // Times far outside the horizon say no more, and would upset a solver's tolerances.
        const Time head = earliestHead(instance_, arc, tail.at(arc.fromEnd));
        return inProject(std::clamp(head, 0, instance_.horizon + 1));
      };
      for (const Start& head : starts_[arc.to]) {
        const Cost own = arc.from == arc.to ? needed(head) : 0;
        addEntry(row, head.variable, inProject(head.at(arc.toEnd)) - own);
      }
      if (arc.from == arc.to) continue;
      for (const Start& tail : starts_[arc.from]) addEntry(row, tail.variable, -needed(tail));
    }
  }

  void addBudgets() {
    for (int budget = 0; budget < instance_.budgetCount(); ++budget) {
      MipText::Row& row =
          addRow(fmt::format("budget_{}", budget + 1), Sense::AtMost, instance_.budgets[budget]);
      for (const std::vector<Start>& starts : starts_) {
        for (const Start& start : starts) {
          addEntry(row, start.variable, start.mode->spending[budget]);
        }
      }
    }
  }

  void addLoads() {
    std::vector<std::map<Time, MipText::Row>> loads(instance_.resources.size());
    for (const std::vector<Start>& starts : starts_) {
      for (const Start& start : starts) {
        for (const Use& use : start.mode->uses) {
          forEachStretch(instance_, *start.mode, use, start.start, [&](Time begin, Time end) {
            constexpr Cost kMostPeriods = 1'000'000;
            for (Time period = begin; period < end; ++period) {
              addEntry(loads[use.resource][period], start.variable, use.amount);
              requireWithin(std::ssize(loads[use.resource]), kMostPeriods, "periods");
            }
          });
        }
      }
    }
    for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
      limitLoad(instance_.resources[resource], loads[resource]);
    }
  }

  void limitLoad(const Resource& resource, std::map<Time, MipText::Row>& load) {
    const Cost number = numberOf(resource);
    const bool hired = instance_.goal == Goal::ResourceCost;
    const Amount most = resource.mostCapacity();
    const int peak = hired ? addVariable(fmt::format("peak_{}", number), resource.cost, most) : -1;
    for (auto& [period, sum] : load) {
      const Amount capacity = resource.capacityAt(period);
      const auto addSum = [&, &sum = sum, period = period](const char* kind, Cost side) {
        MipText::Row& row =
            addRow(fmt::format("{}_{}_{}", kind, number, inProject(period)), Sense::AtMost, side);
        row.entries = sum.entries;
      };
      if (!hired || capacity < most) addSum("capacity", capacity);
      if (hired) {
        addSum("load", 0);
        addEntry(model_.rows.back(), peak, -1);
      }
      sum = {};
    }
  }

  void addMakespan() {
    const int makespan = addVariable("makespan", 1, inProject(instance_.horizon));
    for (int task = 0; task < instance_.taskCount(); ++task) {
      MipText::Row& row = addRow(fmt::format("finish_{}", task + 1), Sense::AtLeast, 0);
      addEntry(row, makespan, 1);
      for (const Start& start : starts_[task]) {
        addEntry(row, start.variable, -inProject(start.finish));
      }
    }
  }

  const Project& project_;
  Instance instance_;
  MipText model_;
  std::vector<std::vector<Start>> starts_;
  Cost entryCount_ = 0;
};

}  // namespace

std::string timeIndexedModel(const Project& project, MipFormat format) {
  const MipText model = TimeIndexedBuilder(project).build();
  return format == MipFormat::Lp ? model.lp() : model.mps();
}

}  // namespace crewline::engine
