add_subdirectory(bignum)
add_subdirectory(unicode)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^(bignum|unicode)/")
add_library(longhand_objects STATIC ${sources})
target_link_libraries(longhand_objects PUBLIC longhand_bignum longhand_unicode)

# No inner loop is in these, and -Os makes them about 30% smaller.
set_property(SOURCE async_generator.cpp code.cpp exceptions/groups.cpp type/classes.cpp type/generic_alias.cpp
             APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-Os>)
# GCC vectorises their loops over bytes only at -O3.
set_property(SOURCE str/case.cpp str/search.cpp APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
