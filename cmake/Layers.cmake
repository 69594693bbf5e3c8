function(crewline_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                         $<$<BOOL:${CREWLINE_WERROR}>:-Werror>)
endfunction()

# Makes src/<path> a library. Its headers are reached through a folder that holds only a link to
# it, so a layer that includes one it does not list under USES fails to compile.
function(crewline_layer path)
  cmake_path(GET path FILENAME name)
  cmake_path(GET path PARENT_PATH parent)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "USES;PACKAGES")
  set(folder ${PROJECT_SOURCE_DIR}/src/${path})
  set(view ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${view}/${parent})
  file(CREATE_LINK ${folder} ${view}/${path} SYMBOLIC)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/src/system/${crewline_foreign_folder}/[^/]*$")

  set(target crewline_${name})
  add_library(${target} STATIC ${sources})
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${view}> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  list(TRANSFORM layer_USES PREPEND crewline_)
  target_link_libraries(${target} PUBLIC ${layer_USES} ${crewline_fmt} Threads::Threads
                        PRIVATE ${layer_PACKAGES})
  set_target_properties(${target} PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  crewline_warnings(${target})
  include(${folder}/layer.cmake OPTIONAL)
endfunction()
