#pragma once

#include <functional>
#include <string>

#include "instance/search.hpp"

namespace crewline {
class Settings;
}

namespace crewline::engine {

/// An engine with its settings read: searches until it is done or the search is over.
using Engine = std::function<void(Search&)>;

/// Throws the UnsupportedError of an engine that cannot take `feature`, such as "maximum lags".
[[noreturn]] void refuse(const std::string& engine, const std::string& feature);

/// Runs work(0) .. work(count - 1) at once, the first on this thread. If one throws, it stops the
/// search and the exception is thrown here after all have ended.
void inParallel(Search& search, int count, const std::function<void(int)>& work);

}  // namespace crewline::engine
