ppn_add_test(surfaces ppn_harness)
foreach(name claims figures files reproduce docs)
  ppn_add_python_test(${name})
endforeach()
