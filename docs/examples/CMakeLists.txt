# Builds both examples against an installed ppn:
#   cmake -S docs/examples -B examples -DCMAKE_PREFIX_PATH=PREFIX && cmake --build examples
cmake_minimum_required(VERSION 3.18)
project(ppn_examples LANGUAGES C)
find_package(ppn REQUIRED)

add_executable(energy energy.c)
target_link_libraries(energy PRIVATE ppn::ppn m)

# A plugin needs only the header.
add_library(decades MODULE plugin.c)
target_include_directories(decades PRIVATE $<TARGET_PROPERTY:ppn::ppn,INTERFACE_INCLUDE_DIRECTORIES>)
set_target_properties(decades PROPERTIES PREFIX "")
