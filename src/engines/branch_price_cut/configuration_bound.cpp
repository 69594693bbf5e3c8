#include "engines/branch_price_cut/configuration_bound.hpp"

#include <optional>

#include "engines/branch_price_cut/branching.hpp"
#include "engines/branch_price_cut/column_generation.hpp"
#include "engines/branch_price_cut/propagation.hpp"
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
      layout_.emplace(*model_);
      tree_.add({wholeDomain(*model_), std::make_shared<const Inheritance>()}, {});
    }
    // Other workers add to the count too, which only makes the slice shorter.
    const Work end = search_.spent() + slice;
    do {
      if (!relaxation_) {
        open_ = tree_.next();
        if (!open_) return false;
        Node& node = open_->node;
        if (!propagate(*model_, node.domain, method_.propagation, search_)) continue;
        relaxation_.emplace(*layout_, node.domain, method_, *node.inheritance, 1, search_);
      }
      if (!advance()) return false;
    } while (search_.spent() < end);
    return true;
  }

 private:
  static constexpr std::size_t kTreeBytes = 48 << 20;

  struct Node {
    Domain domain;
    std::shared_ptr<const Inheritance> inheritance;

    [[nodiscard]] std::size_t bytes() const { return domain.bytes() + inheritance->bytes(); }
  };

  /// False once the cheapest crews withstand the LP and its cuts.
  bool advance() {
    const bool ended = relaxation_->run(ColumnGeneration::Target::WholeBound, kWorkPerMillisecond);
    if (relaxation_->refuted()) {
      relaxation_.reset();
      return true;
    }
    const Cost bound = std::max(open_->bound.value, roundBoundUp(relaxation_->bound()));
    search_.raiseBound(std::min(bound, tree_.bound()));
    if (!ended) return true;
    const Master* master = relaxation_->solved();
    const Domain& domain = open_->node.domain;
    if (master == nullptr) return false;
    if (bound <= model_->costOf(domain.most)) {
      if (domain.crewsFixed()) return !relaxation_->cut().empty();
      const auto inheritance = std::make_shared<const Inheritance>(master->bequest());
      for (Domain& part : splitCrews(*model_, domain, master->crews())) {
        const Cost least = std::max(bound, model_->costOf(part.least));
        tree_.add({std::move(part), inheritance}, {least, Means::Lp}, least);
      }
    }
    relaxation_.reset();
    return true;
  }

  Search& search_;
  Method method_;
  std::optional<ShiftModel> model_;
  std::optional<Decomposition> layout_;
  SearchTree<Node> tree_;
  std::optional<SearchTree<Node>::Open> open_;
  std::optional<ColumnGeneration> relaxation_;
};

}  // namespace
}  // namespace crewline::engine::branch_price_cut

namespace crewline::engine {

std::unique_ptr<Worker> configurationBoundWorker(Search& search) {
  constexpr int kMostTasks = 200;
  const Instance& instance = search.instance();
  if (instance.taskCount() > kMostTasks || branch_price_cut::featureOutsideModel(instance))
    return nullptr;
  return std::make_unique<branch_price_cut::ConfigurationBound>(search);
}

}  // namespace crewline::engine
