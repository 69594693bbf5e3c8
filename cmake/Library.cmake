# For the command line and the Python module: the public headers, with the layers linked in.
add_library(crewline_public INTERFACE)
target_include_directories(crewline_public INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(crewline_public INTERFACE $<LINK_ONLY:crewline_api>)

if(WIN32)
  return()  # Windows gets only the program.
endif()

# For other programs: one shared library, so that they need none of our dependencies' headers.
# These four layers define the public functions; the linker takes the rest as they need it.
add_library(crewline_shared SHARED
  $<TARGET_OBJECTS:crewline_api> $<TARGET_OBJECTS:crewline_generate>
  $<TARGET_OBJECTS:crewline_model> $<TARGET_OBJECTS:crewline_solve>)
add_library(crewline::crewline ALIAS crewline_shared)
target_include_directories(crewline_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(crewline_shared INTERFACE cxx_std_20)
target_link_libraries(crewline_shared PRIVATE crewline_api)
# A minor version may add fields to the public structs, so it is part of the file's name.
set_target_properties(crewline_shared PROPERTIES
  OUTPUT_NAME crewline EXPORT_NAME crewline
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# It exports only the exceptions and the functions that the public headers declare. Otherwise
# programs could come to rely on the rest, and their copy of fmt could take the place of ours.
function(crewline_export_public_names target)
  file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/crewline/*.hpp)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
  set(symbols "_ZT?N8crewline*ErrorE;\n")
  foreach(header ${headers})
    file(READ ${header} text)
    string(REGEX MATCHALL "\n[A-Za-z][^\n(=;]* [a-zA-Z]+\\(" declarations "${text}")
    foreach(declaration ${declarations})
      string(REGEX REPLACE ".* ([a-zA-Z]+)\\($" "\\1" name "${declaration}")
      string(LENGTH ${name} length)
      string(APPEND symbols "_ZN8crewline${length}${name}*;\n")
    endforeach()
  endforeach()
  set(script ${PROJECT_BINARY_DIR}/generated/exports.map)
  file(CONFIGURE OUTPUT ${script} CONTENT "{\nglobal:\n@symbols@local: *;\n};\n" @ONLY)
  target_link_options(${target} PRIVATE LINKER:--version-script=${script})
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${script})
endfunction()

if(LINUX)
  crewline_export_public_names(crewline_shared)
endif()
