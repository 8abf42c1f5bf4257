add_library(physics_support STATIC all_pairs.c elements.c stage.c terms.c)
target_link_libraries(physics_support PUBLIC ppn_solvers PkgConfig::CMOCKA)

ppn_add_test(analytic physics_support)
ppn_add_test(energies physics_support)
ppn_add_test(touches physics_support)
ppn_add_test(broad_phase physics_support)
ppn_add_test(geometry physics_support)
ppn_add_test(ccd physics_support)
ppn_add_test(collisions physics_support)
ppn_add_test(motion physics_support)
# Two threads that spin for each other crawl when other tests hold the cores.
set_tests_properties(physics.collisions PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
