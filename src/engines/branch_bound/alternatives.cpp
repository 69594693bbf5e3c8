#include "engines/branch_bound/alternatives.hpp"

#include <algorithm>
#include <utility>

namespace crewline::engine::branch_bound {
namespace {

constexpr Work kBatchWork = 8000;

/// Scratch arrays only grow, and so are not cleared on every node.
template <typename Item>
void growTo(std::vector<Item>& items, std::size_t size) {
  if (items.size() < size) items.resize(size);
}

}  // namespace

AlternativeLister::AlternativeLister(const PackedInstance& model, const Rules& rules,
                                     const WorkBound& workBound)
    : model_(model),
      rules_(rules),
      workBound_(workBound),
      runOf_(model.jobCount()),
      width_(model.resources.words()),
      spent_((model.jobCount() + 1) * model.budgets.words()),
      path_(model.jobCount()),
      kept_(model.jobCount()),
      delayed_(model.jobCount()) {}

Work AlternativeLister::list(Node& node, const Node* parent, Time limit) {
  node_ = &node;
  parent_ = parent;
  limit_ = limit;
  node.alternatives.clear();
  node.chosen.clear();
  gatherCandidates();
  if (model_.varying) spreadOverCheckPoints();

  const int count = static_cast<int>(candidates_.size());
  const int words = model_.resources.words();
  growTo(loads_, (count + 1) * width_);
  growTo(stillToCome_, (count + 1) * width_);
  growTo(scratch_, width_);
  for (int word = 0, point = 0; word < width_; ++point) {
    const Word* empty = model_.emptyLoad.at(model_.varying ? checkPoints_[point] : 0);
    for (int part = 0; part < words; ++part, ++word) {
      loads_[word] = empty[part];
      Word sum = 0;
      for (int depth = count - 1; depth >= 0; --depth) {
        stillToCome_[depth * width_ + word] = sum;
        sum += candidates_[depth].peak[part];
      }
    }
  }
  std::copy(node.spent.begin(), node.spent.end(), spent_.begin());

  work_ = 0;
  resumeDepth_ = static_cast<int>(node.cursor.size());
  const Partial none{0, kNever, 0};
  if (width_ == 1 ? decide<true>(0, none) : decide<false>(0, none)) node.cursor.clear();
  std::sort(node.alternatives.begin(), node.alternatives.end(),
            [](const Alternative& a, const Alternative& b) {
              return a.bound != b.bound ? a.bound > b.bound : a.workEnd > b.workEnd;
            });
  return work_ + std::ssize(choices_) * (width_ + 2);
}

void AlternativeLister::gatherCandidates() {
  candidates_.clear();
  choices_.clear();
  soonestNext_ = kNever;
  otherEvents_ = model_.varying;
  for (const Run run : node_->running) runOf_[model_.ways[run.way].job] = run;
  node_->open.forEach([&](int job) {
    const Run run = std::exchange(runOf_[job], Run{});
    const int first = static_cast<int>(choices_.size());
    if (run.finish > 0) {
      addChoice(run.way, run.finish - model_.ways[run.way].duration, true);
    } else {
      for (int way = model_.jobs[job].firstWay; way < model_.jobs[job].endWay; ++way) {
        if (!model_.multiMode() || !node_->banned.has(way)) addChoice(way, node_->time, false);
      }
    }
    candidates_.push_back({first, static_cast<int>(choices_.size()), run.finish > 0,
                           choices_[first].reach, model_.jobs[job].peak.data()});
  });
  if (otherEvents_) soonestNext_ = std::min(soonestNext_, node_->time + 1);
}

void AlternativeLister::addChoice(int index, Time start, bool running) {
  const Way& way = model_.ways[index];
  const Time tail = rules_.criticalSequence ? model_.jobs[way.job].tail : 0;
  const bool possible = way.opening <= start && start <= way.closing;
  const Time finish = possible ? start + way.duration : kNever;
  const Word* held = nullptr;
  const Word* shifted = nullptr;
  if (running) {
    held = way.demand.at(parent_->time - start);
  } else if (parent_ != nullptr && way.opening <= parent_->time && parent_->time < start &&
             parent_->open.has(way.job) && !way.rising && way.duration > 0) {
    shifted = way.demand.at(0);
  }
  choices_.push_back({.way = index,
                      .finish = finish,
                      .bound = std::min(finish + tail, kNever),
                      .reach = std::min(way.duration + tail, kNever),
                      .opening = way.opening,
                      .closing = running && way.rising ? -1 : way.closing,
                      .mayIdle = way.rising || !possible || !rules_.minimalDelays,
                      .demand = way.least.data(),
                      .held = held,
                      .shifted = shifted});
  soonestNext_ = std::min(soonestNext_, finish);
  otherEvents_ = otherEvents_ || !possible;
}

/// Jobs fit together if they do wherever a demand or capacity changes before they finish. Treating
/// each such point as further resources makes a varying project look like a steady one.
void AlternativeLister::spreadOverCheckPoints() {
  const Time now = node_->time;
  checkPoints_.assign(1, now);
  Time last = now;
  for (const Choice& choice : choices_) {
    if (choice.finish == kNever) continue;
    const Way& way = model_.ways[choice.way];
    const Time start = choice.finish - way.duration;
    last = std::max(last, choice.finish);
    for (Time at = now - start; (at = way.demand.changeAfter(at)) != kNever;) {
      checkPoints_.push_back(start + at);
    }
  }
  for (Time at = now; (at = model_.emptyLoad.changeAfter(at)) < last;) checkPoints_.push_back(at);
  std::sort(checkPoints_.begin(), checkPoints_.end());
  checkPoints_.erase(std::unique(checkPoints_.begin(), checkPoints_.end()), checkPoints_.end());

  const int words = model_.resources.words();
  width_ = static_cast<int>(checkPoints_.size()) * words;
  spreadDemands_.assign(choices_.size() * width_, 0);
  for (std::size_t index = 0; index < choices_.size(); ++index) {
    Choice& choice = choices_[index];
    const Way& way = model_.ways[choice.way];
    Word* demand = &spreadDemands_[index * width_];
    choice.demand = demand;
    if (choice.finish == kNever) continue;
    for (const Time point : checkPoints_) {
      if (point >= choice.finish) break;
      demand = std::copy_n(way.demand.at(point - choice.finish + way.duration), words, demand);
    }
  }
}

template <bool kOneWord>
bool AlternativeLister::fits(const Word* load, const Word* demand) const {
  Word passed = 0;
  for (int word = 0; word < (kOneWord ? 1 : width_); ++word) passed |= load[word] + demand[word];
  return (passed & model_.resources.guards()) == 0;
}

/// Tries each choice of one candidate, then its delay. False: the batch is full.
template <bool kOneWord>
bool AlternativeLister::decide(int depth, Partial partial) {
  const int width = kOneWord ? 1 : width_;
  if (depth >= resumeDepth_) {
    if (work_ > kBatchWork) {
      node_->cursor.assign(path_.begin(), path_.begin() + depth);
      return false;
    }
    resumeDepth_ = 0;
    work_ += width + 1;
  }
  if (depth == std::ssize(candidates_)) {
    evaluate<kOneWord>(partial);
    return true;
  }
  const Candidate& candidate = candidates_[depth];
  const int budgetWords = model_.budgets.words();
  Word* load = &loads_[depth * width];
  Word* spent = spent_.data() + depth * budgetWords;
  int index = depth < resumeDepth_ ? node_->cursor[depth] : candidate.firstChoice;
  for (; index < candidate.endChoice; ++index, resumeDepth_ = 0) {
    const Choice& choice = choices_[index];
    if (choice.bound >= limit_ || !fits<kOneWord>(load, choice.demand)) continue;
    if (budgetWords > 0) {
      const Word* extra = model_.ways[choice.way].extra.data();
      if (!candidate.running && !model_.budgets.fits(spent, extra)) continue;
      for (int word = 0; word < budgetWords; ++word) {
        spent[budgetWords + word] = spent[word] + (candidate.running ? 0 : extra[word]);
      }
    }
    for (int word = 0; word < width; ++word) load[width + word] = load[word] + choice.demand[word];
    path_[depth] = index;
    kept_[partial.kept] = &choice;
    const Partial longer{partial.kept + 1, std::min(partial.finish, choice.finish),
                         std::max(partial.bound, choice.bound)};
    if (!decide<kOneWord>(depth + 1, longer)) return false;
  }
  if (!mayWait<kOneWord>(depth)) return true;
  for (int word = 0; word < width; ++word) load[width + word] = load[word];
  for (int word = 0; word < budgetWords; ++word) spent[budgetWords + word] = spent[word];
  path_[depth] = index;
  delayed_[depth - partial.kept] = &candidate;
  return decide<kOneWord>(depth + 1, partial);
}

/// False if the candidate has no time to wait, or would fit whatever the later ones do.
template <bool kOneWord>
inline bool AlternativeLister::mayWait(int depth) {
  const Candidate& candidate = candidates_[depth];
  if (soonestNext_ + candidate.leastReach >= limit_) return false;
  const int width = kOneWord ? 1 : width_;
  for (int word = 0; word < width; ++word) {
    scratch_[word] = loads_[depth * width + word] + stillToCome_[depth * width + word];
  }
  for (int index = candidate.firstChoice; index < candidate.endChoice; ++index) {
    const Choice& choice = choices_[index];
    if (choice.closing < soonestNext_) continue;
    if (choice.mayIdle || !fits<kOneWord>(scratch_.data(), choice.demand)) return true;
  }
  return false;
}

/// Keeps the alternative that has been decided, unless a rule rejects it.
template <bool kOneWord>
void AlternativeLister::evaluate(Partial whole) {
  const Kept kept(kept_.data(), whole.kept);
  const Delayed delayed(delayed_.data(), candidates_.size() - whole.kept);
  const Word* load = &loads_[candidates_.size() * (kOneWord ? 1 : width_)];
  const auto needsNoDelay = [&](const Choice& choice) {
    return !choice.mayIdle && fits<kOneWord>(load, choice.demand);
  };
  work_ += std::ssize(delayed);
  const Time next = otherEvents_ ? std::min(whole.finish, nextEvent(kept, delayed)) : whole.finish;
  Time bound = whole.bound;
  bool interrupts = false;
  for (const Candidate* candidate : delayed) {
    interrupts |= candidate->running;
    Time soonestEnd = kNever;
    for (int index = candidate->firstChoice; index < candidate->endChoice; ++index) {
      const Choice& choice = choices_[index];
      if (choice.closing < next || needsNoDelay(choice)) continue;
      soonestEnd = std::min(soonestEnd, std::max(next, choice.opening) + choice.reach);
    }
    if (soonestEnd >= limit_) return;
    bound = std::max(bound, soonestEnd);
  }
  work_ += 2 * std::ssize(kept);
  if (interrupts && rules_.leftShift && allowsLeftShift(kept, delayed)) return;

  Workload left = node_->workload;
  for (const Choice* choice : kept) workBound_.leaveOnly(left, choice->way, choice->finish - next);
  const float heaviest = WorkBound::heaviest(left);
  bound = std::max(bound, next + workBound_.timeFor(heaviest));
  if (bound >= limit_) return;

  std::vector<Run>& chosen = node_->chosen;
  const int firstRun = static_cast<int>(chosen.size());
  for (const Choice* choice : kept) chosen.push_back({choice->way, choice->finish});
  for (const Candidate* candidate : model_.multiMode() ? delayed : Delayed()) {
    for (int index = candidate->firstChoice; index < candidate->endChoice; ++index) {
      if (needsNoDelay(choices_[index])) chosen.push_back({choices_[index].way, Node::kBanned});
    }
  }
  node_->alternatives.push_back({next, bound,
                                 static_cast<float>(next) + workBound_.periodsFor(heaviest),
                                 firstRun, static_cast<int>(chosen.size())});
}

/// The next decision point other than a finish: a change in capacity or in a running job's demand,
/// a waiting way's opening or, as a rising way may have to start at any time, the next period.
Time AlternativeLister::nextEvent(Kept kept, Delayed delayed) const {
  const Time now = node_->time;
  Time next = model_.emptyLoad.changeAfter(now);
  for (const Candidate* candidate : delayed) {
    for (int index = candidate->firstChoice; index < candidate->endChoice; ++index) {
      const Way& way = model_.ways[choices_[index].way];
      if (way.opening > now) {
        next = std::min(next, way.opening);
      } else if (way.rising) {
        return now + 1;
      }
    }
  }
  for (const Choice* choice : kept) {
    const Way& way = model_.ways[choice->way];
    const Time start = choice->finish - way.duration;
    next = std::min(next, start + way.demand.changeAfter(now - start));
  }
  return next;
}

/// Whether interrupting running jobs leaves room for a job that starts now to have started at the
/// last decision point. Loads and capacities are steady between the two.
bool AlternativeLister::allowsLeftShift(Kept kept, Delayed delayed) {
  const AmountPacking& resources = model_.resources;
  for (int word = 0; word < resources.words(); ++word) {
    Word load = parent_->load[word];
    for (const Candidate* candidate : delayed) {
      if (candidate->running) load -= choices_[candidate->firstChoice].held[word];
    }
    scratch_[word] = load;
  }
  for (const Choice* choice : kept) {
    if (choice->shifted != nullptr && resources.fits(scratch_.data(), choice->shifted)) return true;
  }
  return false;
}

}  // namespace crewline::engine::branch_bound
