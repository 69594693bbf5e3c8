# Compiles the files of page/ into the library, so that the program needs nothing beside it.
function(crewline_join_page_files variable)
  set(joined "")
  foreach(name ${ARGN})
    set(path ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/page/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} text)
    string(APPEND joined "${text}")
  endforeach()
  set(${variable} "${joined}" PARENT_SCOPE)
endfunction()

crewline_join_page_files(page_style page.css chart.css print.css)
crewline_join_page_files(page_sections schedule.html)
# The scripts share one scope, so each comes after those whose constants it needs on loading.
crewline_join_page_files(page_script
  dom.js clock.js axis.js calendar.js columns.js frame.js plan.js links.js sheet.js gantt.js
  input.js toolbar.js loads.js tables.js print.js main.js)

set(embedded ${PROJECT_BINARY_DIR}/generated/page_files.cpp)
configure_file(${CMAKE_CURRENT_LIST_DIR}/page_files.cpp.in ${embedded} @ONLY)
target_sources(crewline_report PRIVATE ${embedded})
