#include "engines/branch_price_cut/branch_price_cut.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <map>
#include <memory>

#include "crewline/errors.hpp"
#include "engines/branch_price_cut/branching.hpp"
#include "engines/branch_price_cut/effort_plan.hpp"
#include "engines/branch_price_cut/propagation.hpp"
#include "engines/branch_price_cut/relaxation.hpp"
#include "engines/branch_price_cut/sweep/sweep.hpp"
#include "lp/search_tree.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

class BranchPriceCut {
 public:
  BranchPriceCut(const Method& method, Search& search)
      : method_(method),
        search_(search),
        model_(search.instance()),
        layouts_(layoutsOf(model_)),
        efforts_(method, search),
        tree_(search, method.treeBytes) {}

  void run() {
    for (const char* counter : {"nodes", "columns", "cuts"}) search_.addStat(counter, 0);
    Node root{{wholeDomain(model_)}};
    if (method_.levelling && narrow(model_, root.domain, kNoCost, search_)) {
      levelByBinarySearch(model_, root.domain, method_.groupSize, search_);
    }
    rootBound_ = static_cast<double>(model_.costOf(root.domain.least));
    if (const auto best = search_.bestSchedule()) {
      const auto columnsAt = [&](const Decomposition& layout) {
        return std::make_shared<const Inheritance>(Inheritance{configurationsOf(layout, *best)});
      };
      root.inheritance = {columnsAt(layouts_.periods), columnsAt(layouts_.shifts)};
    }
    add(std::move(root), {0, Means::Propagation}, Means::Propagation);
    while (auto open = tree_.next()) {
      if (nodes_ == method_.nodeLimit) break;
      const bool heldWitness = holdsWitness(open->node.domain, open->bound.value);
      passedOn_ = witnessPassedOn_ = false;
      const char* step = process(std::move(open->node), open->bound);
      if (heldWitness && !witnessPassedOn_ && search_.witnessPending() && !search_.over()) {
        throw InternalError(std::string(step) + " excludes the witness");
      }
      if (!passedOn_ && open->bound.value >= search_.best()) countClosed(search_, open->bound.by);
    }
    search_.setStat("root_bound",
                    std::min(rootBound_, static_cast<double>(std::min(search_.best(), dearest()))));
  }

 private:
  static constexpr int kFirstWidth = 64;

  struct Node : Subproblem {
    int round = 0;  ///< Earlier rounds go first, so that no hard node holds up the easy ones.
    int sweeps = 0;
    bool timesSplit = false;
  };

  [[nodiscard]] Cost dearest() const { return model_.costOf(wholeDomain(model_).most); }

  /// `narrowed` is what gave the node its least crews.
  void add(Node node, NodeBound bound, Means narrowed = Means::None) {
    constexpr int kCostBits = 54;
    bound.raise(model_.costOf(node.domain.least), narrowed);
    passedOn_ = true;
    witnessPassedOn_ |= holdsWitness(node.domain, bound.value);
    const std::int64_t rank = (std::int64_t{node.round} << kCostBits) + bound.value;
    tree_.add(std::move(node), bound, rank);
  }

  /// Adds what is left of the node to the tree, and returns the name of the last step taken.
  /// If nothing is left, it raises the bound to say why.
  const char* process(Node node, NodeBound& bound) {
    const bool isRoot = nodes_ == 0;
    if (node.sweeps == 0) {
      ++nodes_;
      search_.addStat("nodes", 1);
    }
    if (!propagate(model_, node.domain, method_.propagation, search_)) {
      if (!search_.over()) bound.raise(kNoCost, Means::Propagation);
      if (isRoot && !search_.over()) noteRoot(kUnbounded, true);
      return "propagation";
    }
    bound.raise(model_.costOf(node.domain.least), Means::Propagation);
    if (bound.value > model_.costOf(node.domain.most)) {
      bound.value = kNoCost;
      return "the parent's bound";
    }
    if (isRoot) search_.raiseBound(bound.value);

    bool sweepAgain = false;
    if (!isRoot && node.domain.crewsFixed() && sweepSuits(node.domain)) {
      const int widest = Sweep::widthWithin(model_, node.domain.most, method_.sweepBytes / 2);
      const int width = std::min(kFirstWidth << (2 * node.sweeps++), widest);
      if (sweepDecides(node.domain, width)) {
        bound.raise(kNoCost, Means::Sweep);
        return "a sweep";
      }
      sweepAgain = width < widest && !node.timesSplit;
      node.round += sweepAgain ? 1 : 0;
      // The LP costs about as much as the third sweep, so it has its turn then.
      if (sweepAgain && node.sweeps != 3) {
        add(std::move(node), bound);
        return "waiting";
      }
    }

    Relaxation relaxation(layouts_, node, method_,
                          efforts_.planFor(node.domain, isRoot, sweepSuits(node.domain)), search_);
    relaxation.run();
    const NodeBound relaxed = relaxation.bound();
    efforts_.learnFrom(relaxation, bound.value);
    bound.raise(relaxed.value, relaxed.by);
    if (isRoot) noteRoot(relaxation.value(), relaxation.converged() || relaxed.value == kNoCost);
    if (relaxed.value == kNoCost) return "the LP bound";
    if (sweepAgain) {
      add(std::move(node), bound);
    } else if (!search_.over()) {
      branch(node, bound, relaxation);
    }
    return "branching";
  }

  void noteRoot(double bound, bool converged) {
    rootBound_ = std::max(rootBound_, bound);
    search_.raiseBound(roundBoundUp(bound));
    search_.setStat("root_converged", converged ? 1 : 0);
  }

