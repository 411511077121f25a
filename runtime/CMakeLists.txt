add_compile_options(${longhand_small_moves})

find_package(Python3 REQUIRED COMPONENTS Interpreter)
file(GLOB_RECURSE library CONFIGURE_DEPENDS lib/*.py)
set(all_library_files ${library})
list(FILTER library EXCLUDE REGEX /runtime/lib/full/)
add_custom_command(
    OUTPUT library.cpp
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/import/embed_library.py ${CMAKE_CURRENT_SOURCE_DIR}/lib library.cpp
    DEPENDS ${library} import/embed_library.py
    COMMENT "Embedding the Python library")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS channels/*.cpp compiler/*.cpp vm/*.cpp import/*.cpp traceback/*.cpp
     modules/*.cpp embed/*.cpp)
set(full_sources ${sources})
list(FILTER full_sources INCLUDE REGEX "/runtime/(.*/)?full/")
list(REMOVE_ITEM sources ${full_sources})
list(FILTER sources EXCLUDE REGEX "/runtime/embed/tier/")
include(debug/debug.cmake)
add_library(longhand_runtime STATIC ${sources} ${debug_sources} library.cpp)
target_link_libraries(longhand_runtime PUBLIC longhand_objects longhand_grammar)
target_include_directories(longhand_runtime PUBLIC include)

include(CMakeDependentOption)
cmake_dependent_option(LONGHAND_REGEX "Speed up the module re with PCRE2" ON "NOT EMSCRIPTEN" OFF)
if(LONGHAND_REGEX)
    target_link_libraries(longhand_runtime PUBLIC pcre2-8)
    set_source_files_properties(modules/text/regex/accelerator.cpp PROPERTIES COMPILE_DEFINITIONS LONGHAND_REGEX)
endif()

# No inner loop is in these, and -Os makes them about 30% smaller.
file(GLOB cold_sources cli/*.cpp debug/*.cpp embed/binding/spelling.cpp embed/binding/stubs.cpp compiler/*.cpp import/*.cpp traceback/*.cpp modules/introspection/*.cpp
     modules/numbers/longint*.cpp modules/text/regex/translation.cpp modules/text/regex/reader.cpp)
file(GLOB_RECURSE system_sources modules/system/*.cpp)
list(FILTER system_sources EXCLUDE REGEX "/io/(buffered|memory|text|text_reading)\\.cpp$")
optimise_sources(-Os ${cold_sources} modules/numbers/cmath.cpp ${system_sources})

set_source_files_properties(modules/introspection/sys.cpp cli/main.cpp cli/prompt.cpp PROPERTIES COMPILE_DEFINITIONS
                            "LONGHAND_VERSION=\"${PROJECT_VERSION}\"")
string(REPLACE . , version_numbers ${PROJECT_VERSION})
set_property(SOURCE modules/introspection/sys.cpp APPEND PROPERTY COMPILE_DEFINITIONS
             LONGHAND_VERSION_NUMBERS=${version_numbers})
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Each of these would merge the cases' final jumps back into one.
    set_source_files_properties(vm/dispatch.cpp PROPERTIES COMPILE_OPTIONS "-fno-gcse;-fno-crossjumping;-fno-tree-tail-merge;${longhand_tuned_layout}")
elseif(LONGHAND_SANITIZE)
    # Clang takes many minutes to optimise one huge function that is full of checks.
    set_source_files_properties(vm/dispatch.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=fuzzer-no-link")
endif()

set(common_headers ${PROJECT_SOURCE_DIR}/objects/core/native.hpp vm/machine.hpp)
precompile_headers(longhand_runtime ${common_headers})

include(import/full/full_library.cmake)
include(jit/jit.cmake)

if(NOT PROJECT_IS_TOP_LEVEL AND NOT LONGHAND_INSTALL)
    add_subdirectory(embed/packaging)
    return()
endif()

file(GLOB command_sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER command_sources EXCLUDE REGEX "/(edition|tools|no_tools)\\.cpp$")
if(WIN32 OR EMSCRIPTEN)
    list(FILTER command_sources EXCLUDE REGEX "/line_editor\\.cpp$")
else()
    set_property(SOURCE cli/line_reader.cpp APPEND PROPERTY COMPILE_DEFINITIONS LONGHAND_LINE_EDITOR)
endif()
add_library(longhand_command OBJECT ${command_sources})
target_link_libraries(longhand_command PUBLIC longhand_runtime ${CMAKE_DL_LIBS})

function(add_command name edition)
    add_executable(${name} ${edition})
    target_link_libraries(${name} PRIVATE longhand_command ${ARGN})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    # Each shared library, and each address that the loader must fix, is a noticeable part of start-up.
    if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT LONGHAND_SANITIZE AND NOT CMAKE_CXX_FLAGS MATCHES sanitize)
        target_link_options(${name} PRIVATE -no-pie -static-libstdc++ -static-libgcc -Wl,--gc-sections,--as-needed)
        find_library(LONGHAND_STATIC_PCRE2 libpcre2-8.a)
        if(LONGHAND_REGEX AND LONGHAND_STATIC_PCRE2)
            target_link_libraries(${name} PRIVATE longhand_runtime ${LONGHAND_STATIC_PCRE2})
        endif()
    elseif(WIN32)
        target_link_options(${name} PRIVATE -static)
    elseif(EMSCRIPTEN)
        # For the tests, under Node.js.
        target_link_options(${name} PRIVATE -sNODERAWFS -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB -sEXIT_RUNTIME)
    endif()
endfunction()

if(TARGET longhand_full)
    add_command(longhand "cli/full/edition.cpp;cli/tools.cpp" longhand_full longhand_jit)
else()
    add_command(longhand "cli/edition.cpp;cli/tools.cpp" longhand_jit)
endif()
add_command(longhand-core "cli/edition.cpp;cli/no_tools.cpp;jit/absent.cpp")

add_subdirectory(embed/packaging)
