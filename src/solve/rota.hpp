#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "instance/search.hpp"

namespace crewline::engine {

/// Shares the search's threads among workers in proportion to weights that may change as the search
/// goes on. A free thread takes the waiting worker that is furthest behind its share. Slices start
/// short, so that easy projects end soon, and lengthen, so that caches stay warm.
class Rota {
 public:
  struct Member {
    std::string name;
    /// Called at its first turn. May return null, for a worker that does not apply.
    std::function<std::unique_ptr<Worker>()> hire;
    /// Its present claim on the time; at 0 it waits, unless nobody else would work.
    std::function<double()> weight;
  };

  explicit Rota(Search& search) : search_(search) {}

  void add(Member member) { seats_.push_back({std::move(member)}); }
  /// Until the search is over or no worker has more to give.
  void run();

 private:
  struct Seat {
    Member member;
    std::unique_ptr<Worker> worker;
    double due = 0;  // Its time so far, each slice divided by its weight then.
    Work used = 0;
    bool applies = false;
    bool busy = false;
    bool retired = false;
  };
  struct Turn {
    Seat* seat = nullptr;
    double weight = 0;
  };

  void serve();
  Turn nextTurn(double leastWeight);
  /// Returns the effort that it took, and whether the worker can go on.
  std::pair<Work, bool> work(Seat& seat, Work slice);

  Search& search_;
  std::vector<Seat> seats_;
  std::mutex mutex_;
  std::condition_variable freed_;
  double now_ = 0;
  int busy_ = 0;
};

}  // namespace crewline::engine
