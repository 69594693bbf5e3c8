#pragma once

#include "page/server.hpp"
#include "page/workspace.hpp"

namespace crewline::app {

/// Never throws: an error is a reply with its message as plain text.
Reply replyTo(Request request, Workspace& workspace);

}  // namespace crewline::app
