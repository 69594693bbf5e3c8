# The proofs are a unit of their own, so that they take nothing of the solver's budget for inlining.
set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP solver)
list(FILTER sources INCLUDE REGEX "/clause_learning/proof/[^/]*$")
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP proof)
# GCC's usual budget for inlining runs out long before the solver's inner loops.
target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=200>)
