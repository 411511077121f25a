add_subdirectory(platform)
add_subdirectory(bignum)
add_subdirectory(unicode)
add_compile_options(${longhand_small_moves})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^(bignum|platform|unicode)/")
add_library(longhand_objects STATIC ${sources})
target_link_libraries(longhand_objects PUBLIC longhand_bignum longhand_unicode)

# No inner loop is in these, and -Os makes them about 30% smaller.
optimise_sources(-Os callables/async_generator.cpp callables/code.cpp exceptions/groups.cpp type/classes.cpp type/generic_alias.cpp)
# GCC vectorises their loops over bytes only at -O3.
optimise_sources(-O3 str/case.cpp str/search.cpp)
precompile_headers(longhand_objects core/native.hpp)
