add_executable(crewline_fuzz reader_fuzzer.cpp mutator.cpp packing.cpp)
target_link_libraries(crewline_fuzz PRIVATE crewline_formats PkgConfig::libzip)
target_link_options(crewline_fuzz PRIVATE -fsanitize=fuzzer)
set_target_properties(crewline_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
crewline_warnings(crewline_fuzz)

# Tracing comparisons takes half of the time, and scripts/fuzz supplies the words that it would find.
foreach(layer model formats)
  target_compile_options(crewline_${layer} PRIVATE -fno-sanitize-coverage=trace-cmp)
endforeach()
