# Test programs stay out of the default build. `./dev test` builds them, and so does a plain `ctest`, as its first step.
add_custom_target(test_programs)
add_custom_target(benchmark_programs)
add_test(NAME build_test_programs COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target test_programs)
set_tests_properties(build_test_programs PROPERTIES FIXTURES_SETUP programs RUN_SERIAL ON)

# What clang-tidy needs before it can read the sources.
add_custom_target(generated_sources DEPENDS longhand_parser_header longhand_unicode_tables)

add_test(NAME includes COMMAND ${CMAKE_COMMAND} -D ROOT=${PROJECT_SOURCE_DIR} -P
                               ${CMAKE_CURRENT_SOURCE_DIR}/tools/check_includes.cmake)

# Sets the variable to something that starts a program that is built here: the file itself, or a script that emulates it.
function(find_launcher variable target)
    set(${variable} $<TARGET_FILE:${target}> PARENT_SCOPE)
    if(CMAKE_CROSSCOMPILING)
        list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
        set(launcher ${CMAKE_CURRENT_BINARY_DIR}/launchers/${target})
        # Under qemu, sys.executable is then the script too, and so can be run.
        file(GENERATE OUTPUT ${launcher} CONTENT "#!/bin/sh\nQEMU_ARGV0=$0 exec '${emulator}' '$<TARGET_FILE:${target}>' \"$@\"\n"
             FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
        set(${variable} ${launcher} PARENT_SCOPE)
    endif()
endfunction()

# One GoogleTest program from the C++ files in a folder.
function(add_unit_tests folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
        list(FILTER sources EXCLUDE REGEX "/linux_[a-z_]*\\.cpp$")
    endif()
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
if(NOT EMSCRIPTEN)
    add_unit_tests(grammar longhand_runtime)
    add_unit_tests(platform longhand_platform)
    add_unit_tests(bignum longhand_bignum gmpxx gmp)
    add_unit_tests(objects longhand_objects gmp)
    add_unit_tests(runtime longhand_runtime longhand_jit longhand_tier_option)
endif()
if(TARGET longhand_full)
    add_unit_tests(sandbox longhand::full)
endif()

add_executable(dump_tree EXCLUDE_FROM_ALL tools/dump_tree.cpp)
target_link_libraries(dump_tree PRIVATE longhand_runtime)

add_executable(checked_run EXCLUDE_FROM_ALL tools/checked_run.cpp)
target_link_libraries(checked_run PRIVATE longhand_jit)
if(TARGET longhand_full)
    target_link_libraries(checked_run PRIVATE longhand_full)
    target_compile_definitions(checked_run PRIVATE LONGHAND_FULL_LIBRARY)
endif()
add_dependencies(test_programs checked_run longhand-core)
if(EMSCRIPTEN)
    target_link_options(checked_run PRIVATE $<TARGET_PROPERTY:longhand-core,LINK_OPTIONS>)
endif()
find_launcher(run_longhand longhand)
find_launcher(run_core longhand-core)
find_launcher(run_checked checked_run)

# With free lists, only requests for whole blocks can fail, so the sanitized build is where this bites.
file(GLOB failing_scripts CONFIGURE_DEPENDS allocation/*.py)
foreach(script IN LISTS failing_scripts)
    cmake_path(GET script STEM name)
    add_test(NAME allocation/${name} COMMAND checked_run --fail-allocations 1 ${script})
    set_tests_properties(allocation/${name} PROPERTIES FIXTURES_REQUIRED programs TIMEOUT 900)
endforeach()

# A script in a folder called `full` needs that library. Any other must print the same with both.
function(add_script_test name script)
    set(libraries core)
    if(TARGET longhand_full AND NOT name STREQUAL scripts/library/differences)
        list(APPEND libraries full)
    endif()
    if(name MATCHES "/full/")
        list(REMOVE_ITEM libraries core)
    endif()
    if(NOT libraries)
        return()
    endif()
    list(JOIN libraries "," libraries)
    add_test(NAME ${name}
             COMMAND ${CMAKE_COMMAND} -D LONGHAND=${run_longhand} -D CORE=${run_core} -D HAS_TIER=${longhand_has_tier}
                     -D LIBRARIES=${libraries} -D CHECKED_RUN=${run_checked} -D SYSTEM=${CMAKE_SYSTEM_NAME}
                     -D SANITIZED=${LONGHAND_SANITIZE} -D SCRIPT=${script}
                     -D EXPECTED=${CMAKE_CURRENT_SOURCE_DIR}/${name}.out -D ACTUAL=${CMAKE_CURRENT_BINARY_DIR}/${name}.out
                     -P ${CMAKE_CURRENT_SOURCE_DIR}/tools/run_script.cmake)
    set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED programs TIMEOUT 900)
endfunction()

# A script is a test if its expected output lies beside it. The others are modules that tests import.
file(GLOB_RECURSE outputs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} scripts/*.out)
if(WIN32)
    # It shows the paths, links and line ends of POSIX. command/test_windows.py has those of Windows.
    list(REMOVE_ITEM outputs scripts/library/test_files.out)
endif()
foreach(output IN LISTS outputs)
    string(REGEX REPLACE "\\.out$" "" name ${output})
    add_script_test(${name} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
endforeach()

file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/scripts/*.py)
foreach(example IN LISTS examples)
    cmake_path(GET example STEM name)
    add_script_test(examples/${name} ${example})
endforeach()

file(GLOB hosts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/embedding/*.cpp)
foreach(host IN LISTS hosts)
    cmake_path(GET host STEM name)
    set(library longhand::longhand)
    if(name MATCHES "^full_")
        set(library longhand::full)
    endif()
    if(NOT TARGET ${library} OR EMSCRIPTEN)
        continue()
    endif()
    if(name STREQUAL big_integers)
        list(APPEND library gmpxx gmp)
    endif()
    add_executable(${name} EXCLUDE_FROM_ALL ${host})
    target_link_libraries(${name} PRIVATE ${library})
    target_compile_options(${name} PRIVATE -O0)
    add_dependencies(test_programs ${name})
    find_launcher(run_host ${name})
    add_test(NAME examples/${name} COMMAND sh -c "\"$0\" > ${name}.out && diff -u --strip-trailing-cr \"$1\" ${name}.out"
                                           ${run_host} ${CMAKE_CURRENT_SOURCE_DIR}/examples/${name}.out)
    set_tests_properties(examples/${name} PROPERTIES FIXTURES_REQUIRED programs TIMEOUT 300)
endforeach()

find_package(Python3 REQUIRED COMPONENTS Interpreter)
# These are large, and what they test is not speed.
set_source_files_properties(runtime/binding_test.cpp runtime/running_test.cpp PROPERTIES COMPILE_OPTIONS -O0)

file(GLOB command_tests CONFIGURE_DEPENDS command/test_*.py)
if(WIN32)
    list(FILTER command_tests INCLUDE REGEX "/test_(windows|source_files)\\.py$")
elseif(EMSCRIPTEN)
    set(command_tests "")
else()
    list(FILTER command_tests EXCLUDE REGEX /test_windows)
endif()
if(NOT longhand_has_tier)
    list(FILTER command_tests EXCLUDE REGEX /test_compiled_tier)
endif()
if(CMAKE_CROSSCOMPILING)
    list(FILTER command_tests EXCLUDE REGEX /test_course)  # They run the grader on this machine.
endif()
# By its file, since CMake would hand the target Python3::Interpreter to the emulator.
foreach(file IN LISTS command_tests)
    cmake_path(GET file STEM name)
    add_test(NAME command/${name} COMMAND ${Python3_EXECUTABLE} -B -m unittest ${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/command)
    set_tests_properties(command/${name} PROPERTIES ENVIRONMENT LONGHAND=${run_longhand} TIMEOUT 900)
endforeach()

# The rest need this machine's own libraries and tools.
if(CMAKE_CROSSCOMPILING)
    get_directory_property(emulated TESTS)
    set_tests_properties(${emulated} PROPERTIES TIMEOUT 3000)
    return()
endif()
add_subdirectory(benchmarks)
add_subdirectory(fuzz)

if(TARGET longhand_full)
    # Each of these fails every allocation of some calls in turn.
    foreach(name importing modules running)
        add_test(NAME allocation/full/${name}
                 COMMAND checked_run --full --fail-calls ${CMAKE_CURRENT_SOURCE_DIR}/allocation/full/${name}.py)
        set_tests_properties(allocation/full/${name} PROPERTIES FIXTURES_REQUIRED programs TIMEOUT 900)
    endforeach()
    set_tests_properties(allocation/full/importing PROPERTIES LABELS slow)

    # For tools/soak, and no part of the suite.
    add_executable(soak_host EXCLUDE_FROM_ALL tools/soak_host.cpp)
    target_link_libraries(soak_host PRIVATE longhand_full longhand_jit longhand_tier_option)
endif()

if(NOT LONGHAND_SANITIZE AND TARGET longhand_full)
    add_executable(box2d_playground EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/embedding/box2d/main.cpp)
    target_link_libraries(box2d_playground PRIVATE longhand::longhand box2d)
    add_test(NAME examples/box2d COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/check_example.sh $<TARGET_FILE:box2d_playground>)

    set(pages ${PROJECT_SOURCE_DIR}/docs/embedding.md ${PROJECT_SOURCE_DIR}/docs/binding.md ${PROJECT_SOURCE_DIR}/docs/debugging.md)
    add_custom_command(OUTPUT snippets.cpp DEPENDS tools/extract_snippets.py ${pages}
                       COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/tools/extract_snippets.py snippets.cpp ${pages})
    add_executable(snippets EXCLUDE_FROM_ALL snippets.cpp)
    target_link_libraries(snippets PRIVATE longhand::jit longhand::full)
    target_compile_options(snippets PRIVATE -Wno-unused)
    add_test(NAME docs/snippets COMMAND snippets)

    foreach(program box2d_playground snippets)
        target_compile_options(${program} PRIVATE -O0)
        add_dependencies(test_programs ${program})
    endforeach()
    set_tests_properties(examples/box2d docs/snippets PROPERTIES FIXTURES_REQUIRED programs TIMEOUT 300)
endif()

# `./dev test` installs the client.
add_test(NAME debugger COMMAND node --test ${CMAKE_CURRENT_SOURCE_DIR}/debugger/adapter.test.js)
set_tests_properties(debugger PROPERTIES TIMEOUT 600 ENVIRONMENT
                     "LONGHAND=$<TARGET_FILE:longhand>;NODE_PATH=${PROJECT_SOURCE_DIR}/build/node/node_modules")

if(TARGET longhand_full)
    set(objects "")
    foreach(layer grammar platform bignum unicode objects runtime full)
        list(APPEND objects $<TARGET_OBJECTS:longhand_${layer}>)
        if(TARGET longhand_${layer}_small)
            list(APPEND objects $<TARGET_OBJECTS:longhand_${layer}_small>)
        endif()
    endforeach()
    add_test(NAME sandbox/symbols COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/sandbox/check_symbols.py ${CMAKE_NM}
                                          ${objects} COMMAND_EXPAND_LISTS)
endif()

if(LONGHAND_INSTALL AND NOT LONGHAND_SANITIZE)
    add_dependencies(test_programs installed_libraries)
    add_test(NAME packaging COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/check.sh ${PROJECT_BINARY_DIR})
    set_tests_properties(packaging PROPERTIES FIXTURES_REQUIRED programs TIMEOUT 600)
endif()

# The promises of 16 MB, and of 4.5 MB with the core library, are for the default build with Debian 12's compiler.
if(TARGET longhand AND CMAKE_BUILD_TYPE STREQUAL Release AND NOT CMAKE_CXX_FLAGS AND NOT CMAKE_POSITION_INDEPENDENT_CODE AND
   CMAKE_CXX_FLAGS_RELEASE MATCHES -O2 AND
   "${CMAKE_SYSTEM_PROCESSOR} ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" MATCHES "^x86_64 GNU 12\\.")
    add_test(NAME command/size COMMAND sh -c "strip -o stripped \"$0\" && wc -c stripped && test $(wc -c < stripped) -lt 16000000"
                                       $<TARGET_FILE:longhand>)
    add_test(NAME command/core_size COMMAND sh -c "strip -o core \"$0\" && wc -c core && test $(wc -c < core) -lt 4500000"
                                            $<TARGET_FILE:longhand-core>)
    set_tests_properties(command/core_size PROPERTIES FIXTURES_REQUIRED programs)
    # Each further shared library would slow start-up.
    add_test(NAME command/shared_libraries COMMAND sh -c "ldd \"$0\" > libraries && ! grep -Ev 'vdso|ld-linux|lib[cm][.]so' libraries"
                                                   $<TARGET_FILE:longhand>)
endif()

# These take minutes under the sanitizers, so `./dev sanitize -LE slow` leaves them out.
set_tests_properties(unit/bignum scripts/robustness/large_programs scripts/library/differences command/test_course
                     command/test_limits command/test_stages PROPERTIES LABELS slow)
# `./dev test` leaves these out unless it is asked for them.
set_tests_properties(command/test_course_changes PROPERTIES LABELS "slow;long" TIMEOUT 1500)
