find_package(Python3 REQUIRED COMPONENTS Interpreter)
file(GLOB_RECURSE library CONFIGURE_DEPENDS lib/*.py)
add_custom_command(
    OUTPUT library.cpp
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/import/embed_library.py ${CMAKE_CURRENT_SOURCE_DIR}/lib library.cpp
    DEPENDS ${library} import/embed_library.py
    COMMENT "Embedding the Python library")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS channels/*.cpp compiler/*.cpp vm/*.cpp import/*.cpp traceback/*.cpp
     modules/*.cpp embed/*.cpp)
list(FILTER sources EXCLUDE REGEX /modules/text/regex/)
add_library(longhand_runtime STATIC ${sources} library.cpp)
target_link_libraries(longhand_runtime PUBLIC longhand_objects longhand_grammar)
target_include_directories(longhand_runtime PUBLIC include)
if(LONGHAND_PRECOMPILE)
    target_precompile_headers(longhand_runtime PRIVATE ${PROJECT_SOURCE_DIR}/objects/core/native.hpp vm/machine.hpp)
    # It has options of its own.
    set_source_files_properties(vm/dispatch.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
endif()

option(LONGHAND_REGEX "Include the module re, which needs PCRE2" ON)
if(LONGHAND_REGEX)
    file(GLOB regex_sources CONFIGURE_DEPENDS modules/text/regex/*.cpp)
    target_sources(longhand_runtime PRIVATE ${regex_sources})
    target_link_libraries(longhand_runtime PUBLIC pcre2-8)
    set_source_files_properties(modules/registry.cpp PROPERTIES COMPILE_DEFINITIONS LONGHAND_REGEX)
endif()

# No inner loop is in these, and -Os makes them about 30% smaller.
file(GLOB cold_sources cli/*.cpp compiler/*.cpp import/*.cpp traceback/*.cpp modules/introspection/*.cpp
     modules/numbers/longint*.cpp)
optimise_sources(-Os ${cold_sources} modules/numbers/cmath.cpp modules/system/os.cpp modules/system/time.cpp)

string(TOLOWER ${CMAKE_SYSTEM_NAME} platform)
set_source_files_properties(modules/introspection/sys.cpp cli/main.cpp cli/prompt.cpp PROPERTIES COMPILE_DEFINITIONS
                            "LONGHAND_VERSION=\"${PROJECT_VERSION}\";LONGHAND_PLATFORM=\"${platform}\"")
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Each of these would merge the handlers' final jumps back into one.
    set_source_files_properties(vm/dispatch.cpp PROPERTIES COMPILE_OPTIONS "-fno-gcse;-fno-crossjumping;-fno-tree-tail-merge")
elseif(LONGHAND_SANITIZE)
    # Clang takes many minutes to optimise one huge function that is full of checks.
    set_source_files_properties(vm/dispatch.cpp PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=fuzzer-no-link")
endif()

if(NOT PROJECT_IS_TOP_LEVEL AND NOT LONGHAND_INSTALL)
    add_subdirectory(embed/packaging)
    return()
endif()

file(GLOB command_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(longhand ${command_sources})
target_link_libraries(longhand PRIVATE longhand_runtime ${CMAKE_DL_LIBS})
set_target_properties(longhand PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Each shared library, and each address that the loader must fix, is a noticeable part of start-up.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT LONGHAND_SANITIZE AND NOT CMAKE_CXX_FLAGS MATCHES sanitize)
    target_link_options(longhand PRIVATE -no-pie -static-libstdc++ -static-libgcc -Wl,--gc-sections,--as-needed)
    find_library(LONGHAND_STATIC_PCRE2 libpcre2-8.a)
    if(LONGHAND_REGEX AND LONGHAND_STATIC_PCRE2)
        target_link_libraries(longhand PRIVATE ${LONGHAND_STATIC_PCRE2})
    endif()
endif()

add_subdirectory(embed/packaging)
