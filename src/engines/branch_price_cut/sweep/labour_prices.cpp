#include "engines/branch_price_cut/sweep/labour_prices.hpp"

#include <algorithm>
#include <cmath>

namespace crewline::engine::branch_price_cut {
namespace {

/// One row over time for each trade, link or job.
class TimeTable {
 public:
  TimeTable(std::size_t rows, int stride) : cells(rows * stride), stride_(stride) {}
  double* operator[](int row) { return &cells[static_cast<std::size_t>(row) * stride_]; }
  const double* operator[](int row) const {
    return &cells[static_cast<std::size_t>(row) * stride_];
  }

  /// Moves this a part of the way to `other`.
  void blend(const TimeTable& other, double part) {
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      cells[cell] += part * (other.cells[cell] - cells[cell]);
    }
  }

  std::vector<double> cells;

 private:
  int stride_;
};

struct PriceList {
  TimeTable price;  ///< By trade and period.
  TimeTable share;  ///< By link and start of its head; a head's shares add up to 1.
};

class LabourRelaxation {
 public:
  explicit LabourRelaxation(const Course& course)
      : course_(course),
        stride_(course.never + 1),
        priceFrom_(course.crews.size(), stride_),
        load_(course.crews.size(), stride_),
        delay_(course.tails.size(), stride_),
        finishesFrom_(course.jobs.size(), stride_),
        base_(course.jobs.size()),
        choice_(course.jobs.size() * stride_),
        onward_(stride_),
        cheapest_(stride_) {}

  /// Equal prices for the periods in which a trade can work, and equal shares.
  [[nodiscard]] PriceList evenList() const {
    PriceList list{{course_.crews.size(), stride_}, {course_.tails.size(), stride_}};
    for (const Course::Job& job : course_.jobs) {
      for (int link = job.firstLink; link < job.endLink; ++link) {
        std::fill_n(list.share[link], stride_, 1.0 / (job.endLink - job.firstLink));
      }
      for (const Course::Option& option : job.options) {
        if (option.demand == 0) continue;
        for (Time start = option.nextStart[0], priced = 0; start != course_.never;
             start = option.nextStart[start + 1]) {
          priced = std::max(priced, start);
          for (; priced < start + option.duration; ++priced) list.price[job.trade][priced] = 1;
        }
      }
    }
    return list;
  }

  /// Scales the list and returns the worth of the cheapest labour; above 1 it refutes the crews.
  double evaluate(PriceList& list) {
    double total = 0;
    for (int trade = 0; trade < std::ssize(course_.crews); ++trade) {
      for (Time period = 0; period < course_.horizon; ++period) {
        total += list.price[trade][period] * course_.crews[trade];
      }
    }
    const double scale = total > 0 ? 1 / total : 0;
    for (int trade = 0; trade < std::ssize(course_.crews); ++trade) {
      for (Time period = course_.horizon - 1; period >= 0; --period) {
        list.price[trade][period] *= scale;
        priceFrom_[trade][period] = priceFrom_[trade][period + 1] + list.price[trade][period];
      }
    }
    double labour = 0;
    for (int index = static_cast<int>(base_.size()) - 1; index >= 0; --index) {
      priceJob(index, list.share);
      labour += base_[index];
    }
    return labour;
  }

  /// After `evaluate`: raises the prices of overloaded periods, and the shares of late tails.
  void ascend(PriceList& list, double step) {
    std::ranges::fill(load_.cells, 0);
    for (int index = 0; index < std::ssize(base_); ++index) loadJob(index, list.share, step);
    for (int trade = 0; trade < std::ssize(course_.crews); ++trade) {
      const double perUnit = 1.0 / std::max(course_.crews[trade], 1);
      double load = 0;
      for (Time period = 0; period < course_.horizon; ++period) {
        load += load_[trade][period];
        list.price[trade][period] *= 1 + step * std::clamp(load * perUnit - 1, -1.0, 3.0);
      }
    }
  }

  /// After `evaluate`: copies the tables into one of the four lists.
  void store(LabourPrices& prices, int list) const {
    const auto copy = [list](const std::vector<double>& from, std::vector<Worth>& to) {
      to.resize(from.size());
      for (std::size_t cell = 0; cell < from.size(); ++cell) {
        to[cell].under[list] = static_cast<float>(from[cell]);
      }
    };
    copy(base_, prices.job);
    copy(delay_.cells, prices.delay);
    copy(priceFrom_.cells, prices.unit);
  }

 private:
  struct Choice {
    const Course::Option* option = nullptr;
    Time start = 0;
  };

