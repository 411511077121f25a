cmake_minimum_required(VERSION 3.21)
project(longhand VERSION 0.1.0 DESCRIPTION "A small Python 3 runtime whose integers never overflow" LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Kind of build" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -Werror=unused-result)
include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})

add_subdirectory(grammar)
