# Run at every build. Writes OUTPUT, the definition of build_info.h, when its content changes.

# Hashes names and contents, so that the digest is the same in every checkout and on every machine.
function(digest_of result seed left_out)
  list(TRANSFORM ARGN PREPEND "${SOURCE}/")
  file(GLOB_RECURSE files RELATIVE "${SOURCE}" ${ARGN})
  list(FILTER files EXCLUDE REGEX "${left_out}")
  list(SORT files)
  foreach(name IN LISTS files)
    file(SHA256 "${SOURCE}/${name}" digest)
    string(APPEND seed "${name} ${digest}\n")
  endforeach()
  string(SHA256 digest "${seed}")
  set(${result} ${digest} PARENT_SCOPE)
endfunction()

# A changed probe repeats only the runs that use one.
digest_of(solver_digest "${COMPILER} ${FLAGS}" ^harness/run/probes/
          solvers/*.[ch] solvers/CMakeLists.txt scenes/*.[ch] harness/machine/*.[ch] harness/spec/*.[ch]
          harness/run/*.[ch] harness/paired/*.[ch] harness/io/vtk.c)
digest_of(probe_digest "" "^$" harness/run/probes/*)

set(commit unknown)
if(EXISTS "${SOURCE}/.git")
  execute_process(COMMAND git --no-optional-locks describe --always --dirty --abbrev=12 --exclude=*
                  WORKING_DIRECTORY "${SOURCE}" RESULT_VARIABLE failed OUTPUT_VARIABLE described
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT failed)
    set(commit ${described})
  endif()
endif()

string(REGEX REPLACE "([\"\\\\])" "\\\\\\1" FLAGS "${FLAGS}")
file(CONFIGURE OUTPUT "${OUTPUT}" @ONLY CONTENT [[
#include "harness/machine/build_info.h"
const BuildInfo build_info = {"@VERSION@", "@commit@", "@COMPILER@", "@FLAGS@", "@solver_digest@",
                              "@probe_digest@"};
]])
