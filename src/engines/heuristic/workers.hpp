#pragma once

#include <cstdint>
#include <memory>

#include "instance/search.hpp"

namespace crewline::engine {

/// A few priority-rule passes with justification, starting from the search's hint if it has one.
/// Offers each schedule as soon as it has it, and gives up quickly where it finds none.
void findFirstSchedule(Search& search);

/// Population search for the makespan, levelling for resource cost. It takes up better schedules
/// that others offer, and several with different seeds may run at once.
std::unique_ptr<Worker> improvementWorker(Search& search, std::uint64_t seed);

}  // namespace crewline::engine
