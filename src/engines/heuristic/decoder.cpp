#include "engines/heuristic/decoder.hpp"

#include "engines/heuristic/clock_decoder.hpp"
#include "engines/heuristic/plain_decoder.hpp"
#include "engines/heuristic/settling.hpp"
#include "instance/targets.hpp"

namespace crewline::engine::heuristic {
namespace {

class GeneralDecoder final : public Decoder {
 public:
  GeneralDecoder(const ModeTable& modes, Effort& effort, Random& random)
      : modes_(modes), effort_(effort), builder_(modes, effort, random) {}

  [[nodiscard]] bool reversible() const override { return false; }

  Fitness decode(const Recipe& recipe, Schedule& schedule) override {
    Fitness fitness = builder_.build(recipe.list, Scheme::Serial, schedule, recipe.freedom);
    const Instance& instance = modes_.instance();
    const bool aimed = instance.goal == Goal::Deviation && fitness.feasible();
    if (recipe.mostPasses > 1 && !aimed) fitness = builder_.justify(recipe.freedom);
    schedule = builder_.schedule();
    if (fitness.feasible() && !keepsHammocks(schedule)) fitness.violation = 1;
    if (instance.goal != Goal::Deviation || !fitness.feasible()) return fitness;
    if (!isRegular(instance)) {
      settle(instance, {instance.targets, modes_.capacities(), instance.horizon}, schedule,
             effort_);
    }
    fitness = {0, makespanOf(instance, schedule), objectiveOf(instance, schedule)};
    return fitness;
  }

 private:
  /// The builder knows nothing of them.
  [[nodiscard]] bool keepsHammocks(const Schedule& schedule) const {
    const Instance& instance = modes_.instance();
    return instance.hammocks.empty() ||
           (keepsCapacities(instance, schedule) &&
            std::ranges::equal(peaksOf(instance, schedule), modes_.capacities(),
                               std::less_equal()));
  }

  const ModeTable& modes_;
  Effort& effort_;
  ScheduleBuilder builder_;
};

}  // namespace

std::unique_ptr<Decoder> makeDecoder(const ModeTable& modes, Effort& effort, Random& random) {
  if (auto plain = plainDecoder(modes, effort, random)) return plain;
  if (auto clocked = clockDecoder(modes, effort, random)) return clocked;
  return std::make_unique<GeneralDecoder>(modes, effort, random);
}

}  // namespace crewline::engine::heuristic
