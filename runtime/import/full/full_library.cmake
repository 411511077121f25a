# The target longhand_full: every source in a folder called `full`, and CPython's library frozen into an archive.
# Without Python 3.13's library or libzstd there is no such target, and the command has the core library.
option(LONGHAND_FULL_LIBRARY "Build the full library, if Python 3.13's is to be found" ${PROJECT_IS_TOP_LEVEL})
set(LONGHAND_PYTHON_LIBRARY "" CACHE PATH "The folder that holds Python 3.13's os.py; if empty, it is searched for")
if(NOT LONGHAND_FULL_LIBRARY AND NOT LONGHAND_PYTHON_LIBRARY)
    return()
endif()

if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    message(NOTICE "Longhand will have only its core library. The full one needs Linux.")
    return()
endif()

# Only version 3.13 has the first of these files and lacks the second.
function(is_python_library folder result)
    if(EXISTS ${folder}/_opcode_metadata.py AND NOT EXISTS ${folder}/annotationlib.py AND EXISTS ${folder}/LICENSE.txt)
        set(${result} ${folder} PARENT_SCOPE)
    endif()
endfunction()

if(LONGHAND_PYTHON_LIBRARY)
    is_python_library(${LONGHAND_PYTHON_LIBRARY} python_library)
    if(NOT python_library)
        message(FATAL_ERROR "LONGHAND_PYTHON_LIBRARY is not the library of Python 3.13: ${LONGHAND_PYTHON_LIBRARY}")
    endif()
else()
    execute_process(COMMAND ${CMAKE_CURRENT_LIST_DIR}/find_python_library ${PROJECT_BINARY_DIR}
                    OUTPUT_VARIABLE candidate OUTPUT_STRIP_TRAILING_WHITESPACE)
    is_python_library("${candidate}" python_library)
endif()
find_library(LONGHAND_ZSTD NAMES libzstd.a zstd)
if(NOT python_library OR NOT LONGHAND_ZSTD OR (CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR))
    message(NOTICE "Longhand will have only its core library. The full one needs Python 3.13's library "
                   "(-D LONGHAND_PYTHON_LIBRARY=DIR), libzstd, and a way to run the programs that are built.")
    return()
endif()

set(python_version 3.13)
foreach(header ../../include/python3.13/patchlevel.h ../Include/patchlevel.h)
    if(EXISTS ${python_library}/${header})
        file(STRINGS ${python_library}/${header} line REGEX "define PY_VERSION ")
        string(REGEX MATCH "3\\.13[^\"]*" python_version "${line}")
    endif()
endforeach()
message(STATUS "The full library is that of Python ${python_version}, from ${python_library}")
set(longhand_python_library ${python_library} CACHE INTERNAL "The library that was found")

# These modules load a library of the system's when they are imported, and the build needs only its header.
include(CheckIncludeFileCXX)
foreach(need zlib:zlib.h:zlib1g-dev bz2:bzlib.h:libbz2-dev lzma:lzma.h:liblzma-dev pyexpat:expat.h:libexpat1-dev
             _hashlib:openssl/core.h:libssl-dev)
    string(REPLACE ":" ";" need ${need})
    list(POP_FRONT need module header package)
    check_include_file_cxx(${header} LONGHAND_HEADER_FOR_${module})
    if(NOT LONGHAND_HEADER_FOR_${module})
        message(NOTICE "Importing ${module} will raise ImportError, since <${header}> is missing (Debian: ${package}).")
        unset(LONGHAND_HEADER_FOR_${module} CACHE)
    endif()
endforeach()

add_executable(longhand_freeze cli/full/freeze.cpp)
target_link_libraries(longhand_freeze PRIVATE longhand_runtime ${LONGHAND_ZSTD})

# The highest levels take several times as long as the rest of the tool's work.
set(compression 17)
if(NOT CMAKE_CXX_FLAGS_RELEASE MATCHES -O2 OR CMAKE_CROSSCOMPILING)
    set(compression 1)
endif()
set(archive ${CMAKE_CURRENT_BINARY_DIR}/library.archive)
add_custom_command(
    OUTPUT ${archive}
    COMMAND longhand_freeze ${python_library} ${python_version} ${CMAKE_CURRENT_SOURCE_DIR}/lib ${archive} ${compression}
    DEPENDS longhand_freeze ${all_library_files} ${python_library}/os.py
    COMMENT "Freezing the full library")
configure_file(import/full/archive_data.cpp.in archive_data.cpp @ONLY)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/archive_data.cpp PROPERTIES OBJECT_DEPENDS ${archive}
                                                                                    SKIP_PRECOMPILE_HEADERS ON)

add_library(longhand_full STATIC ${full_sources} archive_data.cpp)
target_link_libraries(longhand_full PUBLIC longhand_runtime ${LONGHAND_ZSTD} ${CMAKE_DL_LIBS})
precompile_headers(longhand_full ${common_headers})
