#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <set>
#include "crewline/project.hpp"
#include "formats/format.hpp"
#include "model/dates.hpp"

/// A plan as planning tools keep it: in wall-clock time and fractional units, whatever the file
/// format. Its parts refer to each other by index.
namespace crewline::formats::planner {

/// Seconds after 1970-01-01 00:00, without a zone.
using Moment = std::int64_t;
using crewline::Seconds;

constexpr Seconds kTick = 6;  ///< The finest time that Microsoft Project keeps.
constexpr Seconds kMinute = 60;
constexpr Seconds kHour = 60 * kMinute;
constexpr Seconds kDay = 24 * kHour;
constexpr Seconds kWeek = 7 * kDay;

constexpr int kDeepestOutline = 200;

/// A day's shifts in seconds after midnight, within [0, kDay]. Empty: a day off.
using WorkDay = std::vector<Span>;

struct WorkCalendar {
  std::string name;
  std::array<WorkDay, 7> week;           ///< From Sunday.
  std::map<Moment, WorkDay> exceptions;  ///< By the midnight that begins the day.
};

struct Availability {
  Moment from = 0;
  double units = 0;  ///< With shifts, the most of any.
  /// None, or the units from each time of day, ascending. The last holds on past midnight.
  std::map<Seconds, double> shifts;
};

struct PlanResource {
  std::string id;  ///< Made unique by `toProject`, as are the ids of activities.
  std::string name;
  ResourceType type = ResourceType::Renewable;
  /// Ascending; the first also holds before its date, the last for ever. Empty: no limit.
  std::vector<Availability> availability;
  std::optional<double> cost;   ///< Of one unit.
  std::optional<int> calendar;  ///< Narrows the working time of every activity that uses it.
  bool levelled = true;         ///< False: the planner's tool would leave its overloads.
  /// What the file says remains to be done, in seconds of one unit, to check the project against.
  std::optional<double> statedWork;
  bool admitsOversized = false;         ///< Set by `resolveLimits`,
  std::map<Moment, Amount> forcedLoad;  ///< as is this: the percent from each moment on.
};

struct Assignment {
  int resource = 0;
  double units = 1;
  Seconds delay = 0;              ///< Working time of the activity before the resource joins.
  std::optional<Seconds> length;  ///< How long it stays. Absent: to the end.
  std::optional<int> calendar;    ///< When its resource is at work, if the file heeds that.
};

/// One way to do an activity.
struct Method {
  Seconds duration = 0;  ///< The working time that remains.
  std::vector<Assignment> assignments;
};

/// A date that one end of an activity must keep. "Start on" is a NotBefore and a NotAfter.
struct Constraint {
  enum Kind { StartNotBefore, StartNotAfter, FinishNotBefore, FinishNotAfter };
  Kind kind = StartNotBefore;
  Moment date = 0;
  /// Where links push the activity past a NotAfter date, they give way instead of the date.
  bool beatsLinks = false;
  /// A NotAfter date with this is a due date, whose miss costs so much for each period.
  std::optional<Amount> lateCost;
};

/// The late cost of a date that the planner's tool would keep by leaving an overload.
constexpr Amount kFirmDateCost = 100;

/// A date by which all of some activities are due, as a project's or a summary's.
struct DueFinish {
  std::string id;
  std::string name;
  Moment date = 0;
  Amount lateCost = 1;
  std::vector<int> activities;
};

struct Activity {
  enum Kind {
    Work,            ///< With a duration of 0, a milestone at the moment its links allow.
    StartMilestone,  ///< A milestone that waits for working time.
    Summary,         ///< A heading; its links and constraints apply to all beneath it.
    Effort,          ///< Lasts from what it is linked to at its start to the same at its finish.
    Overhead,        ///< Lasts as long as the work beneath its parent, or all work without one.
    External,        ///< Not scheduled; links from it count from its stored dates.
    LeftOut,         ///< Not scheduled, nor are its links. The reader says why.
  };
  std::string id;
  std::string name;
  Kind kind = Work;
  std::optional<int> parent;  ///< A Summary.
  /// At least one for Work and StartMilestone. What spans other work has one if it holds resources.
  std::vector<Method> methods;
  std::optional<int> calendar;  ///< Absent: round the clock, as for an elapsed duration.
  bool pausable = true;
  std::vector<Constraint> constraints;
  std::optional<Moment> notBefore;  ///< Its project's data date, or where started work resumes.
  std::optional<Span> stored;       ///< The file's dates; for started work, of what remains.
  bool fixed = false;               ///< Keeps its stored dates, whatever its links say.
  std::optional<Moment> actualStart;
  std::optional<Moment> actualFinish;
  bool retainsLogic = false;  ///< Though started, what remains waits for its predecessors.
  std::int64_t priority = 0;
  bool levelled = true;  ///< False: levelling does not delay it.
  bool asLateAsPossible = false;
  Amount earlyCost = 0;  ///< For each period before its due date.
  /// Assignments that each run by their own calendar, and count their delay and length in it. The
  /// activity's calendar then unites theirs, and its method is what it takes at the worst start.
  std::vector<Assignment> apart;
  std::map<Moment, Method> exactFrom;  ///< What such an activity takes from some starts.
  std::vector<Span> avoided;           ///< Leave that it must not be moved into.

  [[nodiscard]] bool scheduled() const { return kind == Work || kind == StartMilestone; }
  [[nodiscard]] bool started() const { return actualStart || actualFinish; }
};

struct Dependency {
  int from = 0;
  int to = 0;
  LinkType type = LinkType::FinishStart;
  Seconds lag = 0;
  std::optional<Seconds> maxLag;
  std::optional<int> calendar;  ///< The lags count its working time. Absent: elapsed time.
};

/// One end of an activity.
struct Terminal {
  int activity = 0;
  bool atStart = true;
  Seconds lag = 0;  ///< From there to the end that follows it. Only written dates heed it.
  std::optional<int> lagCalendar;
};

/// An activity that spans others. It has begun if nothing is left to start it.
struct Spanner {
  int activity = 0;
  std::vector<Terminal> from;
  std::vector<Terminal> to;
  std::set<int> unlevelled;  ///< The resources whose limit it cannot be held to.
};

struct Plan {
  std::string name;
  Moment start = 0;  ///< The data date, else the project's start. Only fixed work comes before it.
  std::vector<WorkCalendar> calendars;
  std::vector<PlanResource> resources;
  std::vector<Activity> activities;
  std::vector<Dependency> dependencies;
  std::vector<DueFinish> dueFinishes;
  /// Planning tools schedule a plan even if its dates contradict its links or a limit is below one
  /// activity's demand. True: do as they do, and warn. False: such a plan is infeasible.
  bool lenient = true;
  /// Links from a start that has happened also count from where the work resumes, as in Primavera.
  bool linksFollowRemainder = false;
  std::vector<Spanner> spanners;  ///< Filled by `resolve`.
};

/// Ends the id of a project's calendar that opens and closes a period before the one it names.
constexpr std::string_view kEarlySuffix = ", a period early";

/// Monday to Friday, 08:00-12:00 and 13:00-17:00.
WorkCalendar standardCalendar();

/// The plan in whole periods and amounts. Period 0 is its start, and a period is the longest part
/// of an hour that loses nothing; times are rounded to tenths of a minute. Warns through `input` of
/// all that it approximates or assumes, and throws InputError for values out of range.
Project toProject(const Plan& plan, const Input& input);

}  // namespace crewline::formats::planner
