#include "engines/heuristic/decoder.hpp"

#include "engines/heuristic/clock_decoder.hpp"
#include "engines/heuristic/plain_decoder.hpp"

namespace crewline::engine::heuristic {
namespace {

class GeneralDecoder final : public Decoder {
 public:
  GeneralDecoder(const ModeTable& modes, Effort& effort, Random& random)
      : builder_(modes, effort, random) {}

  [[nodiscard]] bool reversible() const override { return false; }

  Fitness decode(const Recipe& recipe, Schedule& schedule) override {
    Fitness fitness = builder_.build(recipe.list, Scheme::Serial, schedule, recipe.freedom);
    if (recipe.mostPasses > 1) fitness = builder_.justify(recipe.freedom);
    schedule = builder_.schedule();
    return fitness;
  }

 private:
  ScheduleBuilder builder_;
};

}  // namespace

std::unique_ptr<Decoder> makeDecoder(const ModeTable& modes, Effort& effort, Random& random) {
  if (auto plain = plainDecoder(modes, effort, random)) return plain;
  if (auto clocked = clockDecoder(modes, effort, random)) return clocked;
  return std::make_unique<GeneralDecoder>(modes, effort, random);
}

}  // namespace crewline::engine::heuristic
