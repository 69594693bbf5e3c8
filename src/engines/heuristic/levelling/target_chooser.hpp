#pragma once

#include <map>
#include <vector>

#include "engines/heuristic/levelling/smoothing.hpp"

namespace crewline::engine::heuristic::levelling {

/// Chooses the capacities to pack under: within a cost, those that it expects to be overloaded
/// least. Overload is expected to fall quickly with the margin over a resource's level, until
/// attempts show otherwise. They do so for each amount by itself, since a third fitter is of no use
/// where all work needs two.
class TargetChooser {
 public:
  TargetChooser(const std::vector<Crew>& crews, Random& random);

  void setLevels(const std::vector<double>& levels);
  [[nodiscard]] double levelCost() const;

  /// They cost more than the allowance only if the least capacities do.
  [[nodiscard]] std::vector<Amount> choose(Cost allowance);
  /// Notes the overload of each resource that an attempt at the targets was left with.
  void learn(const std::vector<Amount>& targets, const std::vector<double>& strains);

 private:
  /// Sums over attempts, of which the later count more.
  struct Record {
    double seen = 0;
    double expected = 0;

    void add(double strain, double expectation);
    /// By how much expectations were off; 1 while `expected` is small beside `doubt`.
    [[nodiscard]] double factor(double doubt) const { return (seen + doubt) / (expected + doubt); }
  };
  struct Knowledge {
    double level = 0;
    Amount stride = 1;
    double luck = 1;  // Drawn for each choice.
    Record overall;
    std::map<Amount, Record> byTarget;
  };

  [[nodiscard]] double byMargin(int resource, Amount target) const;
  [[nodiscard]] double strainAt(int resource, Amount target) const;
  /// Lowers targets until `spare` is no debt, or raises them while it lasts; each time the one for
  /// which a stride does best for its price.
  void stride(std::vector<Amount>& targets, int direction, Cost& spare) const;

  const std::vector<Crew>& crews_;
  Random& random_;
  std::vector<Knowledge> known_;
  Record all_;
};

}  // namespace crewline::engine::heuristic::levelling
