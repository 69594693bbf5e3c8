#include <fstream>

#include "commands.hpp"
#include "console.hpp"
#include "crewline/errors.hpp"
#include "page/routes.hpp"
#include "signals.hpp"
#include "system.hpp"

namespace crewline::app {
namespace {

std::string bytesAt(const std::string& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(pathOf(path), error);
  if (error) throw InputError(path + ": cannot be read: " + error.message());
  if (size > kLargestUpload)
    throw InputError(path + ": larger than the limit of " + std::to_string(kLargestUpload >> 20) +
                     " MiB");
  std::string bytes(size, '\0');
  std::ifstream file(pathOf(path), std::ios::binary);
  if (!file.read(bytes.data(), std::ssize(bytes)))
    throw InputError(path + ": cannot be read; another program may hold it open");
  return bytes;
}

}  // namespace

Exit appCommand(const Arguments& arguments) {
  Workspace workspace;
  if (!arguments.project.empty()) {
    std::optional<std::string> bytes;
    try {
      bytes = bytesAt(arguments.project);
      workspace.open(arguments.project, *std::move(bytes));
    } catch (const InputError& error) {
      // A path that was mistyped is mended where it was typed.
      if (!bytes && !startedFromDesktop()) throw;
      workspace.setNotice(error.what());
    }
  }
  catchStopSignals();
  std::atomic<bool> closed = false;
  const Server server([&](Request request) {
    if (!request.posts || request.path != "quit") return replyTo(std::move(request), workspace);
    closed = true;
    return Reply{"null"};
  });
  print("Crewline is at " + server.address() + '\n');
  if (!arguments.noBrowser && !openInBrowser(server.address()))
    tell("No browser could be started; open that address yourself.");
  tell("Keep this window open while you work. Ctrl-C, or Quit on the page, ends it.");
  while (!closed && !stopRequested()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  return Exit::Success;
}

}  // namespace crewline::app
