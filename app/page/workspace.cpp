#include "page/workspace.hpp"

#include "crewline/errors.hpp"
#include "options.hpp"

namespace crewline::app {

Workspace::Workspace() : worker_([this] { work(); }) {}

Workspace::~Workspace() {
  {
    const std::scoped_lock lock(mutex_);
    closing_ = true;
    for (const auto& [id, scenario] : scenarios_) scenario->stop();
  }
  changed_.notify_all();
  worker_.join();
}

void Workspace::open(const std::string& path, std::string bytes) {
  adopt({.id = ++plans_,
         .name = path.substr(path.find_last_of("/\\") + 1),
         .typed = path,
         .bytes = std::make_shared<const std::string>(std::move(bytes))});
}

void Workspace::reread(int plan, Flags flags) {
  PlanFile file = openFile(plan);
  file.flags = std::move(flags);
  adopt(std::move(file));
}

void Workspace::adopt(PlanFile file) {
  const Arguments arguments = file.argumentsFor("check", {});
  Json view{{"id", file.id}, {"file", file.name}, {"flags", file.flags}};
  const TablePreview table = previewTable(file.name, *file.bytes, readOptionsOf(arguments));
  if (!table.columns.empty()) view["table"] = viewOf(table);
  std::shared_ptr<const Project> project;
  try {
    project = std::make_shared<const Project>(file.read(arguments));
    view["project"] = viewOf(*project);
  } catch (const InputError& error) {
    if (table.columns.empty()) throw;
    view["refusal"] = error.what();
  }
  const std::scoped_lock lock(mutex_);
  file_ = std::move(file);
  project_ = std::move(project);
  planView_ = std::move(view);
}

void Workspace::setNotice(const std::string& notice) {
  const std::scoped_lock lock(mutex_);
  planView_["notice"] = notice;
}

Json Workspace::planView() const {
  const std::scoped_lock lock(mutex_);
  return planView_;
}

Json Workspace::tasksLike(const std::string& text) const {
  const std::scoped_lock lock(mutex_);
  return project_ ? tasksMatching(*project_, text) : Json::array();
}

PlanFile Workspace::openFile(int plan) const {
  const std::scoped_lock lock(mutex_);
  if (!file_.bytes || plan != file_.id)
    throw InputError("that plan is no longer open; reload the page");
  return file_;
}

int Workspace::ask(int plan, const std::string& command, const Flags& flags, Json caption) {
  if (command != "solve" && command != "tradeoff" && command != "bottlenecks")
    throw InputError("the page does not run the command " + command);
  const PlanFile file = openFile(plan);
  // Reading under the lock keeps the numbers free of gaps where a question is refused.
  const std::scoped_lock lock(mutex_);
  const auto added = std::make_shared<Scenario>(
      lastScenario_ + 1, file, command, flags, std::move(caption),
      project_ ? project_->reading.warnings : std::vector<std::string>());
  scenarios_[++lastScenario_] = added;
  waiting_.push_back(added);
  changed_.notify_all();
  return lastScenario_;
}

std::shared_ptr<Scenario> Workspace::scenario(int id) const {
  const std::scoped_lock lock(mutex_);
  const auto found = scenarios_.find(id);
  return found == scenarios_.end() ? nullptr : found->second;
}

void Workspace::remove(int id) {
  const std::scoped_lock lock(mutex_);
  if (const auto removed = scenarios_.extract(id)) {
    removed.mapped()->stop();
    std::erase(waiting_, removed.mapped());
  }
}

Json Workspace::scenarioViews() const {
  const std::scoped_lock lock(mutex_);
  Json views = Json::array();
  for (const auto& [id, scenario] : scenarios_) views.push_back(scenario->view());
  return views;
}

void Workspace::work() {
  for (;;) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return closing_ || !waiting_.empty(); });
    if (closing_) return;
    const std::shared_ptr<Scenario> next = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    next->run();
  }
}

}  // namespace crewline::app
