#include "instance/engine.hpp"

#include <exception>
#include <thread>
#include <vector>

#include "crewline/errors.hpp"

namespace crewline::engine {

void refuse(const std::string& engine, const std::string& feature) {
  throw UnsupportedError("engine " + engine + " cannot take " + feature + "; engine auto can");
}

void inParallel(Search& search, int count, const std::function<void(int)>& work) {
  std::vector<std::exception_ptr> failures(count);
  const auto guarded = [&](int index) {
    try {
      work(index);
    } catch (...) {
      failures[index] = std::current_exception();
      search.stop();
    }
  };
  {
    std::vector<std::jthread> threads;
    try {
      for (int index = 1; index < count; ++index) threads.emplace_back(guarded, index);
    } catch (...) {
      search.stop();  // Or joining those that did start would wait for the time limit.
      throw;
    }
    if (count > 0) guarded(0);
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace crewline::engine
