#include "engines/branch_bound/packing_bound.hpp"

namespace crewline::engine::branch_bound {

PackingBound::PackingBound(const PackedInstance& model)
    : model_(model),
      apart_(model.wayCount(), BitSet(model.jobCount())),
      candidates_(model.jobCount()) {
  std::vector<Word> load;
  for (int index = 0; index < model.wayCount(); ++index) {
    const Way& way = model.ways[index];
    load = model.roomiest;
    model.resources.add(load.data(), way.least.data());
    for (int job = 0; job < model.jobCount(); ++job) {
      if (job != way.job && model.jobs[job].shortest > 0) apart_[index].add(job);
    }
    for (const Way& other : model.ways) {
      if (!model.jobs[way.job].relatives.has(other.job) &&
          model.resources.fits(load.data(), other.least.data())) {
        apart_[index].remove(other.job);
      }
    }
  }
  apartFromJob_.reserve(model.jobCount());
  for (const Job& job : model.jobs) {
    BitSet& apart = apartFromJob_.emplace_back(apart_[job.firstWay]);
    for (int way = job.firstWay + 1; way < job.endWay; ++way) apart.intersect(apart_[way]);
  }
}

bool PackingBound::reaches(const Node& node, Time limit) {
  const auto endsLate = [&](Cost end, const BitSet& apart) {
    candidates_.copy(apart);
    candidates_.subtract(node.started);
    for (int job = 0; (job = candidates_.first()) >= 0;) {
      end += model_.jobs[job].shortest;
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
                    endsLate(node.time + model_.jobs[job].shortest, apartFromJob_[job]));
  });
  return late;
}

}  // namespace crewline::engine::branch_bound
