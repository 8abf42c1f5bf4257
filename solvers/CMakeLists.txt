include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

find_package(OpenMP REQUIRED)
include(linalg/find_cholmod.cmake)
find_library(LAPACKE_LIBRARY lapacke REQUIRED)
find_library(OPENBLAS_LIBRARY openblas PATH_SUFFIXES openblas-openmp REQUIRED)

add_library(ppn_solver_dependencies INTERFACE)
target_include_directories(ppn_solver_dependencies INTERFACE include ${PROJECT_SOURCE_DIR})
target_include_directories(ppn_solver_dependencies SYSTEM INTERFACE ${CHOLMOD_INCLUDE_DIR})
target_link_libraries(ppn_solver_dependencies INTERFACE ${CHOLMOD_LIBRARY} ${LAPACKE_LIBRARY}
                      ${OPENBLAS_LIBRARY} OpenMP::OpenMP_C m)

# Compiles sources once, for both the static and the shared library.
function(ppn_objects name sources)
  add_library(${name} OBJECT ${sources})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_link_libraries(${name} PRIVATE ppn_solver_dependencies ppn_warnings)
  target_compile_options(${name} PRIVATE -fno-math-errno ${ARGN})
  target_precompile_headers(${name} PRIVATE ${common_headers})
  set(objects ${objects} $<TARGET_OBJECTS:${name}> PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE plain_sources CONFIGURE_DEPENDS *.c)
file(GLOB_RECURSE wide_sources CONFIGURE_DEPENDS *_wide.c)
list(REMOVE_ITEM plain_sources ${wide_sources})

# The exact predicates rely on every operation being rounded by itself.
ppn_objects(ppn_plain "${plain_sources}" -ffp-contract=off)

set(wide_options -ffp-contract=fast -Wno-psabi)
ppn_objects(ppn_baseline "${wide_sources}" -DSIMD_PATH=baseline ${wide_options})
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND wide_options -mavx2 -mfma)
  ppn_objects(ppn_avx2 "${wide_sources}" -DSIMD_PATH=avx2 ${wide_options})
  ppn_objects(ppn_avx512 "${wide_sources}" -DSIMD_PATH=avx512 ${wide_options} -mavx512f -mavx512dq
              -mavx512vl)
  # Reading the intrinsics takes longer than compiling most kernels.
  foreach(path avx2 avx512)
    target_precompile_headers(ppn_${path} PRIVATE <immintrin.h>)
  endforeach()
  # A sanitized build is tested where it is made, so a path that this CPU lacks need only link.
  if(PPN_SANITIZE AND EXISTS /proc/cpuinfo)
    file(READ /proc/cpuinfo cpu)
    if(NOT cpu MATCHES avx512f)
      target_compile_options(ppn_avx512 PRIVATE -O0 -fno-sanitize=all)
    endif()
  endif()
endif()

# For the program and the tests, which also reach private functions.
add_library(ppn_solvers STATIC ${objects})
target_link_libraries(ppn_solvers PUBLIC ppn_solver_dependencies)

# For users: exports ppn.h and nothing else.
add_library(ppn_shared SHARED ${objects})
target_link_libraries(ppn_shared PRIVATE ppn_solver_dependencies)
target_include_directories(ppn_shared INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(ppn_shared PROPERTIES OUTPUT_NAME ppn EXPORT_NAME ppn VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR} ${fixed_runpath})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ppn)
install(TARGETS ppn_shared EXPORT ppn)
install(FILES include/ppn.h TYPE INCLUDE)
install(EXPORT ppn NAMESPACE ppn:: FILE ppnConfig.cmake DESTINATION ${package_folder})
# Source for an earlier release compiles with a later one.
write_basic_package_version_file(ppnConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/ppnConfigVersion.cmake DESTINATION ${package_folder})

# Relative to the .pc file, so that the installed tree can be moved.
file(RELATIVE_PATH include_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(ppn.pc.in ppn.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/ppn.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
