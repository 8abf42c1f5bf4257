# Each target is linked with mutate.c for the tests, or under PPN_FUZZ with libFuzzer (see run.sh).
option(PPN_FUZZ "Link the fuzz targets with libFuzzer" OFF)

function(ppn_add_fuzz_target name library)
  add_executable(fuzz_${name} fuzz_${name}.c target.c confine.c)
  target_link_libraries(fuzz_${name} PRIVATE ${library})
  target_link_options(fuzz_${name} PRIVATE LINKER:--wrap=bytes_read)
  if(PPN_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${name} PRIVATE mutate.c)
  endif()
endfunction()

ppn_add_fuzz_target(mesh ppn_scenes)
ppn_add_fuzz_target(scene ppn_scenes)
ppn_add_fuzz_target(experiment ppn_harness)
ppn_add_fuzz_target(solver_spec ppn_harness)
