#include "solve/conflict/remedies.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <utility>
#include "model/limits.hpp"
#include "model/wording.hpp"
#include "model/working_length.hpp"

namespace crewline::engine::conflict {
namespace {

/// Longer lists of tasks or resources are cut.
constexpr std::size_t kMostNamed = 4;

std::string listed(std::vector<std::string> items) {
  if (const std::size_t count = items.size(); count > kMostNamed + 1) {
    items.resize(kMostNamed);
    items.push_back(fmt::format("and {} more", count - kMostNamed));
  }
  return fmt::format("{}", fmt::join(items, "; "));
}

class RemedyFinder {
 public:
  RemedyFinder(const RuleBook& book, const Options& options, Allowance& allowance)
      : book_(book),
        options_(options),
        allowance_(allowance),
        slice_(allowance.left() / 4),
        whole_(book.projectOf(book.everything())),
        lengths_(book.project) {}

  std::vector<Remedy> run(const RuleSet& conflict) && {
    if (!conflict[Kind::Horizon].empty()) moveHorizon();
    if (!conflict[Kind::Deadline].empty()) moveDeadlines();
    const std::size_t dated = remedies_.size();
    for (const int resource : conflict[Kind::Capacity]) {
      if (remedies_.size() < dated + kMostNamed) addCapacity({resource});
    }
    // The project may hold other conflicts too.
    const std::vector<int> limited = book_.everything()[Kind::Capacity];
    if (remedies_.size() == dated && !conflict[Kind::Capacity].empty() && limited.size() > 1)
      addCapacity(limited);
    return std::move(remedies_);
  }

 private:
  [[nodiscard]] std::string at(crewline::Time time) const {
    return wording::instant(book_.project, time);
  }

  Result search(const Project& project) {
    return allowance_.over() ? Result{} : allowance_.search(project, options_, slice_);
  }

  void moveHorizon() {
    Project project = whole_;
    const crewline::Time horizon = std::exchange(project.horizon, std::nullopt).value_or(0);
    const Result result = search(project);
    if (!result.makespan) return;
    const bool proven = result.status == Status::Optimal;
    const std::string text =
        fmt::format("The earliest finish {} is {}, {} after the horizon.",
                    proven ? "that is possible" : "found", at(*result.makespan),
                    lengths_.of(horizon, *result.makespan));
    remedies_.push_back({{"horizon", {}, text}, *result.makespan - horizon, proven});
  }

  void moveDeadlines() {
    RuleSet rules = book_.everything();
    const std::vector<int> dated = std::exchange(rules[Kind::Deadline], {});
    Project project = book_.projectOf(rules);
    project.objective = Objective::Lateness;
    for (const int task : dated) project.tasks[task].due = book_.project.tasks[task].deadline;
    const Result result = search(project);
    if (!result.objective) return;
    Remedy remedy{{"deadline"}, *result.objective, result.status == Status::Optimal};
    std::vector<std::string> misses;
    for (const int index : dated) {
      const crewline::Task& task = book_.project.tasks[index];
      const crewline::Time finish = result.tasks[index].finish;
      if (finish <= task.deadline) continue;
      remedy.rule.ids.push_back(task.id);
      misses.push_back(fmt::format("{} at {}, {} late", wording::nameOf(task), at(finish),
                                   lengths_.of(task.deadline.value_or(0), finish)));
    }
    remedy.rule.text =
        fmt::format("The least miss of the deadlines {} is to finish {}.",
                    remedy.proven ? "that is possible" : "found", listed(std::move(misses)));
    remedies_.push_back(std::move(remedy));
  }

  Status decide(const Project& project) {
    return allowance_.over() ? Status::Unknown : allowance_.decide(project, options_, slice_ / 2);
  }

  /// Lifts all their limits, and brings each back as far as it can.
  void addCapacity(const std::vector<int>& resources) {
    Project project = whole_;
    for (const int resource : resources) project.resources[resource].capacity.clear();
    if (decide(project) != Status::Feasible) return;
    Remedy remedy{{"budget"}, 0, resources.size() == 1};
    std::vector<std::string> additions;
    for (const int index : resources) {
      const crewline::Resource& resource = book_.project.resources[index];
      const std::optional<crewline::Amount> extra =
          leastExtra(project, index, resources.size() == 1 ? 0 : -1, remedy.proven);
      if (!extra) return;
      // Oversized tasks grow with the capacity, so more of it need not be better.
      remedy.proven = remedy.proven && !resource.admitsOversized;
      if (*extra == 0) continue;
      if (resource.type == ResourceType::Renewable) remedy.rule.kind = "capacity";
      remedy.extra += *extra;
      remedy.rule.ids.push_back(resource.id);
      additions.push_back(fmt::format("{} more of {}", wording::amount(resource, *extra),
                                      wording::nameOf(resource)));
    }
    remedy.rule.text =
        fmt::format("The least extra capacity {} is {}.",
                    remedy.proven ? "that would do" : "found to do", listed(std::move(additions)));
    remedies_.push_back(std::move(remedy));
  }

  /// Gallops from an amount that is too little, then bisects, and leaves the answer in the project.
  std::optional<crewline::Amount> leastExtra(Project& project, int index,
                                             crewline::Amount tooLittle, bool& proven) {
    const auto give = [&](crewline::Amount extra) {
      Steps& steps = project.resources[index].capacity = whole_.resources[index].capacity;
      for (Step& step : steps) step.value = std::min(limits::kAmount, step.value + extra);
    };
    std::optional<crewline::Amount> enough;
    while (!allowance_.over() && tooLittle + 1 < enough.value_or(limits::kAmount)) {
      const crewline::Amount stride =
          tooLittle < 0 ? 1 : std::max(tooLittle, whole_.resources[index].scale);
      const crewline::Amount extra = enough ? (tooLittle + *enough) / 2 : tooLittle + stride;
      give(extra);
      const Status status = decide(project);
      proven = proven && status != Status::Unknown;
      (status == Status::Feasible ? enough.emplace() : tooLittle) = extra;
    }
    proven = proven && enough == tooLittle + 1;
    give(enough.value_or(0));
    return enough;
  }

  const RuleBook& book_;
  const Options& options_;
  Allowance& allowance_;
  double slice_;
  Project whole_;
  WorkingLengths lengths_;
  std::vector<Remedy> remedies_;
};

}  // namespace

std::vector<Remedy> remediesFor(const RuleBook& book, const RuleSet& conflict,
                                const Options& options, Allowance& allowance) {
  return RemedyFinder(book, options, allowance).run(conflict);
}

}  // namespace crewline::engine::conflict
