#pragma once

#include <string>
#include <unordered_map>

namespace crewline::formats::planner {

/// Hands out each id once; later askers get "id (2)", "id (3)" and so on.
class UniqueIds {
 public:
  std::string take(const std::string& wanted) {
    int& uses = uses_[wanted];
    if (++uses == 1) return wanted;
    while (!uses_.try_emplace(numbered(wanted, uses), 1).second) ++uses;
    return numbered(wanted, uses);
  }

 private:
  static std::string numbered(const std::string& id, int number) {
    return id + " (" + std::to_string(number) + ")";
  }

  std::unordered_map<std::string, int> uses_;
};

}  // namespace crewline::formats::planner
