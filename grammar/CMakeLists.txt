find_package(BISON 3.8 REQUIRED)
find_program(LONGHAND_RE2C re2c REQUIRED)

bison_target(parser parser.y ${CMAKE_CURRENT_BINARY_DIR}/parser.cpp
             DEFINES_FILE ${CMAKE_CURRENT_BINARY_DIR}/parser.hpp COMPILE_FLAGS "-Wall -Werror")
add_custom_command(
    OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/scanner_rules.cpp
    COMMAND ${LONGHAND_RE2C} --conditions --no-generation-date -W -Werror ${CMAKE_CURRENT_SOURCE_DIR}/scanner.re
            -o ${CMAKE_CURRENT_BINARY_DIR}/scanner_rules.cpp
    DEPENDS scanner.re
    COMMENT "Generating the scanner")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(longhand_grammar STATIC ${sources} ${BISON_parser_OUTPUTS} ${CMAKE_CURRENT_BINARY_DIR}/scanner_rules.cpp)
# Builder::make fills a node and its bases from one flat list.
target_compile_options(longhand_grammar PRIVATE -Wno-missing-braces)
add_custom_target(longhand_parser_header DEPENDS ${BISON_parser_OUTPUTS})
add_dependencies(longhand_grammar longhand_parser_header)
