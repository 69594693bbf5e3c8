#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <thread>

#include "page/scenario.hpp"

namespace crewline::app {

/// All that the page has been given and asked, so that a reload loses nothing. Scenarios run one
/// after another, each on all cores. Any thread may call it.
class Workspace {
 public:
  Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  /// Makes it the open plan, or throws InputError and changes nothing. A table that is refused is
  /// opened all the same, since choosing its columns may mend it.
  void open(const std::string& path, std::string bytes);
  /// Reads the open plan with these flags instead.
  void reread(int plan, Flags flags);
  /// Shown in place of a plan.
  void setNotice(const std::string& notice);
  [[nodiscard]] Json planView() const;
  [[nodiscard]] Json tasksLike(const std::string& text) const;

  /// Returns the new scenario's id.
  int ask(int plan, const std::string& command, const Flags& flags, Json caption);
  /// Null if there is none.
  [[nodiscard]] std::shared_ptr<Scenario> scenario(int id) const;
  void remove(int id);
  [[nodiscard]] Json scenarioViews() const;

 private:
  void adopt(PlanFile file);
  /// Throws InputError if another tab has opened another since.
  [[nodiscard]] PlanFile openFile(int plan) const;
  void work();

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  PlanFile file_;
  std::shared_ptr<const Project> project_;  // Null while the file is refused.
  Json planView_ = Json::object();
  std::atomic<int> plans_ = 0;
  int lastScenario_ = 0;
  std::map<int, std::shared_ptr<Scenario>> scenarios_;
  std::deque<std::shared_ptr<Scenario>> waiting_;
  bool closing_ = false;
  std::thread worker_;
};

}  // namespace crewline::app
