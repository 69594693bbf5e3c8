cmake_minimum_required(VERSION 3.25)
project(crewline VERSION 1.0.0 DESCRIPTION "A project scheduler with proven bounds" LANGUAGES CXX)

option(CREWLINE_TESTS "Build the tests" OFF)
option(CREWLINE_APP "Build the command line" ${PROJECT_IS_TOP_LEVEL})
option(CREWLINE_WERROR "Treat compiler warnings in the source as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

crewline_layer(model)
crewline_layer(formats USES model
  PACKAGES nlohmann_json::nlohmann_json pugixml::pugixml ZLIB::ZLIB PkgConfig::uchardet
           PkgConfig::libzip PkgConfig::xlsxwriter)
crewline_layer(report USES model PACKAGES nlohmann_json::nlohmann_json)
crewline_layer(instance USES model)
crewline_layer(heuristics USES instance)
crewline_layer(learning USES instance)
crewline_layer(pricing USES heuristics PACKAGES PkgConfig::cbc)
crewline_layer(delaying USES heuristics)
crewline_layer(generate USES heuristics)
crewline_layer(solve USES learning pricing delaying)
crewline_layer(api USES formats report solve generate)

add_library(crewline INTERFACE)
add_library(crewline::crewline ALIAS crewline)
target_include_directories(crewline INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(crewline INTERFACE cxx_std_20)
target_link_libraries(crewline INTERFACE $<LINK_ONLY:crewline_api>)

if(CREWLINE_APP)
  add_subdirectory(app)
endif()
if(CREWLINE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
