#include "solve/portfolio.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "bounds/lagrangian/relaxation.hpp"
#include "engines/branch_bound/branch_bound.hpp"
#include "engines/branch_price_cut/configuration_bound.hpp"
#include "engines/branch_price_cut/sweep/shift_levelling.hpp"
#include "engines/clause_learning/workers.hpp"
#include "engines/heuristic/stretches/cycles.hpp"
#include "engines/heuristic/stretches/patches.hpp"
#include "engines/heuristic/stretches/stretch_team.hpp"
#include "engines/heuristic/workers.hpp"
#include "engines/preemptive/preemptive_bound.hpp"
#include "instance/random.hpp"
#include "model/settings.hpp"
#include "solve/phases.hpp"
#include "solve/rota.hpp"

namespace crewline::engine {
namespace {

/// What the weights of the workers depend on.
class Outlook {
 public:
  explicit Outlook(const Search& search) : search_(search), tasks_(search.instance().taskCount()) {}

  [[nodiscard]] double tasks() const { return tasks_; }
  [[nodiscard]] bool hasSchedule() const { return search_.best() != kNoCost; }
  /// Counted work, in milliseconds.
  [[nodiscard]] double age() const {
    return static_cast<double>(search_.spent()) / kWorkPerMillisecond;
  }
  /// 0, and from that age on 1. A gradual rise would charge a worker's first turn at a weight so
  /// small that it never had a second.
  [[nodiscard]] double after(double milliseconds) const { return age() >= milliseconds ? 1 : 0; }

  /// Near 1 while a proof seems in reach, near 0 where only better schedules can be hoped for. A
  /// gap that survives the bounder's first efforts is seldom closed, and less so the more tasks.
  [[nodiscard]] double promise() const {
    if (!hasSchedule()) return 1;
    const auto best = static_cast<double>(search_.best());
    const double gap = (best - static_cast<double>(search_.bound()) - 1) / std::max(1.0, best);
    const double tolerated = std::pow(60 / std::max(tasks_, 1.0), 1.5) *
                             (0.04 + 20 / (age() + 100) + 0.05 * staleness());
    return 1 / (1 + std::pow(std::max(0.0, gap) / tolerated, 3));
  }

  /// Rises from 0 to 1 while the best schedule stands. The longer it does, the likelier it is
  /// optimal, or out of the improvers' reach.
  [[nodiscard]] double staleness() const {
    if (search_.best() != known_) {
      known_ = search_.best();
      improvedAt_ = age();
    }
    const double patience = tasks_ * tasks_ / 6 + 100;
    return std::min(1.0, (age() - improvedAt_) / patience);
  }

 private:
  const Search& search_;
  double tasks_;
  // The rota asks for weights under its lock.
  mutable Cost known_ = kNoCost;
  mutable double improvedAt_ = 0;
};

class Portfolio {
 public:
  Portfolio(Search& search, std::set<std::string> enabled)
      : search_(search),
        enabled_(std::move(enabled)),
        outlook_(search),
        team_(search),
        improvers_(search),
        rota_(search),
        seeds_(search.setup().seed),
        crews_((search.setup().threads + 1) / 2),
        goal_(search.instance().goal),
        stretched_(enabled_.contains("stretches") && suitsStretches(search.instance())) {}

  void run() {
    if (goal_ != Goal::Deviation) addSpecialists();
    // Each pair of threads gets its own provers and improvers.
    for (int crew = 0; crew < crews_; ++crew) {
      if (goal_ == Goal::Deviation) {
        addForTargets(crew);
      } else {
        addProvers(crew);
        addImprovers();
      }
    }
    if (stretched_) addStretches();
    add(
        "cycles", [this] { return cycleWorker(search_, improverOf); },
        [this] { return outlook_.hasSchedule() ? 0 : outlook_.after(1) * outlook_.tasks() / 100; });
    rota_.run();
  }

 private:
  template <typename Hire, typename Weight>
  void add(const std::string& name, Hire hire, Weight weight) {
    if (enabled_.contains(name)) rota_.add({name, hire, weight});
  }

  static constexpr double kSmall = 300;

  [[nodiscard]] bool levelsMany() const {
    return goal_ == Goal::ResourceCost && outlook_.tasks() > kSmall / 2;
  }
  /// The Lagrangian bound makes nearly all its gains in work proportional to the tasks.
  [[nodiscard]] double pricesSettled() const { return outlook_.after(1.5 * outlook_.tasks()); }

