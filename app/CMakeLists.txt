find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(crewline_app ${sources})
target_link_libraries(crewline_app PRIVATE crewline_public CLI11::CLI11 ${crewline_fmt})
set_target_properties(crewline_app PROPERTIES
  OUTPUT_NAME crewline RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
crewline_warnings(crewline_app)

# CLI11 takes long to compile and runs for microseconds, so it stays apart and is barely optimised.
set_source_files_properties(arguments.cpp PROPERTIES
  COMPILE_OPTIONS -Og SKIP_UNITY_BUILD_INCLUSION ON)

if(CREWLINE_QUICK_START AND LINUX)
  set_target_properties(crewline_app PROPERTIES CREWLINE_ARCHIVES ON)
  target_link_options(crewline_app PRIVATE LINKER:--as-needed)
  if(CMAKE_UNITY_BUILD)  # Otherwise the shared fmt needs the shared C++ library anyway.
    target_link_options(crewline_app PRIVATE -static-libstdc++ -static-libgcc)
  endif()
endif()

# A unit of its own, so that the macros of windows.h reach nothing else.
file(GLOB sources CONFIGURE_DEPENDS ${crewline_system_folder}/*.cpp)
add_library(crewline_app_system STATIC ${sources})
target_include_directories(crewline_app_system PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(crewline_app_system PRIVATE Threads::Threads)
crewline_warnings(crewline_app_system)
target_link_libraries(crewline_app PRIVATE crewline_app_system)

if(WIN32)
  enable_language(RC)
  configure_file(windows/crewline.rc.in crewline.rc @ONLY)
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/crewline.rc PROPERTIES
    OBJECT_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/windows/crewline.manifest)
  target_sources(crewline_app PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/crewline.rc)
  target_include_directories(crewline_app SYSTEM PRIVATE ${CREWLINE_WINDOWS_PREFIX}/include)
  target_link_libraries(crewline_app PRIVATE ws2_32)
endif()
