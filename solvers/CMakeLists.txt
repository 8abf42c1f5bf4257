add_library(ppn_solvers STATIC base/array.c base/error.c)
target_include_directories(ppn_solvers PUBLIC include ${PROJECT_SOURCE_DIR})
target_link_libraries(ppn_solvers PUBLIC m PRIVATE ppn_warnings)
