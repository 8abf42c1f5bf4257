pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# ppn_add_test(NAME LIBRARY...) builds test_NAME.c of the calling folder as one cmocka program.
function(ppn_add_test name)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  add_executable(test_${folder}_${name} test_${name}.c)
  target_link_libraries(test_${folder}_${name} PRIVATE PkgConfig::CMOCKA ${ARGN})
  add_test(NAME ${folder}.${name} COMMAND test_${folder}_${name})
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
