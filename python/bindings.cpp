// The bridge carries projects and results as Crewline's own JSON, so the Python classes stay plain
// data and every rule stays in the library.

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <exception>
#include <thread>

#include "crewline/crewline.hpp"

namespace nb = nanobind;

namespace crewline::python {
namespace {

using SourceParts = std::optional<std::tuple<nb::bytes, std::string, nb::bytes>>;
using RowIds = std::map<int, std::string>;
using PlaceParts = std::tuple<std::string, int, int, RowIds, RowIds>;
using ReadingParts = std::tuple<std::vector<nb::bytes>, std::string, SourceParts, std::string,
                                std::vector<PlaceParts>>;
using RuleParts = std::tuple<std::string, std::vector<std::string>, std::string>;

std::string stringOf(const nb::bytes& bytes) {
  return {bytes.c_str(), bytes.size()};
}

nb::bytes bytesOf(const std::string& text) {
  return nb::bytes(text.data(), text.size());
}

/// A message may quote a path, which need not be UTF-8.
nb::object messageOf(std::string_view text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

/// Python ends a daemon thread that asks for its lock while it shuts down, and unwinding C++ code
/// that way aborts the process. So such calls are made to end first. The lock guards both members.
struct Departure {
  std::optional<std::thread::id> leaver;
  int calls = 0;

  [[nodiscard]] bool endsThisThread() const {
    return leaver && leaver != std::this_thread::get_id();
  }

  void begin() {
    // A progress callback may never return.
    constexpr int kLongestWaitMilliseconds = 10'000;
    leaver = std::this_thread::get_id();
    for (int waited = 0; calls > 0 && waited < kLongestWaitMilliseconds; ++waited) {
      const nb::gil_scoped_release released;
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
} departure;

/// Raises SystemExit, which ends a thread without a word, if the interpreter is leaving.
void requireInterpreter() {
  if (!departure.endsThisThread()) return;
  PyErr_SetNone(PyExc_SystemExit);
  throw nb::python_error();
}

template <typename Work>
auto withoutGil(Work work) {
  struct Call {
    Call() { ++departure.calls; }
    ~Call() { --departure.calls; }
  };
  requireInterpreter();
  const Call call;
  const nb::gil_scoped_release released;
  return work();
}

void translateError(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto raise = [](const char* type, const Error& error) {
    PyErr_SetObject(nb::module_::import_("crewline.errors").attr(type).ptr(),
                    messageOf(error.what()).ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const UnsupportedError& error) {
    raise("UnsupportedError", error);
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const OutputError& error) {
    raise("OutputError", error);
  } catch (const Error& error) {
    raise("InternalError", error);
  }
}

WarningHandler appendTo(nb::list& warnings) {
  return [&warnings](const std::string& message) {
    const nb::gil_scoped_acquire held;
    warnings.append(messageOf(message));
  };
}

/// Lets Ctrl-C and the callback stop a search. What they raise is raised once it has ended.
template <typename Search>
std::string watched(Options& options, const nb::callable& keepGoing, Search search) {
  std::exception_ptr raised;
  options.onProgress = [&](const Progress& progress) {
    if (raised) return false;
    const nb::gil_scoped_acquire held;
    try {
      requireInterpreter();
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      return nb::cast<bool>(keepGoing(progress.seconds, progress.objective, progress.bound,
                                      std::string(nameOf(progress.goal)), progress.goalValue));
    } catch (...) {
      raised = std::current_exception();
      return false;
    }
  };
  std::string json = withoutGil(search);
  if (raised) std::rethrow_exception(raised);
  return json;
}

std::shared_ptr<const Source> sourceFrom(const SourceParts& parts) {
  if (!parts) return nullptr;
  const auto& [path, extension, bytes] = *parts;
  return std::make_shared<Source>(Source{stringOf(path), extension, stringOf(bytes)});
}

SourceParts partsOf(const std::shared_ptr<const Source>& source) {
  if (!source) return std::nullopt;
  return {{bytesOf(source->path), source->extension, bytesOf(source->bytes)}};
}

Project projectOf(std::string json, const SourceParts& source,
                  const std::optional<ReadingParts>& reading) {
  Project project = withoutGil([&] { return parse("project.json", std::move(json)); });
  project.source = sourceFrom(source);
  if (!reading) return project;
  const auto& [warnings, columns, table, encoding, places] = *reading;
  project.reading = {.columns = columns, .table = sourceFrom(table), .encoding = encoding};
  for (const nb::bytes& warning : warnings) project.reading.warnings.push_back(stringOf(warning));
  for (const auto& [sheet, headerRow, freeColumn, tasks, groups] : places)
    project.reading.places.push_back({sheet, headerRow, freeColumn, tasks, groups});
  return project;
}

ReadingParts readingOf(const Project& project) {
  const ReadRecord& record = project.reading;
  std::vector<nb::bytes> warnings;
  std::ranges::transform(record.warnings, std::back_inserter(warnings), bytesOf);
  std::vector<PlaceParts> places;
  places.reserve(record.places.size());
  for (const TablePlace& place : record.places)
    places.emplace_back(place.sheet, place.headerRow, place.freeColumn, place.tasks, place.groups);
  return {warnings, record.columns, partsOf(record.table), record.encoding, places};
}

Result resultOf(const std::string& json) {
  return parseResult("result", json);
}

Tradeoff curveOf(const std::string& json) {
  return parseTradeoff("curve", json);
}

void bindOptions(nb::module_& module) {
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def(nb::init<>())
      .def_rw("capacities", &ReadOptions::capacities)
      .def_rw("costs", &ReadOptions::costs)
      .def_rw("ignore_capacities", &ReadOptions::ignoreCapacities)
      .def_rw("encoding", &ReadOptions::encoding)
      .def_rw("resources", &ReadOptions::resources)
      .def_rw("date_order", &ReadOptions::dateOrder)
      .def_rw("start", &ReadOptions::start)
      .def_rw("horizon", &ReadOptions::horizon)
      .def_rw("strict_dates", &ReadOptions::strictDates)
      .def_rw("columns", &ReadOptions::columns)
      .def_rw("add_shifts", &ReadOptions::addedShifts)
      .def_rw("add_units", &ReadOptions::addedUnits)
      .def_rw("extend", &ReadOptions::extensions)
      .def("set_repeated_rows",
           [](ReadOptions& options, const std::string& name) {
             if (name != "modes" && name != "crew")
               throw InputError(R"(repeated_rows must be "modes" or "crew")");
             options.repeatedRows = name == "crew" ? RepeatedRows::Crew : RepeatedRows::Modes;
           })
      .def("set_goals", [](ReadOptions& options,
                           const std::string& names) { options.goals = goalsNamed(names); })
      .def("set_objective", [](ReadOptions& options, const std::string& name) {
        options.objective = objectiveNamed(name);
      });
  nb::class_<Options>(module, "Options")
      .def(nb::init<>())
      .def_rw("engine", &Options::engine)
      .def_rw("time_limit", &Options::timeLimit)
      .def_rw("threads", &Options::threads)
      .def_rw("seed", &Options::seed)
      .def_rw("work_limit", &Options::workLimit)
      .def_rw("settings", &Options::settings)
      .def_rw("pinned", &Options::pinned)
      .def_rw("pin_before", &Options::pinBefore)
      .def_rw("explain_conflict", &Options::explainConflict)
      .def("set_proof",
           [](Options& options, const nb::bytes& stem) { options.proof = stringOf(stem); })
      .def("start_from", [](Options& options, const Project& project, const std::string& result) {
        options.startFrom = parseResult("start_from", result, project.timeline).tasks;
      });
}

void bindProject(nb::module_& module) {
  nb::class_<Project>(module, "Project")
      .def("json", [](const Project& project) { return serialize(".json", project); })
      .def("source", [](const Project& project) { return partsOf(project.source); })
      .def("reading", readingOf)
      .def("start_from",
           [](const Project& project, const std::string& date) {
             return project.timeline ? std::optional(startFrom(*project.timeline, date))
                                     : std::nullopt;
           })
      .def("finish_by", [](const Project& project, const std::string& date) {
        return project.timeline ? std::optional(finishBy(*project.timeline, date)) : std::nullopt;
      });
  module.def("project_of", projectOf, nb::arg("json"), nb::arg("source").none(),
             nb::arg("reading").none());
  module.def("generate", [](const std::string& kind, std::uint64_t seed,
                            const std::map<std::string, std::string>& settings) {
    return withoutGil([&] { return generate(kind, seed, settings); });
  });
}

/// `answerOf` turns the JSON of a result or curve into the library's type.
template <typename AnswerOf>
void bindWriters(nb::module_& module, const char* writeName, const char* textName,
                 AnswerOf answerOf) {
  module.def(writeName, [answerOf](const nb::bytes& path, const Project& project,
                                   const std::string& json, nb::list warnings) {
    withoutGil(
        [&, name = stringOf(path)] { write(name, project, answerOf(json), appendTo(warnings)); });
  });
  module.def(textName,
             [answerOf](const std::string& name, const Project& project, const std::string& json) {
               return withoutGil([&] { return serialize(name, project, answerOf(json)); });
             });
}

void bindFiles(nb::module_& module) {
  module.def("read", [](const nb::bytes& path, ReadOptions options, nb::list warnings) {
    options.onWarning = appendTo(warnings);
    return withoutGil([&, name = stringOf(path)] { return read(name, options); });
  });
  module.def("parse", [](const nb::bytes& name, const nb::bytes& bytes, ReadOptions options,
                         nb::list warnings) {
    options.onWarning = appendTo(warnings);
    return withoutGil(
        [&, path = stringOf(name), text = stringOf(bytes)] { return parse(path, text, options); });
  });
  module.def("read_result", [](const nb::bytes& path, const Project& project) {
    return serialize(".json", project, readResult(stringOf(path), project.timeline));
  });
  module.def("write_project", [](const nb::bytes& path, const Project& project, nb::list warnings) {
    withoutGil([&, name = stringOf(path)] { write(name, project, appendTo(warnings)); });
  });
  module.def("write_annotated", [](const nb::bytes& path, const Project& project,
                                   const std::string& json) {
    withoutGil([&, name = stringOf(path)] { writeAnnotated(name, project, resultOf(json)); });
  });
  module.def("write_template", [](const nb::bytes& path) { writeTemplate(stringOf(path)); });
  bindWriters(module, "write_result", "result_text", resultOf);
  bindWriters(module, "write_curve", "curve_text", curveOf);
}

void bindSearch(nb::module_& module) {
  module.def("solve", [](const Project& project, Options options, const nb::callable& keepGoing) {
    return watched(options, keepGoing,
                   [&] { return serialize(".json", project, solve(project, options)); });
  });
  module.def("bottlenecks",
             [](const Project& project, Options options, const nb::callable& keepGoing) {
               return watched(options, keepGoing, [&] {
                 const Bottlenecks ranking = bottlenecks(project, options);
                 return '[' + serialize(".json", project, ranking.base) + ',' +
                        serializeBottlenecks(project, ranking) + ']';
               });
             });
  module.def(
      "tradeoff",
      [](const Project& project, const Options& search, const nb::callable& keepGoing,
         std::optional<Time> from, std::optional<Time> to, std::optional<double> downtimeCost) {
        TradeoffOptions options{search, from, to, downtimeCost};
        return watched(options.solve, keepGoing,
                       [&] { return serialize(".json", project, tradeoff(project, options)); });
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg().none());
  module.def(
      "check",
      [](const Project& project, const std::optional<std::string>& result) {
        const std::vector<Rule> broken = withoutGil(
            [&] { return result ? check(project, resultOf(*result)) : checkStoredDates(project); });
        std::vector<RuleParts> parts;
        parts.reserve(broken.size());
        for (const Rule& rule : broken) parts.emplace_back(rule.kind, rule.ids, rule.text);
        return parts;
      },
      nb::arg(), nb::arg().none());
}

}  // namespace
}  // namespace crewline::python

NB_MODULE(_core, module) {
  nb::register_exception_translator(crewline::python::translateError);
  nb::module_::import_("atexit").attr("register")(
      nb::cpp_function([] { crewline::python::departure.begin(); }));
  module.def("version", crewline::version);
  crewline::python::bindProject(module);
  crewline::python::bindOptions(module);
  crewline::python::bindFiles(module);
  crewline::python::bindSearch(module);
}