  void priceJob(int index, const TimeTable& share) {
    const Course::Job& job = course_.jobs[index];
    const Time lastFinish = latestFinish(job);
    std::fill(&onward_[job.first], &onward_[lastFinish + 1], 0);
    for (const int link : job.linksOut) {
      for (Time time = job.first; time <= lastFinish; ++time) onward_[time] += delay_[link][time];
    }
    Choice choice;
    double least = HUGE_VAL;
    for (Time start = job.last; start >= job.first; --start) {
      for (const Course::Option& option : job.options) {
        if (option.nextStart[start] != start) continue;
        const Time finish = start + option.duration;
        double cost = onward_[finish];
        if (option.demand > 0) {
          cost += option.demand * (priceFrom_[job.trade][start] - priceFrom_[job.trade][finish]);
        }
        if (cost > least) continue;
        least = cost;
        choice = {&option, start};
      }
      cheapest_[start] = least;
      choice_[index * stride_ + start] = choice;
    }
    base_[index] = least;
    for (int link = job.firstLink; link < job.endLink; ++link) {
      for (Time start = job.first + 1; start <= job.last; ++start) {
        delay_[link][start] = delay_[link][start - 1] +
                              share[link][start] * (cheapest_[start] - cheapest_[start - 1]);
      }
    }
  }

  /// Follows the cheapest choices forwards. A job is held up to each start in the measure that its
  /// links' shares and their tails' finishes give, which is the gradient of the bound.
  void loadJob(int index, TimeTable& share, double step) {
    const Course::Job& job = course_.jobs[index];
    double* finishes = finishesFrom_[index];
    std::fill_n(finishes, stride_, 0);
    double heldUp = 1;
    for (Time start = job.first; heldUp > 0; ++start) {
      const double longer = start < job.last ? shiftShares(job, start + 1, share, step) : 0;
      if (longer >= heldUp) continue;
      const double part = heldUp - longer;
      const Choice choice = choice_[index * stride_ + start];
      const Time finish = choice.start + choice.option->duration;
      finishes[finish] += part;
      if (choice.option->demand > 0) {
        load_[job.trade][choice.start] += part * choice.option->demand;
        load_[job.trade][finish] -= part * choice.option->demand;
      }
      heldUp = longer;
    }
    for (Time time = latestFinish(job); time > job.first; --time) {
      finishes[time - 1] += finishes[time];
    }
  }

  /// Returns the measure in which the job is held up to `start`, and updates the shares there.
  double shiftShares(const Course::Job& job, Time start, TimeTable& share, double step) {
    double heldUp = 0;
    for (int link = job.firstLink; link < job.endLink; ++link) {
      heldUp += share[link][start] * finishesFrom_[course_.tails[link]][start];
    }
    if (job.endLink - job.firstLink < 2) return heldUp;
    const double rate = kShareRate * step;
    const double scale = 1 / (1 + rate * heldUp);
    for (int link = job.firstLink; link < job.endLink; ++link) {
      share[link][start] *= scale * (1 + rate * finishesFrom_[course_.tails[link]][start]);
    }
    return heldUp;
  }

  [[nodiscard]] Time latestFinish(const Course::Job& job) const {
    Time longest = 0;
    for (const Course::Option& option : job.options) longest = std::max(longest, option.duration);
    return std::min(job.last + longest, course_.horizon);
  }

  static constexpr double kShareRate = 4;

  const Course& course_;
  int stride_;
  TimeTable priceFrom_;
  TimeTable load_;  // As changes from the period before.
  TimeTable delay_;
  TimeTable finishesFrom_;
  std::vector<double> base_;
  std::vector<Choice> choice_;
  std::vector<double> onward_;
  std::vector<double> cheapest_;
};

}  // namespace

LabourPrices::LabourPrices(const Course& course, int rounds, Search& search)
    : stride(course.never + 1) {
  constexpr double kFirstStep = 0.3;
  Work roundWork = std::ssize(course.tails) * stride / 10;
  for (const Course::Job& entry : course.jobs) roundWork += 3 * (entry.last - entry.first + 5);

  LabourRelaxation relaxation(course);
  PriceList list = relaxation.evenList();
  PriceList smooth = list;
  PriceList sharp = list;
  for (int round = 0; round < rounds && !search.over(); ++round) {
    search.spend(roundWork);
    const bool refuted = relaxation.evaluate(list) > 1.01;
    // The single steps zigzag. Their early mean guides a sweep well; the late one bounds best.
    if (round < rounds / 4) smooth.price.blend(list.price, 2.0 / (round + 2));
    const double part = refuted ? 1 : 4.0 / (round + 4);
    sharp.price.blend(list.price, part);
    sharp.share.blend(list.share, part);
    if (refuted) break;
    relaxation.ascend(list, kFirstStep / std::sqrt(1 + round / 4.0));
  }
  smooth.share = sharp.share;
  const auto keep = [&](PriceList& kept, int index) {
    if (search.over()) return;
    relaxation.evaluate(kept);
    relaxation.store(*this, index);
  };
  keep(smooth, 0);
  keep(sharp, 1);
  // Each half of the trades alone, so that one's slack cannot hide the other's shortage.
  for (int half = 0; half < 2 && !search.over(); ++half) {
    list = smooth;
    for (int trade = half; trade < std::ssize(course.crews); trade += 2) {
      std::fill_n(list.price[trade], stride, 0);
    }
    keep(list, 2 + half);
  }
}

}  // namespace crewline::engine::branch_price_cut
