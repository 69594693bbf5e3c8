#pragma once

#include <string>
#include <string_view>

#include "crewline/project.hpp"

namespace crewline {

// Dates are ISO wall-clock times without a zone: "2027-03-01", "2027-03-01 07:30" or
// "2027-03-01T07:30:00". Any other text throws InputError.

/// The instant at which period `time` begins, as "2027-03-01 07:30", with seconds if it has any.
/// A finish is such an instant too: work that ends with Monday finishes on Tuesday at 00:00.
std::string dateOf(const Timeline& timeline, Time time);

/// The first start that is not before the date. A day without a time means its beginning.
Time startFrom(const Timeline& timeline, std::string_view date);

/// The last finish that is not after the date. A day without a time means its end.
Time finishBy(const Timeline& timeline, std::string_view date);

/// The working time between two times, on the calendar that holds most of the project's work:
/// "12.5 working days" or "3 working hours". Without a calendar "36 hours", and without dates "36
/// periods".
std::string workingLengthOf(const Project& project, Time begin, Time end);

}  // namespace crewline
