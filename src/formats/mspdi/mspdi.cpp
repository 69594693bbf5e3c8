#include "formats/mspdi/mspdi.hpp"

#include <algorithm>

#include <fmt/format.h>
#include "crewline/errors.hpp"
#include "formats/mspdi/plan_reader.hpp"
#include "formats/mspdi/plan_writer.hpp"
#include "formats/mspdi/write_back.hpp"
#include "formats/plan/new_start.hpp"
#include "formats/plan/to_plan.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::planner::mspdi {
namespace {

/// Microsoft Project leaves unfinished work before its status date unless told to move it.
void applyStatusDate(const Element& root, const Input& input, Plan& plan, Notes& notes) {
  if (input.options.start) return applyStartOption(plan, input);
  const std::optional<Moment> status = root.date("StatusDate");
  if (!status) return;
  bool behind = false;
  for (const Activity& activity : plan.activities) {
    if (!activity.scheduled() || activity.actualFinish || !activity.stored ||
        activity.stored->begin >= *status || root.flag("MoveRemainingStartsForward")) {
      continue;
    }
    behind = true;
    notes.add("tasks left before the status date as in Microsoft Project; --start " +
                  formatDateTime(*status).substr(0, 16) + " plans them from it",
              activity.id);
  }
  if (!behind) plan.start = std::max(plan.start, *status);
}

const Source* originalOf(const Project& project) {
  return project.source && project.source->extension == ".xml" ? project.source.get() : nullptr;
}

std::string finished(const XmlDocument& document, const Notes& notes, const WarningHandler& warn) {
  for (const std::string& message : notes.messages()) warn(message);
  return document.text();
}

/// Writes the plan, then dates it by what Microsoft Project will make of that very file.
std::string writeAnew(const Project& project, const Result* result, const WarningHandler& warn) {
  Notes notes;
  const XmlDocument document("Project", "http://schemas.microsoft.com/project");
  try {
    writePlan(document, toPlan(project, result, notes), notes);
    Notes unheard;
    const Reading reading = readPlan(document, unheard);
    NewDates dates = earliestDates(reading.plan);
    for (std::size_t index = 0; result != nullptr && index < dates.size(); ++index) {
      if (dates[index]) dates[index] = reading.plan.activities[index].stored;
    }
    writeBack(document, reading, dates, notes);
  } catch (const InputError& error) {
    throw UnsupportedError(std::string("Microsoft Project XML cannot hold this: ") + error.what());
  }
  return finished(document, notes, warn);
}

}  // namespace

Project read(const Input& input, std::string text) {
  Notes notes;
  const Plan plan = naming(input.path, [&] {
    const XmlDocument document(text, XmlDocument::Layout::Drop, &notes);
    if (const Element root = document.root(); root.name() != "Project") {
      throw InputError(
          fmt::format("line {}: neither Microsoft Project XML nor P6 XML, whose first element is "
                      "Project or APIBusinessObjects, not {}",
                      root.line(), inQuotes(root.name())));
    }
    Plan found = readPlan(document, notes).plan;
    applyStatusDate(document.root(), input, found, notes);
    return found;
  });
  for (const std::string& message : notes.messages()) input.warn(message);
  Project project = toProject(plan, input);
  project.source = std::make_shared<Source>(Source{input.path, ".xml", std::move(text)});
  return project;
}

std::string writeProject(const Project& project, const WarningHandler& warn) {
  const Source* original = originalOf(project);
  if (original == nullptr) return writeAnew(project, nullptr, warn);
  return XmlDocument(original->bytes, XmlDocument::Layout::Keep).text();
}

std::string writeResult(const Project& project, const Result& result, const WarningHandler& warn) {
  const Source* original = originalOf(project);
  if (original == nullptr) return writeAnew(project, &result, warn);
  return writingBack([&] {
    const XmlDocument document(original->bytes, XmlDocument::Layout::Keep);
    Notes unheard;
    const Reading reading = readPlan(document, unheard);
    Notes notes;
    writeBack(document, reading, solvedDates(reading.plan, project, result), notes);
    return finished(document, notes, warn);
  });
}

}  // namespace crewline::formats::planner::mspdi
