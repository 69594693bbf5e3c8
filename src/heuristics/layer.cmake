# Levelling by prices spends its time in short loops that GCC vectorises only at this level.
target_compile_options(crewline_heuristics PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3>)
