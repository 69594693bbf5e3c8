#include "formats/plan/notes.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace crewline::formats::planner {

void Notes::add(std::string_view what, std::string_view item) {
  constexpr std::size_t kExamples = 4;
  auto kind = std::ranges::find(kinds_, what, &Kind::what);
  if (kind == kinds_.end()) kind = kinds_.insert(kind, Kind{std::string(what)});
  ++kind->count;
  std::vector<std::string>& examples = kind->examples;
  if (examples.size() <= kExamples && std::ranges::find(examples, item) == examples.end()) {
    examples.emplace_back(examples.size() < kExamples ? item : "...");
  }
}

std::vector<std::string> Notes::messages() const {
  std::vector<std::string> messages;
  messages.reserve(kinds_.size());
  for (const Kind& kind : kinds_) {
    messages.push_back(
        fmt::format("{}: {} ({})", kind.what, kind.count, fmt::join(kind.examples, ", ")));
  }
  return messages;
}

}  // namespace crewline::formats::planner
