#include "solve/bound_cause.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "instance/timing.hpp"
#include "instance/windows.hpp"
#include "model/wording.hpp"

namespace crewline::engine {
namespace {

/// Whether the arc alone keeps its head from starting sooner.
bool drives(const Instance& instance, const std::vector<Window>& windows, const Arc& arc) {
  const Time head = earliestHead(instance, arc, windows[arc.from].earliest(arc.fromEnd));
  return std::ranges::all_of(instance.tasks[arc.to].modes, [&](const Mode& mode) {
    const Time start = arc.toEnd == End::Start ? nextStart(instance, mode, head)
                                               : firstStartFinishingFrom(instance, mode, head);
    return start >= windows[arc.to].earliestStart;
  });
}

/// The longest path, which ignores the resources, in order.
std::vector<int> longestPath(const Instance& instance) {
  const auto windows = timeWindows(instance, instance.horizon);
  if (!windows || windows->empty()) return {};
  const auto last = std::ranges::max_element(*windows, {}, &Window::earliestFinish);
  std::vector<int> path{static_cast<int>(last - windows->begin())};
  std::vector<char> onPath(instance.taskCount());
  while (true) {
    onPath[path.back()] = 1;
    const std::vector<int>& arcs = instance.tasks[path.back()].arcsIn;
    const auto driver = std::ranges::find_if(arcs, [&](int arc) {
      return onPath[instance.arcs[arc].from] == 0 && drives(instance, *windows, instance.arcs[arc]);
    });
    if (driver == arcs.end()) return {path.rbegin(), path.rend()};
    path.push_back(instance.arcs[*driver].from);
  }
}

/// With its subject as the text.
Rule chainOf(const Project& project, const Instance& instance) {
  std::vector<int> path = longestPath(instance);
  std::erase_if(path, [&](int task) {
    return project.tasks[task].hidden || project.tasks[task].actualFinish;
  });
  Rule chain{.kind = "chain", .text = "The project's dates and links allow"};
  for (const int task : path) chain.ids.push_back(project.tasks[task].id);
  if (path.size() == 1) {
    chain.text =
        fmt::format("The dates and length of {} allow", wording::nameOf(project.tasks[path[0]]));
  } else if (!path.empty()) {
    chain.text = fmt::format("The chain of {} linked tasks from {} to {} allows", path.size(),
                             wording::nameOf(project.tasks[path.front()]),
                             wording::nameOf(project.tasks[path.back()]));
  }
  return chain;
}

}  // namespace

Rule boundCauseOf(const Project& project, const Instance& instance,
                  const Search::Findings& findings, Cost bound) {
  Rule cause;
  if (findings.resource < 0) {
    cause = chainOf(project, instance);
  } else {
    const crewline::Resource& resource = project.resources[findings.resource];
    const std::string name = wording::nameOf(resource);
    cause = {"resource", {resource.id}, fmt::format("The work of {} allows", name)};
    if (findings.phases > 1) {
      cause.kind = "phases";
      cause.text =
          fmt::format("The {} phases in a row, held back most by {}, allow", findings.phases, name);
    }
  }
  cause.text += fmt::format(" no finish before {}.", wording::instant(project, findings.explained));
  if (bound > findings.explained) cause.text += " The search proved the rest of the bound.";
  return cause;
}

}  // namespace crewline::engine
