pkg_check_modules(httplib REQUIRED QUIET IMPORTED_TARGET cpp-httplib)

# Appends to `definitions` a constant with the bytes of the files, one after another.
function(crewline_embed name)
  set(bytes "")
  foreach(path ${ARGN})
    cmake_path(ABSOLUTE_PATH path)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} digits HEX)
    string(APPEND bytes ${digits})
  endforeach()
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes ${bytes})
  set(definitions "${definitions}const std::string_view ${name} = \"${bytes}\"sv;\n" PARENT_SCOPE)
endfunction()

set(report ${PROJECT_SOURCE_DIR}/src/report/page)
set(definitions "")
crewline_embed(kIndexPage web/index.html)
crewline_embed(kAppStyle ${report}/page.css web/app.css)
# The scripts share one scope, so each comes after those whose constants it needs on loading.
crewline_embed(kAppScript ${report}/dom.js web/server.js web/columns.js web/advice.js web/plan.js
  web/changes.js web/question.js web/comparison.js web/progress.js web/answer.js web/main.js)
crewline_embed(kExamplePlan ${PROJECT_SOURCE_DIR}/examples/shutdown.xer)
set(embedded ${PROJECT_BINARY_DIR}/generated/web_files.cpp)
configure_file(web_files.cpp.in ${embedded} @ONLY)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(crewline_page OBJECT ${sources} ${embedded})
target_link_libraries(crewline_page PUBLIC crewline_commands PkgConfig::httplib
                      PRIVATE nlohmann_json::nlohmann_json)
target_compile_options(crewline_page PRIVATE -O1)  # The library does the work.
crewline_warnings(crewline_page)
# On Windows the server's header brings the macros of windows.h.
set_source_files_properties(server.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
