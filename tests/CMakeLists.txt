pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# ppn_add_test(NAME LIBRARY...) builds test_NAME.c of the calling folder as one cmocka program.
function(ppn_add_test name)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  add_executable(test_${folder}_${name} test_${name}.c)
  target_link_libraries(test_${folder}_${name} PRIVATE PkgConfig::CMOCKA ${ARGN})
  add_test(NAME ${folder}.${name} COMMAND test_${folder}_${name})
endfunction()

# The system's Python is the one that has the distribution's meshio.
find_program(PPN_PYTHON python3 HINTS /usr/bin REQUIRED)

# ppn_add_python_test(NAME) runs the unittest file test_NAME.py of the calling folder.
function(ppn_add_python_test name)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  add_test(NAME ${folder}.${name} COMMAND ${PPN_PYTHON} -B -m unittest -v test_${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set(environment PPN=${PROJECT_BINARY_DIR}/ppn PPN_SANITIZE=${PPN_SANITIZE}
                  PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/support CC=${CMAKE_C_COMPILER})
  set_tests_properties(${folder}.${name} PROPERTIES ENVIRONMENT "${environment}")
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
