# A leaf library: it knows no objects.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_path(LONGHAND_UNICODE_DATA UnicodeData.txt PATHS /usr/share/unicode /usr/share/unicode/ucd
          DOC "Folder of the Unicode Character Database" NO_CMAKE_FIND_ROOT_PATH REQUIRED)

set(tables properties.inc normalization.inc names.inc)
list(TRANSFORM tables PREPEND ${CMAKE_CURRENT_BINARY_DIR}/)
add_custom_command(
    OUTPUT ${tables}
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/make_tables.py ${LONGHAND_UNICODE_DATA}
            ${CMAKE_CURRENT_BINARY_DIR}
    DEPENDS make_tables.py ${LONGHAND_UNICODE_DATA}/UnicodeData.txt
    COMMENT "Generating the Unicode tables")
add_custom_command(
    OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/database.inc
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/make_database.py ${LONGHAND_UNICODE_DATA}
            ${CMAKE_CURRENT_BINARY_DIR}
    DEPENDS make_database.py make_tables.py ${LONGHAND_UNICODE_DATA}/UnicodeData.txt
    COMMENT "Generating the tables of unicodedata")
list(APPEND tables ${CMAKE_CURRENT_BINARY_DIR}/database.inc)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(longhand_unicode STATIC ${sources} ${tables})
add_custom_target(longhand_unicode_tables DEPENDS ${tables})
add_dependencies(longhand_unicode longhand_unicode_tables)
