ppn_add_python_test(programs)
ppn_add_python_test(files)
