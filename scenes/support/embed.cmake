# ppn_embed(TARGET SYMBOL GLOB...) compiles the matching files into TARGET as
# `const EmbeddedFolder SYMBOL` (embedded.h). Call it in the folder that defines TARGET.
function(ppn_embed target symbol)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded/${symbol}.c)
  add_custom_command(
    OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} "-DFILES=${files}" -DSOURCE=${source}
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${files} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    COMMENT "Embedding ${symbol}"
    VERBATIM)
  target_sources(${target} PRIVATE ${source})
endfunction()

# The build runs this same file as a script to write that source.
if(CMAKE_SCRIPT_MODE_FILE)
  list(SORT FILES COMPARE FILE_BASENAME)
  set(code "#include \"scenes/support/embedded.h\"\n")
  set(count 0)
  foreach(path IN LISTS FILES)
    get_filename_component(name "${path}" NAME)
    get_filename_component(stem "${path}" NAME_WLE)
    file(READ "${path}" hex HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
    string(APPEND code "static const unsigned char file${count}[] = {${bytes}0};\n")
    string(APPEND rows
           "{\"${name}\", \"${stem}\", (const char *)file${count}, sizeof file${count} - 1},\n")
    math(EXPR count "${count} + 1")
  endforeach()
  file(WRITE "${SOURCE}" "${code}static const EmbeddedFile files[] = {\n${rows}{0}};\n"
                         "const EmbeddedFolder ${SYMBOL} = {files, ${count}};\n")
endif()
