#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "generate/schemes.hpp"

namespace crewline::generation {
namespace {

constexpr Time kHour = 60;
constexpr Time kDay = 24 * kHour;
constexpr Time kWorkingDay = 8 * kHour;
constexpr Amount kWhole = 100;

enum class Week : std::uint8_t { FiveDays, SixDays, Always };
constexpr std::array kWeekNames{"five days", "six days", "always"};

constexpr std::array kSiteTrades{"carpenters", "steel fixers", "concreters", "masons",
                                 "plumbers",   "electricians", "plasterers", "joiners",
                                 "painters",   "crane",        "engineer"};
constexpr int kCrane = 9;
constexpr int kEngineer = 10;
constexpr int kNobody = -1;

struct SiteStep {
  const char* name;
  int trade;
  Week week;
  int longestDays;
  int support = kNobody;  ///< Needed for a part of its time, on whatever calendar the step has.
};
constexpr std::array kSiteSteps{SiteStep{"Set formwork", 0, Week::SixDays, 8, kCrane},
                                SiteStep{"Fix reinforcement", 1, Week::SixDays, 6, kCrane},
                                SiteStep{"Pour", 2, Week::SixDays, 2, kEngineer},
                                SiteStep{"Cure", kNobody, Week::Always, 18},
                                SiteStep{"Strike formwork", 0, Week::SixDays, 3},
                                SiteStep{"Build walls", 3, Week::SixDays, 9, kCrane},
                                SiteStep{"Lay pipes", 4, Week::FiveDays, 8},
                                SiteStep{"Lay cables", 5, Week::FiveDays, 8, kEngineer},
                                SiteStep{"Plaster", 6, Week::FiveDays, 7},
                                SiteStep{"Dry", kNobody, Week::Always, 12},
                                SiteStep{"Hang doors", 7, Week::FiveDays, 5, kCrane},
                                SiteStep{"Fit basins", 4, Week::FiveDays, 4},
                                SiteStep{"Fit lights", 5, Week::FiveDays, 4},
                                SiteStep{"Paint", 8, Week::FiveDays, 7},
                                SiteStep{"Hand over", kNobody, Week::FiveDays, 1, kEngineer}};
constexpr int kStepCount = kSiteSteps.size();
constexpr int kCured = 3;
constexpr int kZones = 4;
constexpr int kFloors = 8;

Calendar weekOf(Week week, Time firstHour, int days, engine::Random& random) {
  constexpr int kHolidaysAYear = 9;
  constexpr int kYears = 12;
  Calendar calendar{.id = kWeekNames[static_cast<int>(week)], .period = 7 * kDay};
  for (Time day = 0; day < days; ++day) {
    const Time begin = day * kDay + firstHour * kHour;
    calendar.shifts.push_back({begin, begin + 4 * kHour});
    calendar.shifts.push_back({begin + 5 * kHour, begin + 9 * kHour});
  }
  for (Time holiday = 0, day = 7; holiday < kHolidaysAYear * kYears; ++holiday) {
    day += random.between(1, 2 * 365 / kHolidaysAYear);
    calendar.closed.push_back({day * kDay, (day + 1) * kDay});
  }
  return calendar;
}

Task siteTask(int index, int calendars, engine::Random& random) {
  const SiteStep& step = kSiteSteps[index % kStepCount];
  const int zone = index / kStepCount;
  const Time quarters = random.between(8, 32 * step.longestDays);
  Mode mode{constant(quarters * kHour / 4)};
  if (step.trade != kNobody)
    mode.demands[kSiteTrades[step.trade]] = {kWhole / 2 * random.between(1, 8)};
  if (step.support != kNobody) {
    constexpr std::array<Amount, 5> kShares{12, 20, 25, 33, 50};
    mode.demands[kSiteTrades[step.support]] = {kShares[random.below(kShares.size())]};
  }
  const int building = zone / (kZones * kFloors) + 1;
  const int floor = zone / kZones % kFloors + 1;
  return {.id = fmt::format("B{}.F{}.Z{}.{}", building, floor, zone % kZones + 1,
                            index % kStepCount + 1),
          .modes = {std::move(mode)},
          .name = fmt::format("{}, building {}, floor {}", step.name, building, floor),
          .pausable = true,
          .calendar = kWeekNames[std::min(static_cast<int>(step.week), calendars - 1)]};
}

/// Each crew gets about `days` of work, and room for its largest task and all that are under way.
void sizeCrews(Project& project, Time days, engine::Random& random) {
  for (const char* trade : kSiteTrades) {
    Amount work = 0;
    Amount largest = kWhole;
    Amount underWay = 0;
    for (const Task& task : project.tasks) {
      const auto demand = task.modes[0].demands.find(trade);
      if (demand == task.modes[0].demands.end()) continue;
      work += demand->second[0] * task.modes[0].duration[0].value;
      largest = std::max(largest, demand->second[0]);
      if (task.actualStart) underWay += demand->second[0];
    }
    const Amount even = work * random.between(100, 140) / (100 * days * kWorkingDay);
    const Amount crew = (std::max({even, largest, underWay}) + kWhole - 1) / kWhole * kWhole;
    project.resources.push_back({.id = trade, .capacity = constant(crew), .scale = kWhole});
  }
}

}  // namespace

Project siteProject(Settings& settings, engine::Random& random) {
  const auto tasks = static_cast<int>(settings.integer("tasks", 480, 1, 200'000));
  const auto calendars = static_cast<int>(settings.integer("calendars", 3, 1, 3));
  const Time days = settings.integer("days", 150 + std::min(tasks / 10, 850), 10, 10'000);
  settings.rejectUnknown();

  constexpr std::int64_t kMondayInMarch2027 = 1'803'859'200;
  Project project{.timeline = Timeline{kMondayInMarch2027, 60}};
  project.calendars.push_back(weekOf(Week::FiveDays, 8, 5, random));
  if (calendars > 1) project.calendars.push_back(weekOf(Week::SixDays, 7, 6, random));
  if (calendars > 2) project.calendars.push_back({"always", {{0, kDay}}, kDay});
  for (int index = 0; index < tasks; ++index) {
    Task& task = project.tasks.emplace_back(siteTask(index, calendars, random));
    const int step = index % kStepCount;
    if (step > 0) {
      const Task& before = project.tasks[index - 1];
      const bool waits = kSiteSteps[step].trade == kNobody || kSiteSteps[step - 1].trade == kNobody;
      if (!waits && random.chance(0.3)) {
        project.links.push_back(
            {before.id, task.id, LinkType::StartStart, kWorkingDay, {}, before.calendar});
        project.links.push_back(
            {before.id, task.id, LinkType::FinishFinish, kWorkingDay, {}, before.calendar});
      } else {
        project.links.push_back({before.id, task.id});
      }
    } else if (index / (kStepCount * kZones) % kFloors > 0) {
      project.links.push_back({project.tasks[index - kStepCount * kZones + kCured].id, task.id});
    } else if (index < 2 * kStepCount) {
      // Work under way goes on at once: its deadline leaves it no other start.
      const Calendar& calendar = project.calendars[std::min(1, calendars - 1)];
      task.actualStart = -kDay;
      task.modes[0].duration = constant(4 * kHour);
      task.deadline = calendar.shifts[0].end;
    }
  }
  sizeCrews(project, days, random);
  return project;
}

}  // namespace crewline::generation