  /// Encoding a large project takes long, so the cheaper workers have their say first.
  [[nodiscard]] double learningReadiness() const {
    const double tasks = outlook_.tasks();
    if (tasks <= kSmall) return 1;
    if (!outlook_.hasSchedule()) return outlook_.after(tasks / 20);
    // It improves long schedules, but hardly ever a peak that hundreds of tasks share.
    return outlook_.after(tasks / 4) *
           std::pow(kSmall / tasks, goal_ == Goal::Makespan ? 0.5 : 1.5);
  }

  [[nodiscard]] double provingFocus() const {
    return learningReadiness() * (1 + 3 * outlook_.staleness() * outlook_.promise());
  }

  /// 1 once the population has given the plan a rough shape, which stretches can hardly change.
  [[nodiscard]] double stretching() const {
    return stretched_ && outlook_.hasSchedule()
               ? outlook_.after(std::min(1000.0, 100 + outlook_.tasks() / 4))
               : 0;
  }

  static std::unique_ptr<Worker> improverOf(Search& part) { return LearningTeam(part).improver(); }

  /// Cores prove what can be proven. Patches gain where most tasks have a target, and the
  /// population where a few targets wait for much work.
  void addForTargets(int crew) {
    const double density =
        static_cast<double>(search_.instance().targets.size()) / outlook_.tasks();
    const double size = outlook_.tasks() / (outlook_.tasks() + kSmall);
    const auto proving = [size, this] { return learningReadiness() * (1 - size) * (1 - size); };
    if (crew == 0) {
      // Which order of charges gives the easier cores differs by file, and most proofs come early.
      for (const bool dearestFirst : {true, false}) {
        add(
            "cores", [=, this] { return team_.coreSearch(dearestFirst); },
            [=, this] {
              const double early = 30 * (1 - size) * (1 - outlook_.after(600));
              return outlook_.hasSchedule() ? (early + (dearestFirst ? 4 : 2)) * proving() : 0;
            });
      }
      add(
          "patches",
          [this, seed = seeds_.next()] { return patchWorker(search_, seed, improverOf); },
          [=, this] { return outlook_.hasSchedule() ? 8 * size * density : 0; });
    }
    add(
        "prover", [this, crew] { return team_.prover(2 * crew + 1); },
        [proving] { return 1.5 * proving(); });
    for (int copy = 0; copy < (outlook_.tasks() > kSmall ? 2 : 1); ++copy) {
      add(
          "population", [this, seed = seeds_.next()] { return improvers_.worker(seed); },
          [=, this] { return 0.1 + 4 * size * (1 - 0.8 * density) * (1 - 0.6 * stretching()); });
    }
    if (outlook_.tasks() > kSmall) return;
    add(
        "neighbourhoods", [this, seed = seeds_.next()] { return team_.neighbourhoodSearch(seed); },
        [this] { return outlook_.hasSchedule() ? outlook_.after(5) : 0; });
  }

  void addStretches() {
    stretches_ = stretchWorkers(search_, search_.setup().threads, improverOf);
    for (std::unique_ptr<Worker>& worker : stretches_) {
      add(
          "stretches", [&worker] { return std::move(worker); },
          [this] { return stretching() * std::min(1.5, outlook_.tasks() / 600); });
    }
  }

  void addProvers(int crew) {
    add(
        "prover", [this, crew] { return team_.prover(2 * crew); },
        [this] { return provingFocus() * (0.05 + outlook_.promise()); });
    add(
        "prover", [this, crew] { return team_.prover(2 * crew + 1); },
        [this] { return provingFocus() * outlook_.after(10) * (0.1 + 0.5 * outlook_.promise()); });
  }

  /// 1 where the population is by far the best use of time: on a makespan that no proof is in reach
  /// of, in a plan too small for stretches. From about 100 tasks, a small gap that lasts is as
  /// often the schedule's fault as the bound's.
  [[nodiscard]] double breeding() const {
    if (goal_ != Goal::Makespan || stretched_) return 0;
    const double lasting =
        outlook_.after(2000) * std::clamp((outlook_.tasks() - 80) / 40, 0.0, 1.0);
    return outlook_.after(20) * std::max(std::pow(1 - outlook_.promise(), 2), 0.7 * lasting);
  }

