# A solver is of no use unoptimised, so a build that chooses no type still gets these.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  add_compile_options(-O2 -DNDEBUG)
endif()

# Each folder compiles as one unit, which builds faster and lets the compiler inline across files.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(CMAKE_UNITY_BUILD)
  # Position-independent code would otherwise forbid that inlining.
  add_compile_options(-fno-semantic-interposition)
endif()
