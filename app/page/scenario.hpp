#pragma once

#include <atomic>
#include <mutex>
#include <variant>

#include "page/plan_file.hpp"
#include "page/views.hpp"

namespace crewline::app {

/// One question about a plan, and its answer. One thread runs it while others look at it.
class Scenario {
 public:
  /// `command` is "solve", "tradeoff" or "bottlenecks", and `caption` is the page's own account of
  /// the question. `told` are the warnings that the page has shown. Throws InputError if the flags
  /// do not suit the plan.
  Scenario(int id, const PlanFile& file, const std::string& command, const Flags& flags,
           Json caption, const std::vector<std::string>& told);

  [[nodiscard]] int id() const { return id_; }
  void run();
  /// The search ends with the best that it has.
  void stop() { stopped_ = true; }

  [[nodiscard]] Json view() const;
  /// The "levelled" file, the "workbook" or the "report"; nothing if it has none such yet.
  [[nodiscard]] std::optional<std::string> file(const std::string& kind) const;

 private:
  struct Output {
    std::string kind;
    std::string flag;
    std::string name;
  };

  void search();
  bool watch(const Progress& progress);
  /// What the page shows of the answer and its files.
  Json conclude();

  const int id_;
  const Arguments arguments_;
  const Project project_;
  Options options_;
  TradeoffOptions curveOptions_;
  std::vector<Output> outputs_;
  std::atomic<bool> stopped_ = false;

  // Only the running thread touches these two until `finished_` is set.
  std::variant<Result, Tradeoff, Bottlenecks> answer_;
  std::string levelled_;
  std::atomic<bool> finished_ = false;

  mutable std::mutex mutex_;
  Json view_;
};

}  // namespace crewline::app
