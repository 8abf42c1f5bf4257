# Links iconv to a target. glibc has it built in, but beside the target's other headers may lie GNU
# libiconv's iconv.h, as in a conda environment, and that one needs its own library. CMake's
# FindIconv looks only where the compiler does by itself.
function(ppn_link_iconv target)
  find_path(ICONV_INCLUDE_DIR iconv.h PATHS ${ARGN} ${CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES}
            NO_DEFAULT_PATH)
  if(NOT ICONV_INCLUDE_DIR)
    return()
  endif()
  file(STRINGS ${ICONV_INCLUDE_DIR}/iconv.h is_libiconv REGEX "define +_LIBICONV_VERSION")
  if(is_libiconv)
    find_library(ICONV_LIBRARY iconv HINTS ${ICONV_INCLUDE_DIR}/../lib ${ICONV_INCLUDE_DIR}/../lib64
                 REQUIRED)
    target_link_libraries(${target} PRIVATE ${ICONV_LIBRARY})
  endif()
endfunction()
