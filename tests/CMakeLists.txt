# Test programs stay out of the default build. `./dev test` builds them, and so does a plain `ctest`, as its first step.
add_custom_target(test_programs)
add_custom_target(benchmark_programs)
add_test(NAME build_test_programs COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target test_programs)
set_tests_properties(build_test_programs PROPERTIES FIXTURES_SETUP programs RUN_SERIAL ON)

# What clang-tidy needs before it can read the sources.
add_custom_target(generated_sources DEPENDS longhand_parser_header longhand_unicode_tables)

add_test(NAME includes COMMAND ${CMAKE_COMMAND} -D ROOT=${PROJECT_SOURCE_DIR} -P
                               ${CMAKE_CURRENT_SOURCE_DIR}/tools/check_includes.cmake)

# One GoogleTest program from the C++ files in a folder.
function(add_unit_tests folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    if(NOT sources)
        return()
    endif()
    if(NOT GTest_FOUND)
        add_test(NAME unit/${folder} COMMAND sh -c "echo 'GoogleTest is missing; ./dev test installs it'; exit 1")
        return()
    endif()
    add_executable(${folder}_tests EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(${folder}_tests PRIVATE GTest::gtest_main ${ARGN})
    target_compile_options(${folder}_tests PRIVATE -O1)
    add_dependencies(test_programs ${folder}_tests)
    add_test(NAME unit/${folder} COMMAND ${folder}_tests --gtest_brief=1)
    set_tests_properties(unit/${folder} PROPERTIES FIXTURES_REQUIRED programs TIMEOUT 600)
endfunction()

find_package(GTest QUIET)
add_unit_tests(grammar longhand_runtime)
add_unit_tests(bignum longhand_bignum gmp)
add_unit_tests(objects longhand_objects gmp)
add_unit_tests(runtime longhand_runtime)

add_executable(dump_tree EXCLUDE_FROM_ALL tools/dump_tree.cpp)
target_link_libraries(dump_tree PRIVATE longhand_runtime)

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks/CMakeLists.txt)
    add_subdirectory(benchmarks)
endif()

function(add_script_test name script)
    add_test(NAME ${name}
             COMMAND ${CMAKE_COMMAND} -D LONGHAND=$<TARGET_FILE:longhand> -D SCRIPT=${script}
                     -D EXPECTED=${CMAKE_CURRENT_SOURCE_DIR}/${name}.out -D ACTUAL=${CMAKE_CURRENT_BINARY_DIR}/${name}.out
                     -P ${CMAKE_CURRENT_SOURCE_DIR}/tools/run_script.cmake)
    set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endfunction()

# A script is a test if its expected output lies beside it. The others are modules that tests import.
file(GLOB_RECURSE outputs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} scripts/*.out)
foreach(output IN LISTS outputs)
    string(REGEX REPLACE "\\.out$" "" name ${output})
    add_script_test(${name} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
endforeach()

file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/scripts/*.py)
foreach(example IN LISTS examples)
    cmake_path(GET example STEM name)
    add_script_test(examples/${name} ${example})
endforeach()
