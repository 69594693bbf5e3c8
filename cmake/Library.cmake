# For the command line and the Python module: the public headers, with the layers linked in.
add_library(crewline_public INTERFACE)
target_include_directories(crewline_public INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(crewline_public INTERFACE $<LINK_ONLY:crewline_api>)

# For other programs: one shared library, so that they need none of our dependencies' headers.
# These four layers define the public functions; the linker takes the rest as they need it.
add_library(crewline_shared SHARED
  $<TARGET_OBJECTS:crewline_api> $<TARGET_OBJECTS:crewline_generate>
  $<TARGET_OBJECTS:crewline_model> $<TARGET_OBJECTS:crewline_solve>)
add_library(crewline::crewline ALIAS crewline_shared)
target_include_directories(crewline_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(crewline_shared INTERFACE cxx_std_20)
target_link_libraries(crewline_shared PRIVATE crewline_api)
set_target_properties(crewline_shared PROPERTIES
  OUTPUT_NAME crewline EXPORT_NAME crewline
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
