cmake_minimum_required(VERSION 3.18)

# The header has the version.
file(STRINGS solvers/include/ppn.h version REGEX "^#define PPN_VERSION_(MAJOR|MINOR|PATCH) ")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS solvers/include/ppn.h)
list(TRANSFORM version REPLACE ".* " "")
list(JOIN version . version)

project(ppn VERSION ${version} LANGUAGES C
        DESCRIPTION "Benchmark harness for Newton solvers in physical simulation")

set(PPN_TESTS AUTO CACHE STRING "Build the tests: ON, OFF, or AUTO if cmocka and Python are there")
option(PPN_WERROR "Treat warnings in the source as errors" OFF)
option(PPN_SANITIZE "Build with ASan, UBSan and assertions" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_definitions(_XOPEN_SOURCE=700 _DEFAULT_SOURCE)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON) # a static library need not wait for those that it uses

# Reading these is a fifth of the work on a short file. .ci/run shows what ccache needs to keep that.
set(common_headers <math.h> <stdint.h> <stdio.h> <stdlib.h> <string.h>)

if(PPN_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1
                      -fno-omit-frame-pointer -UNDEBUG)
  add_link_options(-fsanitize=address,undefined)
endif()

# Linked privately by every target that is not a test.
add_library(ppn_warnings INTERFACE)
target_compile_options(ppn_warnings INTERFACE -Wall -Wextra -Wpedantic -Wconversion
                       $<$<BOOL:${PPN_WERROR}>:-Werror>)

# A conda environment's compiler has a C library of its own, which the system's libraries may not suit.
string(FIND "${CMAKE_C_COMPILER}" "$ENV{CONDA_PREFIX}/bin/" place)
if(NOT "$ENV{CONDA_PREFIX}" STREQUAL "" AND place EQUAL 0)
  list(APPEND CMAKE_PREFIX_PATH "$ENV{CONDA_PREFIX}")
endif()

# For what gets installed. CMake pads a RUNPATH that it may rewrite with ":", which makes the loader
# search the current folder.
set(fixed_runpath BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON)

find_package(PkgConfig REQUIRED)

add_subdirectory(solvers)
add_subdirectory(scenes)
add_subdirectory(harness)

if(PPN_TESTS)
  pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
  # The system's Python is the one that has the distribution's meshio.
  find_program(PPN_PYTHON python3 HINTS /usr/bin)
  set(advice "need cmocka and Python 3; './run_all.sh test' installs them")
  if(CMOCKA_FOUND AND PPN_PYTHON)
    enable_testing()
    add_subdirectory(tests)
  elseif(PPN_TESTS STREQUAL AUTO)
    message(STATUS "Leaving out the tests, which ${advice}")
  else()
    message(FATAL_ERROR "PPN_TESTS is ${PPN_TESTS}, but the tests ${advice}")
  endif()
endif()

include(GNUInstallDirs)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES CHANGELOG.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})

# `cpack` in the build folder makes the .deb.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ppn contributors")
set(CPACK_PACKAGE_DESCRIPTION "Implements Progressively Projected Newton's Method, regenerates the
paper's experiments, compares solver variants and guards iteration counts.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libopenblas0-openmp, gnuplot-nox | gnuplot, fonts-dejavu-core")
include(CPack)
