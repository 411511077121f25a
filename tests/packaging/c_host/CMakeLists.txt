# A host's own project, which has no C++ in it.
cmake_minimum_required(VERSION 3.21)
project(host LANGUAGES C)
find_package(longhand REQUIRED)
add_executable(host host.c)
target_compile_options(host PRIVATE -std=c99 -pedantic-errors -Wall -Wextra -Werror)
target_link_libraries(host PRIVATE longhand::c)

add_executable(compiling_host compiling_host.c)
target_link_libraries(compiling_host PRIVATE longhand::jit longhand::c)
