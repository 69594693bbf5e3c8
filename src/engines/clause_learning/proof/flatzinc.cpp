#include "engines/clause_learning/proof/flatzinc.hpp"

#include <fmt/format.h>

#include <iterator>

namespace crewline::engine::clause_learning::proof {
namespace {

template <typename Word>
std::string listOver(const Model::Supply& supply, Word word) {
  std::string list;
  for (const Model::Share share : supply.shares)
    list += fmt::format("{}{}", list.empty() ? "" : ", ", word(share));
  return '[' + list + ']';
}

/// from - to <= -lag.
std::string argumentsOf(const Model::Gap& gap) {
  if (gap.from == kZero) return fmt::format("[-1], [{}], {}", variableName(gap.to), -gap.lag);
  if (gap.to == kZero) return fmt::format("[1], [{}], {}", variableName(gap.from), -gap.lag);
  return fmt::format("[1, -1], [{}, {}], {}", variableName(gap.from), variableName(gap.to),
                     -gap.lag);
}

}  // namespace

std::string variableName(Var var) {
  return taskOf(var) < 0 ? "makespan" : fmt::format("start_{}", taskOf(var) + 1);
}

// Ids are escaped, since a line break in one would end its comment and begin a rule.
std::string flatZincOf(const Model& model) {
  std::string text =
      "% int_lin_le(weights, variables, bound): the weighted sum is at most the bound.\n"
      "% pumpkin_cumulative(starts, durations, demands, capacity): in no period do the\n"
      "% tasks that are running demand more than the capacity.\n\n";
  const auto out = std::back_inserter(text);
  fmt::format_to(out, "var 0..{}: makespan :: output_var;\n", model.end);
  for (int task = 0; task < std::ssize(model.tasks); ++task) {
    fmt::format_to(out, "var 0..{}: {} :: output_var;  % task {:?}, duration {}\n", model.end,
                   variableName(startOf(task)), model.tasks[task].id, model.tasks[task].duration);
  }
  text += '\n';
  for (const Model::Gap& gap : model.gaps)
    fmt::format_to(out, "constraint int_lin_le({});  % {}\n", argumentsOf(gap), gap.note);
  const auto amount = [](Model::Share share) { return share.amount; };
  for (const Model::Supply& budget : model.budgets) {
    fmt::format_to(out, "constraint int_lin_le({}, {}, {});  % budget {:?}\n",
                   listOver(budget, amount), listOver(budget, [](Model::Share) { return 1; }),
                   budget.limit, budget.id);
  }
  const auto start = [](Model::Share share) { return variableName(startOf(share.task)); };
  const auto duration = [&](Model::Share share) { return model.tasks[share.task].duration; };
  for (const Model::Supply& capacity : model.capacities) {
    fmt::format_to(out, "constraint pumpkin_cumulative({}, {}, {}, {});  % resource {:?}\n",
                   listOver(capacity, start), listOver(capacity, duration),
                   listOver(capacity, amount), capacity.limit, capacity.id);
  }
  return text + "\nsolve minimize makespan;\n";
}

}  // namespace crewline::engine::clause_learning::proof
