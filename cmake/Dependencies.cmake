find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
foreach(module cbc uchardet libzip xlsxwriter)
  pkg_check_modules(${module} REQUIRED QUIET IMPORTED_TARGET ${module})
endforeach()

# With few units, compiling fmt into each costs little and leaves one library less to load.
if(CMAKE_UNITY_BUILD)
  set(crewline_fmt fmt::fmt-header-only)
else()
  set(crewline_fmt fmt::fmt)
endif()

# Loading shared libraries takes longer than solving a small project. crewline_<name> stands for
# `shared`. A program with the property CREWLINE_ARCHIVES tries the listed archives before it, if
# all are installed, and so is left with no need of it.
function(crewline_package name shared)
  set(archives "")
  foreach(library ${ARGN})
    find_library(CREWLINE_ARCHIVE_${library} lib${library}.a
                 HINTS ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES})
    mark_as_advanced(CREWLINE_ARCHIVE_${library})
    list(APPEND archives ${CREWLINE_ARCHIVE_${library}})
  endforeach()
  if(archives MATCHES NOTFOUND)
    set(archives "")
  endif()
  list(TRANSFORM archives REPLACE ".+" "$<$<BOOL:$<TARGET_PROPERTY:CREWLINE_ARCHIVES>>:\\0>")
  add_library(crewline_${name} INTERFACE)
  target_link_libraries(crewline_${name} INTERFACE ${archives} ${shared})
endfunction()

crewline_package(cbc PkgConfig::cbc CbcSolver Cbc Cgl OsiClp ClpSolver Clp Osi CoinUtils bz2)
crewline_package(pugixml pugixml::pugixml pugixml)
crewline_package(uchardet PkgConfig::uchardet uchardet)
