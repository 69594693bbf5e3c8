#include "formats/p6xml/p6xml.hpp"

#include "formats/p6xml/tables.hpp"
#include "formats/plan/new_start.hpp"
#include "formats/xer/plan_reader.hpp"
#include "formats/xer/write_back.hpp"

namespace crewline::formats::planner::p6xml {

bool recognises(std::string_view text) {
  for (std::size_t at = 0; (at = text.find('<', at)) != std::string_view::npos;) {
    const std::string_view tag = text.substr(++at);
    if (!tag.starts_with('?') && !tag.starts_with('!'))
      return tag.starts_with("APIBusinessObjects");
    if (tag.starts_with("!--")) at = text.find("-->", at);
  }
  return false;
}

Project read(const Input& input, std::string text) {
  Notes notes;
  const Plan plan = naming(input.path, [&] {
    const XmlDocument xml(text, XmlDocument::Layout::Drop, &notes);
    Tables tables(xml, notes);
    Plan found = xer::readPlan(tables.document, notes).plan;
    applyStartOption(found, input);
    return found;
  });
  for (const std::string& message : notes.messages()) input.warn(message);
  Project project = toProject(plan, input);
  project.source = std::make_shared<Source>(Source{input.path, ".xml", std::move(text)});
  return project;
}

std::string writeResult(const Project& project, const Result& result, const WarningHandler& warn) {
  return writingBack([&] {
    const XmlDocument xml(project.source->bytes, XmlDocument::Layout::Keep);
    Notes unheard;
    Tables tables(xml, unheard);
    xer::Reading reading = xer::readPlan(tables.document, unheard);
    reading.assumedCalendars.clear();
    Notes notes;
    xer::writeBack(tables.document, reading, solvedDates(reading.plan, project, result), notes);
    tables.copyChanges();
    for (const std::string& message : notes.messages()) warn(message);
    return xml.text();
  });
}

}  // namespace crewline::formats::planner::p6xml
