file(GLOB sources CONFIGURE_DEPENDS *.cpp kernels/*.cpp primes/*.cpp)
add_library(longhand_bignum STATIC ${sources})
target_link_libraries(longhand_bignum PUBLIC longhand_platform)

# The transform's proofs count every rounding, so the compiler must not fuse or reorder any.
target_compile_options(longhand_bignum PRIVATE -ffp-contract=off -fno-fast-math)
# The short fixed-size loops here gain from being unrolled.
target_compile_options(longhand_bignum PRIVATE $<$<CONFIG:Release>:-O3> ${longhand_tuned_layout})
set_target_properties(longhand_bignum PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)

# Only these files may use newer instructions, and kernels.cpp checks the CPU before it hands them out.
# They are optimised in every kind of build: an inline function left out of line could be the copy that
# the linker keeps for the whole program.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    set(avx2_options -O3 -mavx2 -mfma -mbmi -mbmi2 -madx)
    set(avx512_options ${avx2_options} -mavx512f -mavx512dq -mavx512bw -mavx512vl -mavx512ifma -mavx512vbmi)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        # GCC 12 warns about the deliberately undefined vectors inside its own intrinsics.
        list(APPEND avx512_options -Wno-uninitialized -Wno-maybe-uninitialized)
    endif()
    if(WIN32)
        # GCC cannot align Windows's stack for a vector, yet stores them there as if it had.
        list(APPEND avx2_options -Wa,-muse-unaligned-vector-move)
        list(APPEND avx512_options -Wa,-muse-unaligned-vector-move)
    endif()
    # A vector load of digits that were just stored one by one stalls, so the scalar kernels stay scalar.
    file(GLOB adx_sources kernels/adx*.cpp)
    set_source_files_properties(${adx_sources} PROPERTIES COMPILE_OPTIONS
                                "-O3;-mbmi;-mbmi2;-madx;-fno-tree-vectorize;-fno-tree-slp-vectorize;-fno-builtin")
    file(GLOB avx2_sources kernels/avx2*.cpp)
    file(GLOB avx512_sources kernels/avx512*.cpp)
    set_source_files_properties(${avx2_sources} PROPERTIES COMPILE_OPTIONS "${avx2_options}")
    set_source_files_properties(${avx512_sources} PROPERTIES COMPILE_OPTIONS "${avx512_options}")
endif()

# These keep the command small. No inner loop is in the first two groups, and few x86 CPUs still need the portable kernels.
if(CMAKE_BUILD_TYPE STREQUAL Release)
    set_source_files_properties(crew.cpp workspace.cpp PROPERTIES COMPILE_OPTIONS -Os)
    set_source_files_properties(convolution.cpp divide_recursive.cpp modular_power.cpp numerals.cpp product_tree.cpp
                                PROPERTIES COMPILE_OPTIONS -O2)
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
        set_source_files_properties(kernels/portable.cpp PROPERTIES COMPILE_OPTIONS -O2)
    endif()
endif()
