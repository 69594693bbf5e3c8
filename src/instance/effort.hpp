#pragma once

#include "instance/search.hpp"

namespace crewline::engine {

/// Counts one thread's work and passes it to the search in batches.
class Effort {
 public:
  explicit Effort(Search& search) : search_(search) {}
  Effort(const Effort&) = delete;
  Effort& operator=(const Effort&) = delete;
  ~Effort() { report(); }

  void add(Work work) {
    done_ += work;
    if (done_ - reported_ >= kBatch) report();
  }
  [[nodiscard]] Work done() const { return done_; }
  [[nodiscard]] bool over() const { return search_.over(); }

 private:
  static constexpr Work kBatch = 2000;

  void report() {
    search_.spend(done_ - reported_);
    reported_ = done_;
  }

  Search& search_;
  Work done_ = 0;
  Work reported_ = 0;
};

}  // namespace crewline::engine
