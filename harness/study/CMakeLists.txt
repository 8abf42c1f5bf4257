pkg_check_modules(STUDY_LIBRARIES REQUIRED IMPORTED_TARGET libpng nettle)

add_library(ppn_study_files STATIC)
target_include_directories(ppn_study_files PRIVATE ${PROJECT_SOURCE_DIR}
                                                   ${PROJECT_SOURCE_DIR}/solvers/include)
ppn_embed(ppn_study_files builtin_experiments experiments/*.yaml)
ppn_embed(ppn_study_files plot_scripts ${PROJECT_SOURCE_DIR}/plots/*.gp)
ppn_embed(ppn_study_files published_tables ${PROJECT_SOURCE_DIR}/results/published/*.csv)
ppn_embed(ppn_study_files report_assets report.css)

target_link_libraries(ppn_harness PRIVATE ppn_study_files PkgConfig::STUDY_LIBRARIES)
