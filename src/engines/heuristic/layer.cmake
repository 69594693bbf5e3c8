# Levelling by prices spends its time in short loops that GCC vectorises only at this level.
target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3>)
