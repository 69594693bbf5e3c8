namespace crewline {}
