# Every test_NAME.c is a cmocka program, and every test_NAME.py a unittest file. CTest names each
# after its path: solvers/linear/test_linear.c is solvers.linear.linear.

# test_common_LAYER is what a layer's tests link: the layer itself, and the helpers in common/.
foreach(layer solvers scenes)
  file(GLOB helpers CONFIGURE_DEPENDS ${layer}/common/*.c)
  add_library(test_common_${layer} STATIC ${helpers})
  target_link_libraries(test_common_${layer} PUBLIC ppn_${layer} PkgConfig::CMOCKA)
endforeach()
add_library(test_common_harness INTERFACE)
target_link_libraries(test_common_harness INTERFACE ppn_harness PkgConfig::CMOCKA)

file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c test_*.py)
foreach(path ${tests})
  get_filename_component(folder ${path} DIRECTORY)
  get_filename_component(module ${path} NAME_WE)
  string(REGEX REPLACE "^test_" "${folder}/" name ${module})
  string(REPLACE / . name ${name})
  # Tests run side by side, where threads that spin for each other crawl.
  set(environment OMP_WAIT_POLICY=passive)
  if(path MATCHES "^([a-z]+)/.*\\.c$")
    add_executable(${name} ${path})
    target_link_libraries(${name} PRIVATE test_common_${CMAKE_MATCH_1})
    add_test(NAME ${name} COMMAND ${name})
    list(APPEND environment OMP_NUM_THREADS=1)
  else()
    add_test(NAME ${name} COMMAND ${PPN_PYTHON} -B -m unittest -v ${module}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    list(APPEND environment PPN=${PROJECT_BINARY_DIR}/ppn PPN_SANITIZE=${PPN_SANITIZE}
         PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/common CC=${CMAKE_C_COMPILER})
  endif()
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
endforeach()

add_subdirectory(fuzz)
add_subdirectory(harness)

# Only so that the linters find its headers. docs.petsc builds it as a user would.
pkg_check_modules(PETSC QUIET IMPORTED_TARGET petsc mpi)
if(PETSC_FOUND)
  add_library(example_petsc OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/docs/examples/petsc.c)
  target_include_directories(example_petsc PRIVATE ${PROJECT_SOURCE_DIR}/solvers/include)
  target_link_libraries(example_petsc PRIVATE PkgConfig::PETSC)
endif()

# The longest start first.
set_tests_properties(harness.check.gate scenes.builtin.builtin PROPERTIES COST 100)
set_tests_properties(harness.paired.paired harness.run.checkpoints harness.study.reproduce
                     project.install scenes.random_scenes solvers.sim.awkward_setups
                     solvers.sim.right_by_default solvers.sim.right_or_warned solvers.sim.threads
                     PROPERTIES COST 30)
set_tests_properties(solvers.sim.reference PROPERTIES COST 50 SKIP_REGULAR_EXPRESSION "OK \\(skipped")

target_compile_definitions(scenes.loader.loader PRIVATE MANUAL="${PROJECT_SOURCE_DIR}/docs/scenes.md")
target_link_options(scenes.loader.allocation PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)
foreach(function openblas_get_parallel openblas_get_num_threads openblas_set_num_threads
                 cholmod_l_version cholmod_l_super_numeric LAPACKE_dsyev_work)
  target_link_options(solvers.linalg.libraries PRIVATE LINKER:--wrap=${function})
endforeach()
set_property(TEST harness.machine.machine APPEND PROPERTY ENVIRONMENT OMP_THREAD_LIMIT=3)

# Few machines have a locale with a decimal comma installed, so make one.
find_program(PPN_LOCALEDEF localedef)
if(PPN_LOCALEDEF AND EXISTS /usr/share/i18n/locales/de_DE)
  add_test(NAME scenes.support.make_locale
           COMMAND ${PPN_LOCALEDEF} -i de_DE -f ISO-8859-1 ${CMAKE_CURRENT_BINARY_DIR}/de_DE)
  set_tests_properties(scenes.support.make_locale PROPERTIES FIXTURES_SETUP comma_locale)
  set_tests_properties(scenes.support.text PROPERTIES FIXTURES_REQUIRED comma_locale)
  set_property(TEST scenes.support.text APPEND PROPERTY ENVIRONMENT LOCPATH=${CMAKE_CURRENT_BINARY_DIR})
endif()
