#include "page/routes.hpp"

#include <charconv>

#include "crewline/errors.hpp"
#include "page/web_files.hpp"

namespace crewline::app {
namespace {

Reply jsonReply(const Json& value) {
  return {value.dump(-1, ' ', false, Json::error_handler_t::replace)};
}

Reply failure(int status, std::string message) {
  return {std::move(message), "text/plain; charset=utf-8", status};
}

Reply notFound() {
  return failure(404, "There is nothing at this address.");
}

/// Paths such as "3/report".
Reply aboutScenario(const Request& request, std::string_view path, Workspace& workspace) {
  int id = 0;
  const char* const end = path.data() + path.size();
  const std::string action(std::from_chars(path.data(), end, id).ptr, end);
  const std::shared_ptr<Scenario> scenario = workspace.scenario(id);
  if (!scenario || action.empty()) return notFound();
  if (request.posts) {
    if (action != "/stop" && action != "/remove") return notFound();
    scenario->stop();
    if (action == "/remove") workspace.remove(id);
    return jsonReply(workspace.scenarioViews());
  }
  const bool shown = action == "/view";
  std::optional<std::string> bytes = scenario->file(shown ? "report" : action.substr(1));
  if (!bytes) return notFound();
  if (shown) return {*std::move(bytes), "text/html; charset=utf-8", 200, Reply::Use::Report};
  return {*std::move(bytes), "application/octet-stream", 200, Reply::Use::Download};
}

Reply replyToGet(Request& request, const Workspace& workspace) {
  const std::string& path = request.path;
  if (path.empty()) return {std::string(kIndexPage), "text/html; charset=utf-8"};
  if (path == "app.css") return {std::string(kAppStyle), "text/css; charset=utf-8"};
  if (path == "app.js") return {std::string(kAppScript), "text/javascript; charset=utf-8"};
  if (path == "about") return jsonReply({{"uploadLimit", kLargestUpload}});
  if (path == "plan") return jsonReply(workspace.planView());
  if (path == "tasks") return jsonReply(workspace.tasksLike(request.query["like"]));
  if (path == "scenarios") return jsonReply(workspace.scenarioViews());
  return notFound();
}

Reply replyToPost(Request& request, Workspace& workspace) {
  if (request.path == "scenarios") {
    const Json asked = Json::parse(request.body);
    return jsonReply(
        workspace.ask(asked.at("plan"), asked.at("command"), asked.at("flags"),
                      {{"title", asked.value("title", "")},
                       {"changes", asked.value("changes", std::vector<std::string>())}}));
  }
  if (request.path == "plan") {
    // The name only chooses the format and labels what is shown.
    const std::string& name = request.query["name"];
    workspace.open(name.substr(name.find_last_of("/\\") + 1), std::move(request.body));
  } else if (request.path == "example") {
    workspace.open("shutdown.xer", std::string(kExamplePlan));
  } else if (request.path == "reading") {
    const Json asked = Json::parse(request.body);
    workspace.reread(asked.at("plan"), asked.at("flags"));
  } else {
    return notFound();
  }
  return jsonReply(workspace.planView());
}

}  // namespace

Reply replyTo(Request request, Workspace& workspace) {
  constexpr std::string_view kScenarios = "scenarios/";
  try {
    if (request.path.starts_with(kScenarios))
      return aboutScenario(request, std::string_view(request.path).substr(kScenarios.size()),
                           workspace);
    return request.posts ? replyToPost(request, workspace) : replyToGet(request, workspace);
  } catch (const InputError& error) {
    return failure(422, error.what());
  } catch (const Json::exception& error) {
    return failure(400, std::string("not a request of this page: ") + error.what());
  } catch (const std::bad_alloc&) {
    return failure(500, "out of memory");
  } catch (const std::exception& error) {
    return failure(500, std::string("internal error: ") + error.what());
  }
}

}  // namespace crewline::app
