# Clp and Cbc as one archive. Their own build would compile the drivers, most cut generators and
# many heuristics that src/lp never reaches, and would look for Fortran and LAPACK.
cmake_minimum_required(VERSION 3.25)
project(coin LANGUAGES CXX)

add_library(coin STATIC)
target_compile_definitions(coin PRIVATE
  COIN_HAS_CGL COIN_HAS_CLP COIN_HAS_COINUTILS COIN_HAS_OSI
  HAVE_CFLOAT HAVE_CMATH COIN_C_FINITE=std::isfinite COIN_C_ISNAN=std::isnan)
set_target_properties(coin PROPERTIES CXX_STANDARD 14)

# Compiles the files of a folder under SOURCES, but for those whose names start as listed.
function(coin_folder path)
  set(folder ${SOURCES}/${path})
  file(GLOB sources ${folder}/*.cpp)
  foreach(unused "[A-Za-z0-9]*Test" ${ARGN})
    list(FILTER sources EXCLUDE REGEX "/${unused}[^/]*$")
  endforeach()
  target_sources(coin PRIVATE ${sources})
  target_include_directories(coin PRIVATE ${folder})
  file(GLOB headers ${folder}/*.h ${folder}/*.hpp)
  install(FILES ${headers} DESTINATION include/coin)
endfunction()

coin_folder(coinutils/CoinUtils/src CoinParam CoinSnapshot)
coin_folder(coinor-osi/Osi/src/Osi)
coin_folder(clp/Clp/src Abc CoinAbc CbcOrClp Clp_ ClpMain ClpSolver ClpGub ClpDynamicExample My
            "ClpCholesky[MPTUW]")
coin_folder(clp/Clp/src/OsiClp)
coin_folder(coinor-cgl/Cgl/src CglParam)
foreach(generator Clique DuplicateRow FlowCover Gomory KnapsackCover MixedIntegerRounding2
                  PreProcess Probing Twomir)
  coin_folder(coinor-cgl/Cgl/src/Cgl${generator})
endforeach()
coin_folder(coinor-cbc/Cbc/src Cbc_ CbcBranchBase CbcCbcParam "CbcGen[BCMOPS]" CbcGeneric
            CbcLinked CbcMipStart CbcParam CbcSolver CbcSymmetry CoinSolve
            "CbcHeuristic(DINS|DW|Dive[A-Z]|Greedy|Pivot|RENS|Rand|VND)")

# Some files include the headers of generators that they do not use.
file(GLOB generators ${SOURCES}/coinor-cgl/Cgl/src/Cgl*/)
list(FILTER generators EXCLUDE REGEX "\\.[a-z]+$")
target_include_directories(coin PRIVATE ${generators})

install(TARGETS coin)
file(CONFIGURE OUTPUT cbc.pc CONTENT [[
Name: Cbc
Description: The parts of Clp and Cbc that Crewline uses
Version: 2.10
Cflags: -I@CMAKE_INSTALL_PREFIX@/include -I@CMAKE_INSTALL_PREFIX@/include/coin
Libs: -L@CMAKE_INSTALL_PREFIX@/lib -lcoin
]] @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/cbc.pc DESTINATION lib/pkgconfig)
