# What differs by system lies in folders named posix and windows, of which a build takes one.
if(WIN32)
  set(crewline_system_folder windows)
  set(crewline_foreign_folder posix)
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a)  # Not .dll.a, which would leave the program needing a DLL.
  add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN)
  # GCC spills AVX registers as if the stack were aligned to 32 bytes; on Windows it is to 16.
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wa,-muse-unaligned-vector-move,-mbig-obj>)
  # Each thread gets the 8 MiB of stack that it has on Linux.
  add_link_options(LINKER:--stack,0x800000)
else()
  set(crewline_system_folder posix)
  set(crewline_foreign_folder windows)
endif()
