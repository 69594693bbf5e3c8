#pragma once

#include <optional>
#include <vector>

#include "instance/instance.hpp"

namespace crewline::engine {

struct Window {
  Time earliestStart = 0;
  Time earliestFinish = 0;
  Time latestStart = 0;
  Time latestFinish = 0;

  [[nodiscard]] Time earliest(End end) const {
    return end == End::Start ? earliestStart : earliestFinish;
  }
  [[nodiscard]] Time latest(End end) const {
    return end == End::Start ? latestStart : latestFinish;
  }
};

/// By task, where it lies in every schedule that ends by `horizon`, going by arcs, calendars,
/// releases and deadlines but not by resources. Nothing: no such schedule exists, which is a proof.
/// Cycles are followed only so far, so the windows are
/// always valid but not always the tightest.
std::optional<std::vector<Window>> timeWindows(const Instance& instance, Time horizon);

/// The mode's first and last start within the window; first > last if it has none.
struct StartRange {
  Time first = 0;
  Time last = 0;
  [[nodiscard]] bool empty() const { return first > last; }
};
StartRange startsWithin(const Instance& instance, const Mode& mode, const Window& window);

}  // namespace crewline::engine
