#include "formats/planner/notes.hpp"

#include <algorithm>

namespace crewline::formats::planner {

void Notes::add(std::string_view what, std::string_view item) {
  constexpr std::size_t kExamples = 4;
  auto kind = std::ranges::find(kinds_, what, &Kind::what);
  if (kind == kinds_.end()) kind = kinds_.insert(kind, Kind{std::string(what)});
  if (kind->count > 0 && kind->count <= kExamples) kind->examples += ", ";
  if (kind->count <= kExamples) kind->examples += kind->count < kExamples ? item : "...";
  ++kind->count;
}

std::vector<std::string> Notes::messages() const {
  std::vector<std::string> messages;
  messages.reserve(kinds_.size());
  for (const Kind& kind : kinds_) {
    messages.push_back(kind.what + ": " + std::to_string(kind.count) + " (" + kind.examples + ")");
  }
  return messages;
}

}  // namespace crewline::formats::planner
