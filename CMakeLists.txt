cmake_minimum_required(VERSION 3.21)
project(longhand VERSION 0.1.0 DESCRIPTION "A small Python 3 runtime whose integers never overflow" LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Kind of build" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -Werror=unused-result)
# -O3 makes the build slower and the binary larger, but not faster. A run of Refs is read as a run of plain pointers.
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_compile_options(-fno-strict-aliasing -ffunction-sections -fdata-sections)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Padding and cold halves add a fifteenth to the code. The dispatch loop and the arithmetic put them back.
    add_compile_options(-falign-jumps=1 -fno-reorder-blocks-and-partition)
    set(longhand_tuned_layout -falign-jumps=16:11:8 -freorder-blocks-and-partition)
endif()
option(LONGHAND_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer, and without free lists" OFF)
if(LONGHAND_SANITIZE)
    add_compile_definitions(LONGHAND_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
    add_link_options(-fsanitize=address,undefined)
    if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
        # One build serves the fuzzers too. Objects have no C++ type information for the last two checks to use.
        add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp,stack-depth,indirect-calls -fno-sanitize=vptr,function)
    endif()
endif()
if(EMSCRIPTEN)
    # Objects are laid out as on any other system. The 64-bit addresses are narrowed at the end, for every browser's sake.
    add_compile_options(-sMEMORY64=2 -fwasm-exceptions)
    # Native recursion is measured on this stack, and must end before the browser's own stack does, which it cannot see.
    add_link_options(-sMEMORY64=2 -fwasm-exceptions -sSTACK_SIZE=256KB -Wno-version-check)
elseif(BUILD_SHARED_LIBS OR CMAKE_POSITION_INDEPENDENT_CODE)
    # Only what the public headers declare is exported, and reaching the running interpreter takes no call.
    set(CMAKE_POSITION_INDEPENDENT_CODE ON)
    add_compile_options(-fvisibility=hidden -ftls-model=initial-exec)
elseif(PROJECT_IS_TOP_LEVEL AND CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT CMAKE_CXX_FLAGS MATCHES "-f(PIC|pic)")
    add_compile_options(-ftls-model=local-exec)
endif()
# Python's floats are exact to the last bit, whatever flags a host builds with. Fusing a product with a sum changes it.
add_compile_options(-fno-fast-math -ffp-contract=off)
# A host that chooses no kind of build should still get a fast interpreter.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    add_compile_options(-O2 -DNDEBUG)
endif()
include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})

# The default build goes without: it gives some files their own level of optimisation, which a precompiled header forbids.
option(LONGHAND_PRECOMPILE "Build sooner, with the common headers precompiled, but make a larger command" ${LONGHAND_SANITIZE})
function(optimise_sources level)
    if(NOT LONGHAND_PRECOMPILE)
        set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:${level}>)
    endif()
endfunction()

add_subdirectory(grammar)
add_subdirectory(objects)
add_subdirectory(runtime)
if(EMSCRIPTEN AND PROJECT_IS_TOP_LEVEL AND EXISTS ${PROJECT_SOURCE_DIR}/examples/playground/runtime/CMakeLists.txt)
    add_subdirectory(examples/playground/runtime)
endif()

option(LONGHAND_TESTS "Set up the tests and the benchmarks" ${PROJECT_IS_TOP_LEVEL})
if(LONGHAND_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
