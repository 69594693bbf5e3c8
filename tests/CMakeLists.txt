find_package(GTest REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC crewline_api crewline_cbc GTest::gtest)

# One program for each folder that holds *_test.cpp files.
file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM tests REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
if(NOT CREWLINE_APP)
  list(REMOVE_ITEM folders app)
endif()
foreach(folder ${folders})
  cmake_path(GET folder FILENAME name)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name}_test ${sources})
  target_link_libraries(${name}_test PRIVATE test_support GTest::gtest_main
                        nlohmann_json::nlohmann_json)
  # The work happens in the libraries, so optimising a test only slows its build.
  target_compile_options(${name}_test PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name}_test WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()
if(CREWLINE_APP)
  target_link_libraries(app_test PRIVATE crewline_app_system)
endif()

if(WIN32)
  # GoogleTest captures output in a file with a narrow name, so needs the program's UTF-8 manifest.
  # The other tests go without, as the program does on older versions of Windows.
  target_sources(lp_test PRIVATE ${PROJECT_BINARY_DIR}/app/crewline.rc)
  return()
endif()

# Other builds link these. Compiling them here keeps them current, and shows them to clang-tidy.
file(GLOB sources CONFIGURE_DEPENDS fuzz/*.cpp)
add_library(fuzzer_objects OBJECT ${sources})
target_link_libraries(fuzzer_objects PRIVATE crewline_formats PkgConfig::libzip)
add_library(example_objects OBJECT ${PROJECT_SOURCE_DIR}/examples/cpp/overhaul.cpp)
target_link_libraries(example_objects PRIVATE crewline_public)
