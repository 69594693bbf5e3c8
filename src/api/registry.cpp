#include "api/registry.hpp"

#include <fmt/format.h>

#include "crewline/errors.hpp"
#include "formats/text/disk.hpp"
#include "lp/time_indexed.hpp"
#include "report/report.hpp"

namespace crewline::api {
namespace {

using formats::Format;

template <engine::MipFormat kFormat>
std::string mipModel(const Project& project, const WarningHandler& /*warn*/) {
  return engine::timeIndexedModel(project, kFormat);
}

template <typename Answer>
std::string htmlPage(const Project& project, const Answer& answer, const WarningHandler& /*warn*/) {
  return report::html(project, answer);
}

template <typename Answer>
std::string svgChart(const Project& project, const Answer& answer, const WarningHandler& /*warn*/) {
  return report::svg(project, answer);
}

/// The files that layers above `formats` write are added here.
std::vector<Format> knownFormats() {
  std::vector<Format> known = formats::allFormats();
  known.push_back({.extension = ".html", .writeResult = htmlPage, .writeCurve = htmlPage});
  known.push_back({.extension = ".svg", .writeResult = svgChart, .writeCurve = svgChart});
  known.push_back({.extension = ".lp", .writeProject = mipModel<engine::MipFormat::Lp>});
  known.push_back({.extension = ".mps", .writeProject = mipModel<engine::MipFormat::Mps>});
  return known;
}

template <typename Failure, typename Function>
Format formatWith(Function Format::*function, const std::string& path, const std::string& extension,
                  std::string_view action) {
  std::vector<std::string> able;
  for (Format& format : knownFormats()) {
    if (format.*function == nullptr) continue;
    if (format.extension == extension) return format;
    able.push_back(std::move(format.extension));
  }
  throw Failure(fmt::format("{}: cannot {} a file {}; use one of {}", path, action,
                            extension.empty() ? "without an extension" : "ending in " + extension,
                            fmt::join(able, ", ")));
}

}  // namespace

Format readerFor(const std::string& path) {
  const std::string extension = formats::inputExtensionOf(path);
  if (extension == ".mpp") {
    throw InputError(
        path +
        ": this program cannot read .mpp files; in Microsoft Project choose File > Save As, "
        "pick the type \"XML Format (*.xml)\", and use that file. The Python package reads them "
        "with its extra: pip install \"crewline[mpp]\"");
  }
  if (extension == ".xls" || extension == ".xlsb") {
    throw InputError(fmt::format("{}: {} files cannot be read; save the workbook as .xlsx or .csv",
                                 path, extension));
  }
  return formatWith<InputError>(&Format::read, path, extension, "read a project from");
}

Format writerFor(const std::string& path, Content content) {
  const auto with = [&](auto function, std::string_view action) {
    return formatWith<UnsupportedError>(function, path, formats::extensionOf(path), action);
  };
  if (content == Content::Project) return with(&Format::writeProject, "write a project to");
  if (content == Content::Result) return with(&Format::writeResult, "write a schedule to");
  return with(&Format::writeCurve, "write a trade-off curve to");
}

}  // namespace crewline::api
