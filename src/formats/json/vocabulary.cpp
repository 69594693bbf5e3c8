#include "formats/json/vocabulary.hpp"

#include <fmt/format.h>

#include "crewline/dates.hpp"
#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "formats/text/strings.hpp"
#include "model/limits.hpp"

namespace crewline::formats::json {
namespace {

std::string_view meaningOf(std::string_view format) {
  if (format == kProjectFormat) return "a project";
  if (format == kResultFormat) return "a result";
  return format == kCurveFormat ? "a trade-off curve" : "a format that this version does not know";
}

}  // namespace

const std::vector<std::string>& linkTypeNames() {
  static const std::vector<std::string> names{"FS", "SS", "FF", "SF"};
  return names;
}

void requireFormat(Value root, std::string_view format) {
  const std::optional<Value> given = root.find("format");
  if (!given || given->string() == format) return;
  given->fail(fmt::format("expected {} ({}), but found {} ({})", meaningOf(format),
                          inQuotes(format), meaningOf(given->string()), inQuotes(given->string())));
}

Goal goalAt(Value place, const std::string& name) {
  try {
    return goalNamed(name);
  } catch (const InputError& error) {
    place.fail(error.what());
  }
}

Goal readGoal(Value value) {
  return goalAt(value, value.string());
}

std::optional<Timeline> readTimeline(Value root) {
  const std::optional<Value> start = root.find("start_date");
  const std::optional<Value> period = root.find("period_seconds");
  if (!start && period) period->fail(R"(needs "start_date" as well)");
  if (!start) return std::nullopt;
  const std::string date = start->string();
  Timeline timeline;
  try {
    timeline.start = startFrom({.start = 0, .periodSeconds = 1}, date);
  } catch (const InputError& error) {
    start->fail(error.what());
  }
  if (period) timeline.periodSeconds = period->integerIn(1, limits::kPeriodSeconds);
  return timeline;
}

void writeTimeline(Writer& out, const std::optional<Timeline>& timeline) {
  if (!timeline) return;
  out.key("start_date").string(dateOf(*timeline, 0));
  out.key("period_seconds").integer(timeline->periodSeconds);
}

}  // namespace crewline::formats::json
