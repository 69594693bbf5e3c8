find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir COMMAND_ERROR_IS_FATAL ANY
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

set(CMAKE_UNITY_BUILD OFF)  # nanobind's own sources are not written for it.
nanobind_add_module(crewline_python NB_SUPPRESS_WARNINGS bindings.cpp)
target_link_libraries(crewline_python PRIVATE crewline_public)
crewline_warnings(crewline_python)

# Links to the Python files complete the package in the build folder, where the tests import it.
set(package ${CMAKE_CURRENT_BINARY_DIR}/crewline)
set_target_properties(crewline_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS crewline/*.py)
foreach(module ${modules})
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS crewline_python DESTINATION crewline)
endif()
