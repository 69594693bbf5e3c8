#include "solve/portfolio.hpp"

#include <algorithm>

#include "heuristics/workers.hpp"
#include "instance/bounds.hpp"
#include "learning/knob.hpp"
#include "learning/workers.hpp"
#include "model/settings.hpp"

namespace crewline::engine {

Engine autoEngine(const Instance& /*instance*/, Settings& /*settings*/) {
  return [](Search& search) {
    search.raiseBound(quickBound(search.instance()));
    if (search.over()) return;
    findFirstSchedule(search);
    LearningTeam team(search);
    struct Member { std::unique_ptr<Worker> worker; double share; };
    inParallel(search, search.setup().threads, [&](int thread) {
      std::vector<Member> members;
      const bool first = thread == 0, last = thread + 1 == search.setup().threads;
      if (last) {
        members.push_back({improvementWorker(search, search.setup().seed), knob("wga", 1)});
        members.push_back({team.neighbourhoodSearch(search.setup().seed), knob("wlns", 0)});
        members.push_back({team.bounder(), knob("wb", 0)});
        members.push_back({team.prover(1), knob("wp2", 0)});
        if (knob("pre", 0) > 0) members[0].worker->run(knob("pre", 0) * kWorkPerMillisecond);
      }
      if (first) members.push_back({team.prover(0), knob("wp", 1)});
      for (double slice = 20000; !search.over(); slice = std::min(slice * 1.2, 1e6)) {
        std::erase_if(members, [&](Member& m) { return m.share == 0 || search.over() || !m.worker->run(slice * m.share); });
        if (members.empty()) return;
      }
    });
  };
}

}  // namespace crewline::engine
