#pragma once

#include <vector>

#include "formats/plan/notes.hpp"
#include "formats/plan/plan.hpp"
#include "formats/plan/timing.hpp"

namespace crewline::formats::planner {

/// Also once those of summaries are handed to their tasks.
constexpr std::size_t kMostLinks = 5'000'000;

// The steps that turn a planning tool's rules into plain links and constraints, in their order.

/// Rounds times to ticks and units to whole percent, and makes ids unique. Throws InputError,
/// without the file's name, for values out of range.
void tidy(Plan& plan, Notes& notes);

/// The unfinished activities that span others, but for summaries that hold no resource.
std::vector<Spanner> spannersOf(const Plan& plan, Notes& notes);

/// Hands the links and constraints of summaries to the activities beneath them. May append
/// milestones, each of which joins two large summaries.
void resolveSummaries(Plan& plan, Notes& notes);

/// Leaves only what remains to be done: finished work takes no time, and links from dates that are
/// known become constraints. Afterwards, links join scheduled activities only.
void resolveProgress(Plan& plan, Notes& notes);

/// Lets either the date or the link give way where they contradict each other, and holds started
/// work, and what is not to be levelled, where it is. Returns each activity's earliest dates.
std::vector<Span> resolveContradictions(Plan& plan, Notes& notes);

/// All of the above.
std::vector<Span> resolve(Plan& plan, Notes& notes);

/// The limit that `options` give a resource, by its id or name in any letter case.
std::optional<double> givenCapacity(const PlanResource& resource, const ReadOptions& options);

/// Repeats each day's shifts until a date, after which the largest limit holds.
void layOutShifts(std::vector<Availability>& steps, Moment until);
/// Where an activity meets a shift with too low a limit wherever it starts, moves the excess to a
/// new spanner that is not levelled.
void fitToShifts(Plan& plan, std::vector<Span>& earliest, Notes& notes);

/// Lays limits by shift out in time, drops those that are not set or not levelled, and marks the
/// overloads that no schedule could avoid. It leaves alone the limits that `options` replace.
void resolveLimits(Plan& plan, std::vector<Span>& earliest, const ReadOptions& options,
                   Notes& notes);

/// Marks each resource that a spanner cannot be sure to get, after `resolveLimits`.
void resolveSpanners(Plan& plan, const std::vector<Span>& earliest, Notes& notes);

/// Keeps activities from moving into the leave of their resources.
void resolveLeave(Plan& plan, const std::vector<Span>& earliest, Notes& notes);

/// Notes each resource whose work, on the earliest dates, is not what the file states.
void checkWork(const Plan& plan, const std::vector<Span>& earliest, Notes& notes);

/// Whether levelling cannot delay it.
bool isImmovable(const Activity& activity, Span earliest, Timing& timing);

/// "A -> B", to name a link in a note.
std::string labelOf(const Plan& plan, const Dependency& link);

}  // namespace crewline::formats::planner
