#include "solve/rota.hpp"

#include <algorithm>

#include "instance/engine.hpp"
#include "solve/stopwatch.hpp"

namespace crewline::engine {

void Rota::run() {
  inParallel(search_, search_.setup().threads, [this](int /*thread*/) { serve(); });
  for (const Seat& seat : seats_) {
    if (!seat.applies) continue;
    search_.addStat(seat.member.name + "_effort", static_cast<double>(seat.used) / kWorkPerSecond);
  }
}

Rota::Turn Rota::nextTurn(double leastWeight) {
  Turn turn;
  for (Seat& seat : seats_) {
    if (seat.busy || seat.retired) continue;
    const double weight = std::max(leastWeight, seat.member.weight());
    if (weight > 0 && (turn.seat == nullptr || seat.due < turn.seat->due)) turn = {&seat, weight};
  }
  if (turn.seat != nullptr) {
    // Time spent waiting, or at a full thread, earns no credit.
    now_ = turn.seat->due = std::max(turn.seat->due, now_);
  }
  return turn;
}

std::pair<Work, bool> Rota::work(Seat& seat, Work slice) {
  const Stopwatch stopwatch;
  const Work spentBefore = search_.spent();
  if (!seat.worker) seat.worker = seat.member.hire();
  seat.applies = seat.worker != nullptr;
  const bool goesOn = seat.applies && seat.worker->run(slice);
  if (!goesOn) seat.worker.reset();
  // One thread must repeat exactly. Several cannot anyway, and the clock is the fairer measure.
  const Work effort = search_.setup().threads == 1
                          ? search_.spent() - spentBefore
                          : static_cast<Work>(stopwatch.seconds() * kWorkPerSecond);
  return {effort, goesOn};
}

void Rota::serve() {
  constexpr Work kShortestSlice = kWorkPerMillisecond / 4;
  constexpr Work kLongestSlice = 30 * kWorkPerMillisecond;
  std::unique_lock lock(mutex_);
  while (!search_.over()) {
    Turn turn = nextTurn(0);
    if (turn.seat == nullptr && busy_ == 0) turn = nextTurn(1);
    const auto [seat, weight] = turn;
    if (seat == nullptr) {
      if (busy_ == 0) break;
      freed_.wait_for(lock, std::chrono::milliseconds(1));
      continue;
    }
    seat->busy = true;
    ++busy_;
    const Work slice = std::clamp(seat->used / 6, kShortestSlice, kLongestSlice);
    lock.unlock();
    const auto [effort, goesOn] = work(*seat, slice);
    lock.lock();
    --busy_;
    seat->busy = false;
    seat->retired = !goesOn;
    seat->used += effort;
    // One that has nothing to do just now must not take every turn.
    seat->due += static_cast<double>(std::max(effort, slice / 4)) / weight;
  }
  freed_.notify_all();
}

}  // namespace crewline::engine