  void addImprovers() {
    const int copies = std::min(2, search_.setup().threads);
    const double each = 5.0 / copies;
    add(
        "population", [this, seed = seeds_.next()] { return improvers_.worker(seed); },
        [each, this] {
          return (1 - 0.8 * outlook_.after(20) * outlook_.promise()) * (1 - 0.5 * stretching()) +
                 (each - 1) * breeding();
        });
    if (copies > 1 && goal_ == Goal::Makespan && !stretched_) {
      add(
          "population", [this, seed = seeds_.next()] { return improvers_.worker(seed); },
          [each, this] { return breeding() < 0.2 ? 0 : each * breeding(); });
    }
    if (goal_ == Goal::ResourceCost) {
      // Most proofs of small projects come within seconds or not at all.
      add(
          "population", [this, seed = seeds_.next()] { return improvers_.worker(seed); },
          [this] {
            return levelsMany() ? pricesSettled()
                                : 4 * outlook_.after(5000) * (1 - outlook_.promise());
          });
    }
    const double mostTasksForNeighbourhoods = stretched_ ? 1000 : 5000;
    if (levelsMany() || outlook_.tasks() > mostTasksForNeighbourhoods) return;
    add(
        "neighbourhoods", [this, seed = seeds_.next()] { return team_.neighbourhoodSearch(seed); },
        [this] {
          if (!outlook_.hasSchedule()) return 0.0;
          return outlook_.after(5 + outlook_.tasks() / 10) * (0.5 - 0.4 * outlook_.promise()) *
                 (1 - 0.6 * breeding());
        });
  }

  /// One of each, whatever the threads, so their weights grow with the crews.
  void addSpecialists() {
    add(
        "sweep", [this] { return shiftLevellingWorker(search_); }, [this] { return 2.0 * crews_; });
    add(
        "configurations", [this] { return configurationBoundWorker(search_); },
        [this] { return 0.2 * outlook_.after(200); });
    add(
        "relaxation", [this] { return relaxationWorker(search_); },
        [this] {
          if (outlook_.tasks() < kSmall / 2) return 0.1 * outlook_.after(20);
          return crews_ * (1 - 0.85 * pricesSettled());
        });
    add(
        "bounder", [this] { return team_.bounder(); },
        [this] {
          if (!outlook_.hasSchedule()) return 0.0;
          return crews_ * learningReadiness() * outlook_.after(8) *
                 (0.3 - 0.15 * outlook_.promise());
        });
    add(
        "preemption", [this] { return preemptiveBoundWorker(search_); },
        [this] {
          if (!outlook_.hasSchedule()) return 0.0;
          return crews_ * outlook_.after(100) * (0.6 - 0.5 * outlook_.promise());
        });
    constexpr double kMostTasksForTree = 70;
    constexpr std::size_t kTreeMemory = 48 << 20;
    if (outlook_.tasks() > kMostTasksForTree) return;
    add(
        "tree", [this] { return branchBoundWorker(search_, kTreeMemory); },
        [this] {
          const double share = outlook_.tasks() <= 40 ? 1.2 : 0.1;
          return crews_ * share * outlook_.after(1) * outlook_.promise();
        });
  }

  Search& search_;
  std::set<std::string> enabled_;
  Outlook outlook_;
  LearningTeam team_;
  ImprovementTeam improvers_;
  Rota rota_;
  Random seeds_;
  int crews_;
  Goal goal_;
  bool stretched_;
  std::vector<std::unique_ptr<Worker>> stretches_;  // Until their first turns.
};

}  // namespace

Engine autoEngine(const Instance& instance, Settings& settings) {
  std::set<std::string> enabled{"prover"};
  for (const char* name :
       {"population", "neighbourhoods", "bounder", "relaxation", "tree", "sweep", "configurations",
        "stretches", "cores", "patches", "cycles", "preemption"}) {
    if (settings.flag(name, true)) enabled.insert(name);
  }
  // These know nothing of limits, nor all but the first of hammocks.
  if (!instance.limits.empty()) enabled.erase("population");
  if (!instance.limits.empty() || !instance.hammocks.empty()) {
    for (const char* name : {"tree", "sweep", "configurations", "stretches", "patches"})
      enabled.erase(name);
  }
  return inPhases([enabled](Search& search) { Portfolio(search, enabled).run(); });
}

}  // namespace crewline::engine
