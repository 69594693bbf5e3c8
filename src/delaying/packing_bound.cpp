#include "delaying/packing_bound.hpp"

namespace crewline::engine::delaying {

PackingBound::PackingBound(const Network& network)
    : network_(network),
      apart_(network.wayCount(), BitSet(network.jobCount())),
      candidates_(network.jobCount()) {
  std::vector<Word> load;
  for (int index = 0; index < network.wayCount(); ++index) {
    const Way& way = network.ways[index];
    load = network.roomiest;
    network.resources.add(load.data(), way.least.data());
    for (int job = 0; job < network.jobCount(); ++job) {
      if (job != way.job && network.jobs[job].shortest > 0) apart_[index].add(job);
    }
    for (const Way& other : network.ways) {
      if (!network.jobs[way.job].relatives.has(other.job) &&
          network.resources.fits(load.data(), other.least.data())) {
        apart_[index].remove(other.job);
      }
    }
  }
  apartFromJob_.reserve(network.jobCount());
  for (const Job& job : network.jobs) {
    BitSet& apart = apartFromJob_.emplace_back(apart_[job.firstWay]);
    for (int way = job.firstWay + 1; way < job.endWay; ++way) apart.intersect(apart_[way]);
  }
}

bool PackingBound::reaches(const Node& node, Time limit) {
  const auto endsLate = [&](Cost end, const BitSet& apart) {
    candidates_.copy(apart);
    candidates_.subtract(node.started);
    for (int job = 0; (job = candidates_.first()) >= 0;) {
      end += network_.jobs[job].shortest;
      candidates_.intersect(apartFromJob_[job]);
    }
    return end >= limit;
  };
  for (const Run run : node.running) {
    if (endsLate(run.finish, apart_[run.way])) return true;
  }
  bool late = false;
  node.open.forEach([&](int job) {
    late = late || (!node.started.has(job) &&
                    endsLate(node.time + network_.jobs[job].shortest, apartFromJob_[job]));
  });
  return late;
}

}  // namespace crewline::engine::delaying
