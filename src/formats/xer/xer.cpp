#include "formats/xer/xer.hpp"

#include "crewline/errors.hpp"
#include "formats/plan/new_start.hpp"
#include "formats/text/text.hpp"
#include "formats/xer/plan_reader.hpp"
#include "formats/xer/write_back.hpp"

namespace crewline::formats::planner::xer {
namespace {

/// Without the zero bytes of UTF-16 or UTF-32 in its first word.
bool agreesWithAscii(std::string_view bytes) {
  return bytes.substr(0, bytes.find('\t')).find('\0') == std::string_view::npos;
}

/// Primavera leaves them in notes.
std::string withoutZeroBytes(std::string bytes) {
  std::erase(bytes, '\0');
  return bytes;
}

Text decodeFile(const Input& input) {
  if (!agreesWithAscii(input.bytes) || input.bytes.find('\0') == std::string::npos) {
    return decode(input);
  }
  return decode({input.path, withoutZeroBytes(input.bytes), input.options});
}

}  // namespace

void requireOriginal(const Project& project) {
  if (!project.source || project.source->extension != ".xer") {
    throw UnsupportedError(
        "only a project that was read from an XER file can be written as one; Primavera also "
        "imports .xml");
  }
}

Project read(const Input& input) {
  const Text text = decodeFile(input);
  Notes notes;
  const Plan plan = naming(input.path, [&] {
    Document document(text.utf8, notes);
    if (!document.hasEndMark()) input.warn("the end mark, %E, is missing: is the file complete?");
    Plan found = readPlan(document, notes).plan;
    applyStartOption(found, input);
    return found;
  });
  for (const std::string& message : notes.messages()) input.warn(message);
  Project project = toProject(plan, input);
  project.source = std::make_shared<Source>(Source{input.path, ".xer", input.bytes});
  return project;
}

std::string writeProject(const Project& project, const WarningHandler& /*warn*/) {
  requireOriginal(project);
  return project.source->bytes;
}

std::string writeResult(const Project& project, const Result& result, const WarningHandler& warn) {
  requireOriginal(project);
  const Source& original = *project.source;
  return writingBack([&] {
    // Patching the bytes as they are keeps every character, whatever the code page.
    std::optional<Text> wide;
    if (!agreesWithAscii(original.bytes)) wide = decode({original.path, original.bytes});
    Notes unheard;
    Document document(wide ? wide->utf8 : withoutZeroBytes(original.bytes), unheard);
    const Reading reading = readPlan(document, unheard);
    Notes notes;
    writeBack(document, reading, solvedDates(reading.plan, project, result), notes);
    for (const std::string& message : notes.messages()) warn(message);
    return wide ? encode(document.text(), wide->encoding) : document.text();
  });
}

}  // namespace crewline::formats::planner::xer
