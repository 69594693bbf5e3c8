#include "engines/branch_price_cut/configuration_bound.hpp"

#include <optional>

#include "engines/branch_price_cut/branching.hpp"
#include "engines/branch_price_cut/propagation.hpp"
#include "engines/branch_price_cut/relaxation.hpp"
#include "lp/search_tree.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

/// Best-first search that branches on crews only.
class ConfigurationBound final : public Worker {
 public:
  explicit ConfigurationBound(Search& search) : search_(search), tree_(search, kTreeBytes) {}

  bool run(Work slice) override {
    if (!model_) {
      model_.emplace(search_.instance());
      layouts_.emplace(layoutsOf(*model_));
      tree_.add({wholeDomain(*model_)}, {});
    }
    // Other workers add to the count too, which only makes the slice shorter.
    const Work end = search_.spent() + slice;
    do {
      if (!relaxation_) {
        open_ = tree_.next();
        if (!open_) return false;
        Subproblem& node = open_->node;
        if (!propagate(*model_, node.domain, method_.propagation, search_)) continue;
        relaxation_.emplace(*layouts_, node, method_, planFor(node.domain), search_);
      }
      if (!advance()) return false;
    } while (search_.spent() < end);
    return true;
  }

 private:
  static constexpr std::size_t kTreeBytes = 48 << 20;

  /// Fixed crews are the last word, so only they are worth cuts and both LPs. A turnaround's shifts
  /// are short, so its configurations need no LP before them.
  [[nodiscard]] Relaxation::Plan planFor(const Domain& domain) const {
    constexpr int kMostCutRounds = 20;
    const bool fixed = domain.crewsFixed();
    return {.effort = {model_->turnaround ? 0 : kWorkPerSecond,
                       model_->turnaround || fixed ? kWorkPerSecond : 0},
            .cutRounds = fixed ? kMostCutRounds : 0};
  }

  /// False once the cheapest crews withstand the LPs and their cuts.
  bool advance() {
    const bool ended = relaxation_->run(kWorkPerMillisecond);
    const Cost bound = std::max(open_->bound.value, relaxation_->bound().value);
    search_.raiseBound(std::min(bound, tree_.bound()));
    if (!ended) return true;
    const Domain& domain = open_->node.domain;
    if (bound <= model_->costOf(domain.most)) {
      const Master* master = relaxation_->guide();
      if (master == nullptr || domain.crewsFixed()) return false;
      const auto inheritance = relaxation_->bequest(std::nullopt);
      for (Domain& part : splitCrews(*model_, domain, master->crews())) {
        const Cost least = std::max(bound, model_->costOf(part.least));
        tree_.add({std::move(part), inheritance}, {least}, least);
      }
    }
    relaxation_.reset();
    return true;
  }

  Search& search_;
  Method method_;
  std::optional<ShiftModel> model_;
  std::optional<Layouts> layouts_;
  SearchTree<Subproblem> tree_;
  std::optional<SearchTree<Subproblem>::Open> open_;
  std::optional<Relaxation> relaxation_;
};

}  // namespace
}  // namespace crewline::engine::branch_price_cut

namespace crewline::engine {

std::unique_ptr<Worker> configurationBoundWorker(Search& search) {
  constexpr int kMostTasks = 200;
  const Instance& instance = search.instance();
  if (instance.taskCount() > kMostTasks || branch_price_cut::featureOutsideModel(instance))
    return nullptr;
  // Without shifts, tasks that share several resources leave these LPs no stronger than the
  // Lagrangian bound, which costs far less.
  if (instance.calendars.empty() && !branch_price_cut::isTurnaround(instance)) return nullptr;
  return std::make_unique<branch_price_cut::ConfigurationBound>(search);
}

}  // namespace crewline::engine
