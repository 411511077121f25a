find_package(BISON 3.8 REQUIRED)
find_program(LONGHAND_RE2C re2c REQUIRED)

set(parser ${CMAKE_CURRENT_BINARY_DIR}/parser.cpp ${CMAKE_CURRENT_BINARY_DIR}/parser.hpp)
add_custom_command(
    OUTPUT ${parser}
    COMMAND ${BISON_EXECUTABLE} -Wall -Werror --header=parser.hpp -o parser.cpp ${CMAKE_CURRENT_SOURCE_DIR}/parser.y
    COMMAND ${CMAKE_COMMAND} -P ${CMAKE_CURRENT_SOURCE_DIR}/drop_iostream.cmake
    DEPENDS parser.y drop_iostream.cmake
    COMMENT "Generating the parser")
add_custom_command(
    OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/scanner_rules.cpp
    COMMAND ${LONGHAND_RE2C} --conditions --no-generation-date -W -Werror ${CMAKE_CURRENT_SOURCE_DIR}/scanner.re
            -o ${CMAKE_CURRENT_BINARY_DIR}/scanner_rules.cpp
    DEPENDS scanner.re
    COMMENT "Generating the scanner")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(longhand_grammar STATIC ${sources} ${parser} ${CMAKE_CURRENT_BINARY_DIR}/scanner_rules.cpp)
# Builder::make fills a node and its bases from one flat list.
target_compile_options(longhand_grammar PRIVATE -Wno-missing-braces ${longhand_small_moves})
add_custom_target(longhand_parser_header DEPENDS ${parser})
add_dependencies(longhand_grammar longhand_parser_header)
# No inner loop is in these, and -Os makes them about 30% smaller.
optimise_sources(-Os diagnosis.cpp dump.cpp spelling.cpp unparse.cpp)
