add_library(physics_support STATIC elements.c terms.c)
target_link_libraries(physics_support PUBLIC ppn_solvers PkgConfig::CMOCKA)

ppn_add_test(analytic physics_support)
ppn_add_test(energies physics_support)
