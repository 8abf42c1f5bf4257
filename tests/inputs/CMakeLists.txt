ppn_add_test(text ppn_scenes)
ppn_add_test(document ppn_scenes)

ppn_add_test(allocation ppn_scenes)
target_link_options(test_inputs_allocation PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)

# Few machines have a locale with a decimal comma installed, so make one.
find_program(PPN_LOCALEDEF localedef)
if(PPN_LOCALEDEF AND EXISTS /usr/share/i18n/locales/de_DE)
  add_test(NAME inputs.make_locale
           COMMAND ${PPN_LOCALEDEF} -i de_DE -f ISO-8859-1 ${CMAKE_CURRENT_BINARY_DIR}/de_DE)
  set_tests_properties(inputs.make_locale PROPERTIES FIXTURES_SETUP comma_locale)
  set_tests_properties(inputs.text PROPERTIES FIXTURES_REQUIRED comma_locale
                                              ENVIRONMENT LOCPATH=${CMAKE_CURRENT_BINARY_DIR})
endif()

ppn_add_python_test(mesh_writers)
ppn_add_python_test(mesh_faults)
ppn_add_python_test(scene_files)
ppn_add_python_test(simulations)
