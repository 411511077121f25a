file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/objects/bignum/")
add_library(longhand_objects STATIC ${sources})
target_link_libraries(longhand_objects PUBLIC longhand_bignum)
# A run of Refs is read as a run of plain pointers.
target_compile_options(longhand_objects PUBLIC -fno-strict-aliasing)
