#include "engines/clause_learning/propagators/quantity.hpp"

#include <algorithm>

namespace crewline::engine::clause_learning {

void Contributions::add(const Trail& trail, const Quantity& quantity, int before, int age,
                        int item) {
  const int level = quantity.levelBefore(trail, before);
  if (quantity.levels[level].value == 0) return;
  if (level > 0) age = std::max(age, trail.eventOf(quantity.levels[level].reached));
  total_ += quantity.levels[level].value;
  if (age >= 0) parts_.push_back({&quantity, level, age, item});
}

const std::vector<Contributions::Part>& Contributions::settle(Cost needed,
                                                              std::vector<Lit>& because) {
  total_ -= needed;
  if (total_ > 0) {
    std::sort(parts_.begin(), parts_.end(),
              [](const Part& a, const Part& b) { return a.age > b.age; });
    std::erase_if(parts_, [this](const Part& part) {
      const Cost value = part.quantity->levels[part.level].value;
      if (value > total_) return false;
      total_ -= value;
      return true;
    });
  }
  for (Part& part : parts_) {
    const std::vector<Quantity::Level>& levels = part.quantity->levels;
    for (; part.level > 0; --part.level) {
      const Cost step = levels[part.level].value - levels[part.level - 1].value;
      if (step > total_) break;
      total_ -= step;
    }
    if (part.level > 0) because.push_back(levels[part.level].reached);
  }
  return parts_;
}

}  // namespace crewline::engine::clause_learning
