#include "bounds/quick_bound.hpp"
#include "engines/heuristic/clock_decoder.hpp"
#include "engines/heuristic/priority_rules.hpp"
#include "engines/heuristic/schedule_builder.hpp"
#include "engines/heuristic/workers.hpp"
#include "instance/amounts.hpp"

namespace crewline::engine {
namespace heuristic {
namespace {

/// More rules are tried until this much work is done; or, while none has succeeded, the second.
constexpr Work kPolishingWork = kWorkPerMillisecond / 8;
constexpr Work kPersistingWorkPerTask = kWorkPerMillisecond / 100;

class FirstPasses {
 public:
  FirstPasses(Search& search, const ModeTable& modes)
      : search_(search),
        modes_(modes),
        effort_(search),
        random_(search.setup().seed),
        builder_(modes, effort_, random_) {
    // The builder has both schemes, but its time grows with the square of the tasks.
    constexpr int kMostTasksToBuild = 300;
    if (search.instance().goal == Goal::Deviation || !search.instance().hammocks.empty()) {
      decoder_ = makeDecoder(modes, effort_, random_);
    } else if (search.instance().taskCount() > kMostTasksToBuild) {
      decoder_ = clockDecoder(modes, effort_, random_);
    }
  }

  void run() {
    const int count = search_.instance().taskCount();
    if (const auto& hint = search_.setup().hint) {
      attempt(listByStart(modes_.precedence(), *hint), Scheme::Serial, *hint, {});
    }
    // Under resource cost the horizon is what binds, so the first pass takes the quickest modes.
    const bool hurried = search_.instance().goal == Goal::ResourceCost;
    for (std::size_t pass = 0; !search_.over(); ++pass) {
      const Work enough = search_.best() == kNoCost
                              ? kPolishingWork + kPersistingWorkPerTask * count
                              : kPolishingWork;
      if (pass > 0 && effort_.done() >= enough) return;
      const bool cycleFirst = pass == 0 && !modes_.precedence().acyclic();
      const Rule rule = cycleFirst ? Rule::CycleByCycle : kRules[pass % kRules.size()];
      const double noise = pass < kRules.size() ? 0 : random_.fraction() / 2;
      const bool parallel = pass % 2 == 1 && count <= kMostTasksInParallelScheme;
      const auto thrift = static_cast<float>(hurried ? pass % 3 : (pass + 1) % 3);
      effort_.add(5 * count + 1);
      attempt(priorityList(modes_, rule, noise, random_),
              parallel ? Scheme::Parallel : Scheme::Serial, Schedule(count, {.mode = -1}),
              {1, thrift});
    }
  }

 private:
  void attempt(const std::vector<int>& list, Scheme scheme, Schedule choice, ModeFreedom freedom) {
    modes_.fillModes(choice, 0, random_);
    effort_.add(10 * modes_.repairBudgets(choice, 4 * static_cast<int>(list.size()), random_));
    if (decoder_) {
      const auto fits = [&](int passes) {
        const Recipe recipe{.list = list, .freedom = freedom, .mostPasses = passes};
        return decoder_->decode(recipe, choice).feasible();
      };
      if (fits(1) || fits(3)) search_.offer(choice);
      return;
    }
    const bool feasible = builder_.build(list, scheme, choice, freedom).feasible();
    if (feasible) search_.offer(builder_.schedule());
    if (feasible && search_.instance().goal == Goal::ResourceCost) return;
    if (builder_.justify(freedom).feasible()) search_.offer(builder_.schedule());
  }

  Search& search_;
  const ModeTable& modes_;
  Effort effort_;
  Random random_;
  ScheduleBuilder builder_;
  std::unique_ptr<Decoder> decoder_;
};

}  // namespace
}  // namespace heuristic

void openSearch(Search& search) {
  constexpr int kQuickToBound = 1000;
  const bool boundFirst = search.instance().taskCount() <= kQuickToBound;
  if (boundFirst) raiseQuickBound(search);
  findFirstSchedule(search);
  if (!boundFirst) raiseQuickBound(search);
}

void findFirstSchedule(Search& search) {
  const Instance& instance = search.instance();
  if (search.over()) return;
  const Precedence precedence(instance);
  const ModeTable modes(instance, precedence, mostCapacities(instance));
  if (modes.viable()) heuristic::FirstPasses(search, modes).run();
}

void levelByRule(Search& search) {
  using namespace heuristic;
  constexpr Work kMostWork = kWorkPerSecond / 2;
  const Instance& instance = search.instance();
  if (instance.goal == Goal::ResourceCost || search.best() == kNoCost) return;
  if (search.over() && !search.settled()) return;
  Search own(instance, {.workLimit = kMostWork, .parent = search.settled() ? nullptr : &search});
  Effort effort(own);
  Random random(0);
  const Precedence precedence(instance);
  const ModeTable modes(instance, precedence, mostCapacities(instance));
  if (!modes.viable()) return;
  std::unique_ptr<Decoder> decoder = clockDecoder(modes, effort, random, Haste::Thorough);
  if (!decoder) decoder = makeDecoder(modes, effort, random);
  const bool aimed = instance.goal == Goal::Deviation;
  for (const Rule rule : kRules) {
    if (rule == Rule::CycleByCycle || (!aimed && rule != Rule::LatestStart) || own.over()) continue;
    Schedule schedule(instance.taskCount(), {.mode = -1, .start = kNever - 1});
    modes.fillModes(schedule, 0, random);
    const Recipe recipe{.list = priorityList(modes, rule, 0, random), .mostPasses = 1};
    if (const Fitness fitness = decoder->decode(recipe, schedule); fitness.feasible()) {
      search.findings.byRule =
          std::min(search.findings.byRule, aimed ? fitness.deviation : fitness.makespan);
      search.offer(schedule);
    }
  }
}

}  // namespace crewline::engine
