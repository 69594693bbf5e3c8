target_compile_definitions(${target} PRIVATE CREWLINE_VERSION="${PROJECT_VERSION}")
