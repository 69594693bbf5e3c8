#include "formats/format.hpp"
#include "formats/mspdi/mspdi.hpp"
#include "formats/p6xml/p6xml.hpp"
#include "formats/text/text.hpp"
#include "formats/xer/xer.hpp"

namespace crewline::formats {
namespace {

namespace mspdi = planner::mspdi;
namespace p6xml = planner::p6xml;
namespace xer = planner::xer;

std::string declaredEncoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return {};
  const std::string_view declaration = bytes.substr(0, bytes.find("?>"));
  const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (quote == std::string_view::npos) return {};
  const std::string_view rest = declaration.substr(quote + 1);
  return std::string(rest.substr(0, rest.find(declaration[quote])));
}

Project readXmlPlan(const Input& input) {
  std::string text = decode(input, {.declared = declaredEncoding(input.bytes)}).utf8;
  const auto read = p6xml::recognises(text) ? p6xml::read : mspdi::read;
  return read(input, std::move(text));
}

/// A schedule goes back into the XML that it came from, and else into Microsoft Project's.
std::string writeXmlSchedule(const Project& project, const Result& result,
                             const WarningHandler& warn) {
  const bool primavera = project.source && project.source->extension == ".xml" &&
                         p6xml::recognises(project.source->bytes);
  return (primavera ? p6xml::writeResult : mspdi::writeResult)(project, result, warn);
}

}  // namespace

std::vector<Format> plannerFormats() {
  return {{".xer", xer::read, xer::writeProject, xer::writeResult, nullptr, xer::requireOriginal},
          {".xml", readXmlPlan, mspdi::writeProject, writeXmlSchedule}};
}

}  // namespace crewline::formats
