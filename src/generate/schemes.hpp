#pragma once

#include "crewline/project.hpp"
#include "instance/random.hpp"
#include "model/settings.hpp"

/// The kinds of random project. Each reads all its settings, and rejects unknown ones, before it
/// draws anything. Each draw is a statement of its own, since C++ leaves the order of a call's
/// arguments open.
namespace crewline::generation {

/// Chains of multi-mode tasks on two shift calendars, after Coughlan, Lübbecke and Schulz.
Project turnaroundProject(Settings& settings, engine::Random& random);
/// A plant shutdown: ten steps for each piece of equipment, done by seven trades on day shifts.
Project plantProject(Settings& settings, engine::Random& random);
/// Buildings as a planner holds them: minutes, mixed calendars, overlapping links, percent demands.
Project siteProject(Settings& settings, engine::Random& random);
/// Single-mode makespan projects, after Zhang et al.
Project rcpspProject(Settings& settings, engine::Random& random);

}  // namespace crewline::generation
