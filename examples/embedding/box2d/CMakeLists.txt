# A project of its own: copy this folder anywhere. It uses the installed Longhand, unless given a git URL.
cmake_minimum_required(VERSION 3.21)
project(playground LANGUAGES CXX)

set(LONGHAND_URL "" CACHE STRING "A git URL to fetch Longhand from")
set(LONGHAND_REVISION main CACHE STRING "Its branch, tag or commit")
if(LONGHAND_URL)
    include(FetchContent)
    FetchContent_Declare(longhand GIT_REPOSITORY ${LONGHAND_URL} GIT_TAG ${LONGHAND_REVISION})
    FetchContent_MakeAvailable(longhand)
else()
    find_package(longhand REQUIRED)
endif()
find_library(BOX2D box2d REQUIRED)

add_executable(playground main.cpp)
target_link_libraries(playground PRIVATE longhand::longhand ${BOX2D})
