#include "page/scenario.hpp"

#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "options.hpp"

namespace crewline::app {
namespace {

std::string stemOf(std::string name) {
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  return name.substr(0, name.rfind('.'));
}

}  // namespace

Scenario::Scenario(int id, const PlanFile& file, const std::string& command, const Flags& flags,
                   Json caption, const std::vector<std::string>& told)
    : id_(id),
      arguments_(file.argumentsFor(command, flags)),
      project_(file.read(arguments_)),
      options_(searchOptionsOf(arguments_)) {
  options_.onProgress = [this](const Progress& progress) { return watch(progress); };
  curveOptions_ = curveOptionsOf(arguments_, project_, options_);
  const std::string stem = stemOf(file.name) + '-' + std::to_string(id);
  if (command == "solve") {
    const auto& table = project_.reading.table;
    const auto& source = table ? table : project_.source;
    outputs_.push_back({"levelled", table ? "--annotate" : "-o",
                        stem + "-levelled" + (source ? source->extension : ".json")});
  }
  if (command != "bottlenecks") {
    outputs_.push_back({"workbook", "-o", stem + "-schedule.xlsx"});
    outputs_.push_back({"report", "-o", stem + "-report.html"});
  }
  Flags typed = flags;
  for (const Output& output : outputs_) typed.emplace_back(output.flag, output.name);
  std::vector<std::string> warnings = project_.reading.warnings;
  std::erase_if(warnings,
                [&told](const std::string& one) { return std::ranges::count(told, one) > 0; });
  view_ = {{"id", id},
           {"plan", file.id},
           {"file", file.name},
           {"kind", command},
           {"flags", flags},
           {"warnings", warnings},
           {"caption", std::move(caption)},
           {"command", file.commandFor(command, typed)},
           {"objective", nameOf(project_.objective)},
           {"timeLimit", options_.timeLimit},
           {"state", "waiting"},
           {"history", Json::array()}};
}

void Scenario::run() {
  {
    const std::scoped_lock lock(mutex_);
    view_["state"] = "running";
  }
  Json outcome;
  try {
    search();
    outcome = conclude();
    finished_ = true;
  } catch (const InputError& error) {
    outcome["error"] = error.what();
  } catch (const std::bad_alloc&) {
    outcome["error"] = "out of memory";
  } catch (const std::exception& error) {
    outcome["error"] = std::string("internal error: ") + error.what();
  }
  const std::scoped_lock lock(mutex_);
  view_.update(outcome);
  view_["state"] = "done";
  view_["stopped"] = stopped_.load();
}

void Scenario::search() {
  if (arguments_.command == "solve") {
    answer_ = solve(project_, options_);
  } else if (arguments_.command == "tradeoff") {
    answer_ = tradeoff(project_, curveOptions_);
  } else {
    answer_ = bottlenecks(project_, options_);
  }
}

bool Scenario::watch(const Progress& progress) {
  constexpr std::size_t kLongestHistory = 200;
  const std::scoped_lock lock(mutex_);
  const Json& now = view_["progress"] = viewOf(project_, progress);
  if (!progress.objective) return !stopped_;
  Json& history = view_["history"];
  if (history.size() == kLongestHistory) {
    for (std::size_t at = 1; at + 1 < history.size(); ++at) history.erase(at);
  }
  if (history.empty() || history.back()["best"] != now["best"] ||
      history.back()["bound"] != now["bound"])
    history.push_back(now);
  return !stopped_;
}

Json Scenario::conclude() {
  Json outcome = std::visit(
      [this](const auto& answer) {
        return Json{{"answer", viewOf(project_, answer)}, {"seconds", answer.seconds}};
      },
      answer_);
  Json& files = outcome["files"] = Json::array();
  Json& notes = outcome["notes"] = Json::array();
  const Result* result = std::get_if<Result>(&answer_);
  for (const Output& output : outputs_) {
    if (!outcome["answer"].contains("finish") && output.kind != "report") continue;
    // It is written now, so that what the file cannot hold is said beside its button.
    if (output.kind == "levelled") {
      try {
        const auto note = [&](const std::string& message) {
          notes.push_back("in the levelled file" + message.substr(output.name.size()));
        };
        levelled_ = project_.reading.table ? serializeAnnotated(output.name, project_, *result)
                                           : serialize(output.name, project_, *result, note);
      } catch (const InputError& error) {
        notes.push_back(error.what());
        continue;
      }
    }
    files.push_back({{"kind", output.kind}, {"name", output.name}});
  }
  return outcome;
}

Json Scenario::view() const {
  const std::scoped_lock lock(mutex_);
  return view_;
}

std::optional<std::string> Scenario::file(const std::string& kind) const {
  const auto output = std::ranges::find(outputs_, kind, &Output::kind);
  if (!finished_ || output == outputs_.end()) return std::nullopt;
  if (kind == "levelled") return levelled_.empty() ? std::nullopt : std::optional(levelled_);
  if (const Tradeoff* curve = std::get_if<Tradeoff>(&answer_))
    return serialize(output->name, project_, *curve);
  return serialize(output->name, project_, std::get<Result>(answer_));
}

}  // namespace crewline::app
