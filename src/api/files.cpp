#include "crewline/files.hpp"

#include "api/overrides.hpp"
#include "api/registry.hpp"
#include "api/unused_input.hpp"
#include "api/what_if.hpp"
#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "formats/json/json.hpp"
#include "formats/tables/layout/preview.hpp"
#include "formats/tables/layout/project_reader.hpp"
#include "formats/tables/writing/annotations.hpp"
#include "formats/text/disk.hpp"

namespace crewline {
namespace {

/// Puts the file's name before the message of an error from code that does not know it.
template <typename Action>
auto aboutFile(const std::string& path, Action action) {
  try {
    return action();
  } catch (const UnsupportedError& error) {
    throw UnsupportedError(path + ": " + error.what());
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  } catch (const OutputError& error) {
    throw OutputError(path + ": " + error.what());
  }
}

WarningHandler warningsAbout(const std::string& path, const WarningHandler& onWarning) {
  return [path, onWarning](const std::string& message) {
    if (onWarning) onWarning(path + ": " + message);
  };
}

Project projectFrom(const formats::Format& format, formats::Input input) {
  std::vector<std::string> warnings;
  input.options.onWarning = [&warnings, lead = input.path + ": ",
                             onWarning = input.options.onWarning](const std::string& message) {
    warnings.push_back(message.substr(message.starts_with(lead) ? lead.size() : 0));
    if (onWarning) onWarning(message);
  };
  Project project = format.read(input);
  aboutFile(input.path, [&] {
    // Other readers of dates place their plans themselves.
    if (input.options.start && project.timeline && format.extension == ".json")
      api::moveStart(project, *input.options.start);
    api::applyOverrides(project, input.options, warningsAbout(input.path, input.options.onWarning));
    validate(project);
  });
  api::warnOfUnusedInput(format, input, project);
  project.reading.warnings = std::move(warnings);
  return project;
}

template <typename Writer, typename... Parts>
std::string bytesFrom(Writer writer, const std::string& name, const WarningHandler& onWarning,
                      const Project& project, const Parts&... parts) {
  validate(project);
  return aboutFile(name, [&] { return writer(project, parts..., warningsAbout(name, onWarning)); });
}

}  // namespace

Project read(const std::string& path, const ReadOptions& options) {
  const formats::Format format = api::readerFor(path);
  return projectFrom(format, formats::loadFile(path, options));
}

Result readResult(const std::string& path, const std::optional<Timeline>& timeline) {
  const std::string extension = formats::inputExtensionOf(path);
  if (!extension.empty() && extension != ".json") {
    throw InputError(path + ": a result can be read only from a .json file");
  }
  return formats::json::readResult(formats::loadFile(path, {}), timeline);
}

Project parse(const std::string& name, std::string bytes, const ReadOptions& options) {
  return projectFrom(api::readerFor(name), formats::inputOf(name, std::move(bytes), options));
}

Result parseResult(const std::string& name, std::string bytes,
                   const std::optional<Timeline>& timeline) {
  return formats::json::readResult(formats::inputOf(name, std::move(bytes), {}), timeline);
}

TablePreview previewTable(const std::string& name, std::string bytes, const ReadOptions& options) {
  if (api::readerFor(name).read != formats::tables::readProject) return {};
  return formats::tables::preview(formats::inputOf(name, std::move(bytes), options));
}

std::string serializeBottlenecks(const Project& project, const Bottlenecks& ranking) {
  validate(project);
  return formats::json::writeBottlenecks(project, ranking);
}

Tradeoff parseTradeoff(const std::string& name, std::string bytes) {
  return formats::json::readCurve(formats::inputOf(name, std::move(bytes), {}));
}

std::string serialize(const std::string& name, const Project& project,
                      const WarningHandler& onWarning) {
  return bytesFrom(api::writerFor(name, Content::Project).writeProject, name, onWarning, project);
}

std::string serialize(const std::string& name, const Project& project, const Result& result,
                      const WarningHandler& onWarning) {
  return bytesFrom(api::writerFor(name, Content::Result).writeResult, name, onWarning, project,
                   result);
}

std::string serialize(const std::string& name, const Project& project, const Tradeoff& curve,
                      const WarningHandler& onWarning) {
  return bytesFrom(api::writerFor(name, Content::Tradeoff).writeCurve, name, onWarning, project,
                   curve);
}

void write(const std::string& path, const Project& project, const WarningHandler& onWarning) {
  formats::saveFile(path, serialize(path, project, onWarning));
}

void write(const std::string& path, const Project& project, const Result& result,
           const WarningHandler& onWarning) {
  formats::saveFile(path, serialize(path, project, result, onWarning));
}

void write(const std::string& path, const Project& project, const Tradeoff& curve,
           const WarningHandler& onWarning) {
  formats::saveFile(path, serialize(path, project, curve, onWarning));
}

std::string serializeAnnotated(const std::string& name, const Project& project,
                               const Result& result) {
  return aboutFile(name, [&] {
    return formats::tables::annotatedTable(project, result, formats::extensionOf(name));
  });
}

void writeAnnotated(const std::string& path, const Project& project, const Result& result) {
  formats::saveFile(path, serializeAnnotated(path, project, result));
}

void requireAnnotatable(const std::string& path, const Project& project) {
  aboutFile(path,
            [&] { formats::tables::requireAnnotatable(project, formats::extensionOf(path)); });
  formats::requireSavable(path);
}

void writeTemplate(const std::string& path) {
  if (formats::extensionOf(path) != ".xlsx") {
    throw UnsupportedError(path + ": the template is a workbook, so its name must end in .xlsx");
  }
  formats::saveFile(path, aboutFile(path, formats::templateWorkbook));
}

void requireWritable(const std::string& path, const Project& project, Content content) {
  const formats::Format format = api::writerFor(path, content);
  if (content == Content::Result && format.requireFit != nullptr) {
    aboutFile(path, [&] { format.requireFit(project); });
  }
  formats::requireSavable(path);
}

double secondsToWrite(const std::string& path, const Project& project, Content content) {
  constexpr double kSecondsPerTask = 5e-6;
  constexpr double kSecondsPerSourceByte = 2e-8;
  const double listing = kSecondsPerTask * static_cast<double>(project.tasks.size());
  if (api::writerFor(path, content).listsOnly) return listing;
  const std::size_t sourceBytes = project.source ? project.source->bytes.size() : 0;
  return 5 * listing + kSecondsPerSourceByte * static_cast<double>(sourceBytes);
}

}  // namespace crewline