  /// Without a solved master it still branches, so the proof never rests on the LP solver.
  void branch(const Node& node, NodeBound& bound, const Relaxation& relaxation) {
    const Domain& domain = node.domain;
    std::vector<double> sizes(domain.least.begin(), domain.least.end());
    std::vector<Smear> smears;
    std::optional<Schedule> schedule;
    if (const Master* master = relaxation.guide()) {
      sizes = master->crews();
      smears = byTask(master->layout(), master->smears());
      schedule = scheduleNear(domain, sizes, smears);
      if (schedule) search_.offer(*schedule);
    }

    if (bound.value >= search_.best()) return;
    Node child{{.inheritance = relaxation.bequest(schedule)}, node.round};
    child.timesSplit = domain.crewsFixed();
    std::optional<Split> split =
        child.timesSplit ? splitTimes(model_, domain, smears) : splitCrews(model_, domain, sizes);
    if (!split) {
      offerOnlySchedule(domain);
      return bound.raise(kNoCost, Means::Branching);
    }
    if (child.timesSplit) {
      const int size = static_cast<int>(std::bit_width(++splitsByCrews_[domain.most]));
      child.round = std::max(child.round, size / 2 - 1);
    }
    for (Domain& part : *split | std::views::reverse) {
      child.domain = std::move(part);
      add(child, bound);
    }
  }

  /// The LP's own schedule if it has one; else the heuristics', with its crews rounded up.
  std::optional<Schedule> scheduleNear(const Domain& domain, const std::vector<double>& sizes,
                                       const std::vector<Smear>& smears) {
    Schedule heaviest;
    std::vector<Aim> aims;
    for (const Smear& smear : smears) {
      const double finish = meanOf(smear, End::Finish);
      aims.push_back({finish, finish - meanOf(smear, End::Start) + 1e-3});
      const auto part = std::ranges::max_element(smear, {}, &Fraction::weight);
      if (part == smear.end() || part->way < 0) continue;
      heaviest.push_back({model_.ways[part->way].mode, part->start});
    }
    if (heaviest.size() == smears.size() && isFeasible(model_.instance, heaviest)) {
      search_.offer(heaviest);
    }
    if (!method_.nodeHeuristics) return std::nullopt;

    Domain rounded = domain;
    for (int trade = 0; trade < model_.tradeCount(); ++trade) {
      rounded.most[trade] = std::clamp(static_cast<Amount>(std::ceil(sizes[trade] - kLpTolerance)),
                                       domain.least[trade], domain.most[trade]);
    }
    if (!narrow(model_, rounded, kNoCost, search_)) return std::nullopt;
    auto schedule = listSchedule(model_, rounded, rounded.most, aims, search_);
    if (!schedule) {
      schedule = readySchedule(model_, rounded, rounded.most, method_.groupSize, search_);
    }
    const bool improving = model_.costOf(rounded.most) < search_.best();
    if (!schedule && improving && !domain.crewsFixed() && sweepSuits(rounded)) {
      sweepDecides(rounded, kFirstWidth);
    }
    return schedule;
  }

  void offerOnlySchedule(const Domain& domain) {
    Schedule schedule(model_.taskCount());
    for (int way = 0; way < std::ssize(model_.ways); ++way) {
      if (domain.starts[way].empty()) continue;
      schedule[model_.ways[way].task] = {model_.ways[way].mode, domain.starts[way].first};
    }
    if (isFeasible(model_.instance, schedule)) search_.offer(schedule);
  }

  [[nodiscard]] bool sweepSuits(const Domain& domain) const {
    return method_.sweep && Course::suits(model_, domain.most);
  }

  /// Whether a sweep in either direction finds a schedule for the largest crews or refutes them.
  bool sweepDecides(const Domain& domain, int width) {
    constexpr std::array kDirections{Direction::Forwards, Direction::Backwards};
    const int threads = std::min(search_.setup().threads, 2);
    std::atomic<bool> decided = false;
    inParallel(search_, threads, [&](int thread) {
      for (int turn = thread; turn < 2 && !decided && !search_.over(); turn += threads) {
        Sweep sweep(model_, domain, kDirections[turn], width, search_);
        Sweep::Verdict verdict = Sweep::Verdict::Running;
        while (verdict == Sweep::Verdict::Running && !decided && !search_.over()) {
          verdict = sweep.step();
        }
        if (verdict == Sweep::Verdict::Found) search_.offer(sweep.schedule());
        if (verdict == Sweep::Verdict::Found || verdict == Sweep::Verdict::Refuted) decided = true;
      }
    });
    return decided;
  }

  [[nodiscard]] bool holdsWitness(const Domain& domain, Cost bound) const {
    if (!search_.witnessPending()) return false;
    const Schedule& witness = *search_.setup().witness;
    return bound <= objectiveOf(model_.instance, witness) && contains(model_, domain, witness);
  }

  const Method& method_;
  Search& search_;
  ShiftModel model_;
  Layouts layouts_;
  EffortPlan efforts_;
  SearchTree<Node> tree_;
  std::int64_t nodes_ = 0;
  std::map<Crews, std::uint64_t> splitsByCrews_;
  double rootBound_ = 0;
  bool passedOn_ = false;  // The node in hand has added to the tree.
  bool witnessPassedOn_ = false;
};

}  // namespace
}  // namespace crewline::engine::branch_price_cut

namespace crewline::engine {

Engine branchPriceCutEngine(const Instance& instance, Settings& settings) {
  const branch_price_cut::Method method = branch_price_cut::Method::read(settings);
  if (const auto feature = branch_price_cut::featureOutsideModel(instance)) {
    refuse("branch-price-cut", *feature);
  }
  return [method](Search& search) { branch_price_cut::BranchPriceCut(method, search).run(); };
}

}  // namespace crewline::engine
