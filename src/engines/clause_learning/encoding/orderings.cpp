#include <algorithm>

#include "bounds/exclusions.hpp"
#include "engines/clause_learning/encoding/encoding.hpp"

namespace crewline::engine::clause_learning {

void encodeOrderings(Encoding& encoding) {
  // Past this, visiting the literals costs more than their short reasons save.
  constexpr Cost kPairsPerTask = 20;
  const Instance& instance = encoding.instance;
  if (instance.taskCount() > Exclusions::kMostTasks) return;
  Solver& solver = encoding.solver;
  const Trail& trail = solver.trail;
  const Exclusions exclusions(instance);
  trail.work += exclusions.work();

  std::vector<Ordering> pairs;
  for (int second = 0; second < instance.taskCount(); ++second) {
    for (int first = 0; first < second; ++first) {
      const TaskVariables& a = encoding.tasks[first];
      const TaskVariables& b = encoding.tasks[second];
      if (a.clock == b.clock && trail.upper(a.finish) > trail.lower(b.start) &&
          trail.upper(b.finish) > trail.lower(a.start) && !exclusions.linked(first, second) &&
          exclusions.clash(first, second)) {
        pairs.push_back({first, second, kTrue});
      }
    }
  }
  if (std::ssize(pairs) > kPairsPerTask * instance.taskCount()) return;
  for (auto& [first, second, inOrder] : pairs) {
    inOrder = solver.addBoolean();
    solver.addDifference(encoding.tasks[first].finish, encoding.tasks[second].start, 0, inOrder);
    solver.addDifference(encoding.tasks[second].finish, encoding.tasks[first].start, 0, ~inOrder);
  }
  encoding.orderings = std::move(pairs);
}

}  // namespace crewline::engine::clause_learning
