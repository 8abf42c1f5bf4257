file(GLOB support CONFIGURE_DEPENDS *.c)
file(GLOB programs CONFIGURE_DEPENDS test_*.c)
list(REMOVE_ITEM support ${programs})
add_library(newton_test_support STATIC ${support})
target_link_libraries(newton_test_support PUBLIC ppn_solvers PkgConfig::CMOCKA)

foreach(program ${programs})
  string(REGEX REPLACE ".*/test_(.*)\\.c$" "\\1" name ${program})
  ppn_add_test(${name} newton_test_support)
  # Some tests ask for more threads than a small machine has cores, where spinning is slow.
  set_tests_properties(newton.${name} PROPERTIES ENVIRONMENT
                       "OMP_WAIT_POLICY=passive;OMP_NUM_THREADS=1")
endforeach()
