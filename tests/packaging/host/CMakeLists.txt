# A host's own project. HOW is "package", "subdirectory" or "fetch", and FROM is the folder or the git URL.
cmake_minimum_required(VERSION 3.21)
project(host LANGUAGES CXX)
enable_testing()

function(describe_settings result)
    get_directory_property(options COMPILE_OPTIONS)
    get_directory_property(includes INCLUDE_DIRECTORIES)
    set(${result} "${CMAKE_BUILD_TYPE}|${CMAKE_CXX_FLAGS}|${CMAKE_CXX_FLAGS_RELEASE}|${CMAKE_CXX_STANDARD}|${options}|${includes}"
        PARENT_SCOPE)
endfunction()

describe_settings(before)
if(HOW STREQUAL "package")
    find_package(longhand 0.1 REQUIRED)
elseif(HOW STREQUAL "subdirectory")
    add_subdirectory(${FROM} longhand)
else()
    include(FetchContent)
    FetchContent_Declare(longhand GIT_REPOSITORY ${FROM} GIT_TAG ${REVISION})
    FetchContent_MakeAvailable(longhand)
endif()
describe_settings(after)
if(NOT before STREQUAL after OR TARGET test_programs)
    message(FATAL_ERROR "Longhand added its tests, or changed the host's settings from ${before} to ${after}")
endif()

add_executable(host minimal.cpp)
target_link_libraries(host PRIVATE longhand::longhand)
