#include "engines/heuristic/decoder.hpp"

#include "engines/heuristic/plain_decoder.hpp"

namespace crewline::engine::heuristic {
namespace {

class GeneralDecoder final : public Decoder {
 public:
  GeneralDecoder(const ModeTable& modes, Effort& effort, Random& random)
      : builder_(modes, effort, random) {}

  [[nodiscard]] bool reversible() const override { return false; }

  Fitness decode(const Recipe& recipe, Schedule& schedule) override {
    builder_.build(recipe.list, Scheme::Serial, schedule, recipe.freedom);
    const Fitness fitness = builder_.justify(recipe.freedom);
    schedule = builder_.schedule();
    return fitness;
  }

 private:
  ScheduleBuilder builder_;
};

}  // namespace

std::unique_ptr<Decoder> makeDecoder(const ModeTable& modes, Effort& effort, Random& random) {
  if (auto plain = plainDecoder(modes, effort, random)) return plain;
  return std::make_unique<GeneralDecoder>(modes, effort, random);
}

}  // namespace crewline::engine::heuristic
