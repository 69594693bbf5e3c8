#pragma once

#include "crewline/check.hpp"
#include "crewline/costs.hpp"
#include "crewline/dates.hpp"
#include "crewline/errors.hpp"
#include "crewline/files.hpp"
#include "crewline/generate.hpp"
#include "crewline/names.hpp"
#include "crewline/project.hpp"
#include "crewline/result.hpp"
#include "crewline/solve.hpp"
#include "crewline/tradeoff.hpp"
#include "crewline/version.hpp"
