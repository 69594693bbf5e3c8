#include "formats/tables/writing/people_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/shift_changes.hpp"
#include "model/wording.hpp"

namespace crewline::formats::tables {
namespace {

constexpr std::int64_t kMostPeopleRows = 2'000;
constexpr std::int64_t kMostPeopleColumns = 2'000;
constexpr std::int64_t kMostPeopleCells = 400'000;

/// The rows' stretches of time, and the cells that name them.
struct Rota {
  std::string stretch;  ///< "shift", "day", "week" and so on.
  Table table;
  std::vector<Span> spans;
};

Cell dayOnlyCell(Seconds moment) {
  Cell cell = dateCell(floorDivide(moment, kSecondsPerDay) * kSecondsPerDay);
  cell.text.erase(cell.text.find(' '));
  return cell;
}

std::string stretchName(std::int64_t count, std::string_view unit) {
  return count == 1 ? std::string(unit) : fmt::format("{} {}s", count, unit);
}

/// A period that straddles two rows counts in both.
Span periodsTouching(const Timeline& timeline, Seconds from, Seconds to) {
  return {std::max<Time>(0, periodAt(timeline, from)), periodFrom(timeline, to)};
}

Rota shiftRota(const Timeline& timeline, Time finish, const std::vector<Seconds>& changes) {
  const bool byDay = changes == std::vector<Seconds>{0};
  Rota rota{byDay ? "day" : "shift", {"People", {"date"}}};
  if (!byDay) rota.table.headings.emplace_back("shift");
  const Seconds end = secondsAt(timeline, finish);
  for (Seconds midnight = (floorDivide(timeline.start, kSecondsPerDay) - 1) * kSecondsPerDay;
       midnight < end; midnight += kSecondsPerDay) {
    for (std::size_t shift = 0; shift < changes.size(); ++shift) {
      const Seconds from = changes[shift];
      const Seconds to =
          shift + 1 < changes.size() ? changes[shift + 1] : changes[0] + kSecondsPerDay;
      if (midnight + to <= timeline.start || midnight + from >= end) continue;
      rota.spans.push_back(periodsTouching(timeline, midnight + from, midnight + to));
      std::vector<Cell>& cells = rota.table.rows.emplace_back(1, dayOnlyCell(midnight));
      if (!byDay) cells.push_back(textCell(clockText(from) + "-" + clockText(to % kSecondsPerDay)));
    }
  }
  return rota;
}

Rota weekRota(const Timeline& timeline, Time finish, std::int64_t mostRows) {
  constexpr Seconds kWeekLength = 7 * kSecondsPerDay;
  constexpr Seconds kFirstMonday = 4 * kSecondsPerDay;
  const Seconds begin =
      floorDivide(timeline.start - kFirstMonday, kWeekLength) * kWeekLength + kFirstMonday;
  const Seconds end = secondsAt(timeline, finish);
  const std::int64_t weeks = (end - begin - 1) / kWeekLength / mostRows + 1;
  Rota rota{stretchName(weeks, "week"), {"People", {"first_day", "last_day"}}};
  for (Seconds from = begin; from < end; from += weeks * kWeekLength) {
    const Seconds to = from + weeks * kWeekLength;
    rota.spans.push_back(periodsTouching(timeline, from, to));
    rota.table.rows.push_back({dayOnlyCell(from), dayOnlyCell(to - 1)});
  }
  return rota;
}

Rota periodRota(const std::optional<Timeline>& timeline, Time finish, std::int64_t mostRows) {
  Time length = 1;
  while (length * mostRows < finish) length *= 10;
  const bool byDay = timeline && length * timeline->periodSeconds == kSecondsPerDay;
  Rota rota{byDay ? "day" : stretchName(length, "period"), {"People", {"from", "to"}}};
  if (timeline) rota.table.headings = {"date"};
  for (Time from = 0; from < finish; from += length) {
    const Time to = std::min(finish, from + length);
    rota.spans.push_back({from, to});
    if (timeline) {
      rota.table.rows.push_back({dayOnlyCell(secondsAt(*timeline, from))});
    } else {
      rota.table.rows.push_back(
          {numberCell(static_cast<double>(from)), numberCell(static_cast<double>(to))});
    }
  }
  return rota;
}

/// The finest that fits.
Rota rotaOf(ProjectIndex& index, const std::vector<PlacedTask>& placed, std::int64_t mostRows) {
  const std::optional<Timeline>& timeline = index.project.timeline;
  Time finish = 0;
  for (const PlacedTask& entry : placed) finish = std::max(finish, entry.span.end);
  if (!timeline) return periodRota(timeline, finish, mostRows);
  if (timeline->periodSeconds >= kSecondsPerDay) {
    return finish <= mostRows || timeline->periodSeconds > kSecondsPerDay
               ? periodRota(timeline, finish, mostRows)
               : weekRota(*timeline, finish, mostRows);
  }
  const std::int64_t days = finish * timeline->periodSeconds / kSecondsPerDay + 2;
  if (days > mostRows) return weekRota(*timeline, finish, mostRows);
  const std::vector<Seconds> changes = shiftChanges(index, placed);
  return shiftRota(*timeline, finish,
                   days * std::ssize(changes) <= mostRows ? changes : std::vector<Seconds>{0});
}

Amount peakWithin(const Steps& load, Span span) {
  auto step = std::ranges::upper_bound(load, span.begin, {}, &Step::from) - 1;
  Amount peak = 0;
  for (; step != load.end() && step->from < span.end; ++step) peak = std::max(peak, step->value);
  return peak;
}

}  // namespace

PeopleTable peopleTable(ProjectIndex& index, const std::vector<PlacedTask>& placed,
                        const std::vector<Steps>& loads) {
  const std::vector<Resource>& resources = index.project.resources;
  std::vector<std::size_t> used;
  for (std::size_t r = 0; r < loads.size(); ++r) {
    if (resources[r].type == ResourceType::Renewable && peakOf(loads[r]) > 0) used.push_back(r);
  }
  if (used.empty()) return {};
  const bool cut = std::ssize(used) > kMostPeopleColumns;
  if (cut) used.resize(kMostPeopleColumns);
  Rota rota = rotaOf(index, placed, std::min(kMostPeopleRows, kMostPeopleCells / std::ssize(used)));
  for (const std::size_t r : used) {
    rota.table.headings.push_back(labelOf(resources[r]));
    for (std::size_t row = 0; row < rota.spans.size(); ++row) {
      const Amount peak = peakWithin(loads[r], rota.spans[row]);
      rota.table.rows[row].push_back(peak > 0 ? amountCell(resources[r], peak) : Cell{});
    }
  }
  if (rota.stretch == "shift") {
    // Otherwise every night would have a row, though nobody works nights.
    std::erase_if(rota.table.rows, [&](const std::vector<Cell>& cells) {
      return std::all_of(cells.end() - std::ssize(used), cells.end(),
                         [](const Cell& cell) { return cell.text.empty(); });
    });
  }
  std::string meaning = "the most at work at once in each " + rota.stretch;
  if (cut) meaning += fmt::format(", for the first {} resources in use", used.size());
  return {std::move(rota.table), std::move(meaning)};
}

}  // namespace crewline::formats::tables
