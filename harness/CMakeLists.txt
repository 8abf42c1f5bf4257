pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_library(ppn_harness STATIC
  cli/command.c cli/interrupt.c cli/progress.c
  io/csv.c io/file.c io/process.c io/strings.c io/table.c
  run/execute.c run/machine.c run/plugin.c run/probe.c run/record_json.c run/record_rows.c
  run/request.c run/solver_spec.c run/vtk.c
  store/local.c store/pool.c store/slurm.c store/store.c store/work.c
  check/baseline.c check/judge.c check/outcome.c
  compare/curves.c compare/profile.c compare/statistics.c compare/summary.c compare/terminal.c
  bench/boxes.c bench/cache.c bench/command.c bench/memory.c bench/passes.c bench/product.c
  bench/projection.c bench/race.c bench/rows.c bench/runs.c bench/sampler.c bench/scaling.c
  bench/subject.c
  commands/check.c commands/compare.c commands/list.c commands/mesh.c commands/run.c
  commands/worker.c
  ${CMAKE_CURRENT_BINARY_DIR}/build_info.c)
ppn_embed(ppn_harness builtin_baseline ${PROJECT_SOURCE_DIR}/results/baseline.csv)
target_compile_definitions(ppn_harness PRIVATE _GNU_SOURCE)
target_link_libraries(ppn_harness PUBLIC ppn_scenes ppn_solvers PkgConfig::JANSSON ${CMAKE_DL_LIBS}
                                  PRIVATE ppn_warnings)
add_subdirectory(study)

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
get_directory_property(folder_flags COMPILE_OPTIONS)
string(JOIN " " flags ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}} ${folder_flags})
add_custom_target(ppn_build_info
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          "-DCOMPILER=${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}" "-DFLAGS=${flags}"
          -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/build_info.c
          -P ${CMAKE_CURRENT_SOURCE_DIR}/run/build_info.cmake
  BYPRODUCTS ${CMAKE_CURRENT_BINARY_DIR}/build_info.c
  COMMENT "Hashing the solver's sources"
  VERBATIM)
add_dependencies(ppn_harness ppn_build_info)

add_executable(ppn_program main.c)
set_target_properties(ppn_program PROPERTIES OUTPUT_NAME ppn
                                             RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(ppn_program PRIVATE ppn_harness ppn_warnings)
install(TARGETS ppn_program)
