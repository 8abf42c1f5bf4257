# Sets CHOLMOD_LIBRARY and CHOLMOD_INCLUDE_DIR. The header lays out a struct that the library fills,
# so a pair from two installations links and then crashes.

find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
get_filename_component(cholmod_folder ${CHOLMOD_LIBRARY} DIRECTORY)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATHS ${cholmod_folder}/../include PATH_SUFFIXES suitesparse
          NO_DEFAULT_PATH)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)

if(CMAKE_CROSSCOMPILING)
  return()
endif()

set(probe ${CMAKE_CURRENT_BINARY_DIR}/cholmod_versions.c)
file(WRITE ${probe} [[
#include <cholmod.h>
#include <stdio.h>
int main(void) {
    int linked[3];
    cholmod_l_version(linked);
    printf("header %d.%d library %d.%d", CHOLMOD_MAIN_VERSION, CHOLMOD_SUB_VERSION, linked[0], linked[1]);
    return 0;
}
]])
try_run(cholmod_status cholmod_links ${CMAKE_CURRENT_BINARY_DIR} ${probe}
        CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${CHOLMOD_INCLUDE_DIR}" LINK_LIBRARIES ${CHOLMOD_LIBRARY}
        RUN_OUTPUT_VARIABLE versions)
# A probe that fails proves nothing: a static CHOLMOD, say, needs more libraries than it was given.
if(cholmod_links AND versions MATCHES "header ([0-9.]+) library ([0-9.]+)")
  if(NOT CMAKE_MATCH_1 STREQUAL CMAKE_MATCH_2)
    message(FATAL_ERROR "CHOLMOD's header does not match its library:\n"
            "  ${CHOLMOD_INCLUDE_DIR}/cholmod.h is version ${CMAKE_MATCH_1}\n"
            "  ${CHOLMOD_LIBRARY} is version ${CMAKE_MATCH_2}\n"
            "Name one installation with -DCMAKE_PREFIX_PATH=PREFIX in a new build folder, or set "
            "both -DCHOLMOD_INCLUDE_DIR and -DCHOLMOD_LIBRARY.")
  endif()
endif()
