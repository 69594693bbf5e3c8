find_package(CLI11 REQUIRED)

# A unit of its own, so that the macros of windows.h reach nothing else.
file(GLOB sources CONFIGURE_DEPENDS ${crewline_system_folder}/*.cpp)
add_library(crewline_app_system STATIC ${sources})
target_include_directories(crewline_app_system PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(crewline_app_system PRIVATE Threads::Threads)
crewline_warnings(crewline_app_system)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(crewline_commands OBJECT ${sources})
target_link_libraries(crewline_commands PUBLIC crewline_public crewline_app_system ${crewline_fmt}
                      PRIVATE CLI11::CLI11)
crewline_warnings(crewline_commands)
# CLI11 takes long to compile and runs for microseconds, so it stays apart and is barely optimised.
set_source_files_properties(arguments.cpp PROPERTIES
  COMPILE_OPTIONS -Og SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(page)

function(crewline_program target name)
  add_executable(${target})
  target_link_libraries(${target} PRIVATE crewline_commands)
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  crewline_warnings(${target})
endfunction()

crewline_program(crewline_app crewline)
if(CREWLINE_QUICK_START AND LINUX)
  set_target_properties(crewline_app PROPERTIES CREWLINE_ARCHIVES ON)
  target_link_options(crewline_app PRIVATE LINKER:--as-needed)
  if(CMAKE_UNITY_BUILD)  # Otherwise the shared fmt needs the shared C++ library anyway.
    target_link_options(crewline_app PRIVATE -static-libstdc++ -static-libgcc)
  endif()
  target_sources(crewline_app PRIVATE posix/handover/app_command.cpp)
  crewline_program(crewline_with_page crewline-app)
  target_link_libraries(crewline_with_page PRIVATE crewline_page)
  add_dependencies(crewline_app crewline_with_page)
else()
  target_link_libraries(crewline_app PRIVATE crewline_page)
endif()

if(WIN32)
  enable_language(RC)
  configure_file(windows/crewline.rc.in crewline.rc @ONLY)
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/crewline.rc PROPERTIES
    OBJECT_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/windows/crewline.manifest)
  target_sources(crewline_app PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/crewline.rc)
  target_include_directories(crewline_app SYSTEM PRIVATE ${CREWLINE_WINDOWS_PREFIX}/include)
endif()

if(SKBUILD)
  install(TARGETS crewline_app DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
