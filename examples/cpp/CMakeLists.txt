cmake_minimum_required(VERSION 3.25)
project(overhaul LANGUAGES CXX)

set(CREWLINE_URL "" CACHE STRING "A git URL to build Crewline from, if it is not installed")
if(CREWLINE_URL)
  include(FetchContent)
  FetchContent_Declare(crewline GIT_REPOSITORY ${CREWLINE_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(crewline)
else()
  find_package(crewline 1.0 REQUIRED)
endif()

add_executable(overhaul overhaul.cpp)
target_link_libraries(overhaul PRIVATE crewline::crewline)
