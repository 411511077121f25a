add_subdirectory(bignum)
add_subdirectory(unicode)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^(bignum|unicode)/")
add_library(longhand_objects STATIC ${sources})
target_link_libraries(longhand_objects PUBLIC longhand_bignum longhand_unicode)
