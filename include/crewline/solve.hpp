#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "crewline/project.hpp"
#include "crewline/result.hpp"

namespace crewline {

struct Progress {
  double seconds = 0;
  std::optional<Amount> objective;
  Amount bound = 0;
  /// The goal in hand, with its best value so far. `objective` is absent until its turn comes.
  Goal goal = Goal::Makespan;
  std::optional<Amount> goalValue;
};

struct Options {
  std::string engine = "auto";
  double timeLimit = 60;  ///< Seconds, for the whole call.
  int threads = 0;        ///< 0: all cores.
  std::uint64_t seed = 0;
  /// Stops after a counted amount of work, roughly seconds of one core. With one thread and a seed,
  /// a run that ends this way repeats exactly.
  std::optional<double> workLimit;
  std::map<std::string, std::string> settings;  ///< The engine's own options.
  /// An earlier schedule to start from. It may miss tasks or break today's rules.
  std::vector<ScheduledTask> startFrom;
  /// Tasks that keep the mode and start that `startFrom` gives them: by id, and all that start
  /// before a time; no other task may then start before it.
  std::vector<std::string> pinned;
  std::optional<Time> pinBefore;
  bool explainConflict = true;  ///< Spend time left on finding why a project is infeasible.
  /// Called on the calling thread, after improvements and about ten times a second. Returning false
  /// ends the search with the best schedule so far.
  std::function<bool(const Progress&)> onProgress;
  /// Writes the model to this path plus ".fzn", and a proof for `pumpkin-checker` to it plus
  /// ".drcp". The result's status and bound then claim no more than that proof shows.
  std::optional<std::string> proof;
};

/// Finds the best schedule within the limits. Any schedule returned has passed `check`.
/// Throws InputError for a bad project or option, UnsupportedError if the engine cannot take it or
/// a proof cannot cover it, and OutputError if a proof cannot be written.
Result solve(const Project& project, const Options& options = {});

}  // namespace crewline
