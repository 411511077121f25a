#!/usr/bin/env bash
# usage: check.sh BUILD_FOLDER [--full]
# Uses Longhand from outside the checkout in each way that it offers. --full also builds it from a git URL as a shared
# library inside a host's project that uses -ffast-math, which takes as long as a clean build.
source "$(dirname "$0")/workspace.sh"
build=$subject
cp -r "$root/tests/packaging/host" host
cp "$root"/examples/embedding/{minimal,full_library}.cpp host

expect_minimal() { "$@" | diff - "$root/tests/examples/minimal.out"; }
expect_full() { "$@" | diff - "$root/tests/examples/full_library.out"; }
python_library=
if [[ $("$build/longhand" --version) == *"library of CPython"* ]]; then
    python_library=$(sed -n 's/^longhand_python_library:INTERNAL=//p' "$build/CMakeCache.txt")
fi

cmake --install "$build" --prefix first >/dev/null
mv first installed
[[ $(installed/bin/longhand -c 'import fractions; print(fractions.Fraction(2, 4))') == 1/2 ]]
for notice in LICENSE NOTICES.md licenses/{pcre2,unicode}.txt ${python_library:+licenses/python.txt licenses/zstd.txt}; do
    [[ -s installed/share/doc/longhand/$notice ]]
done

cmake -S host -B by_package -D HOW=package -D CMAKE_PREFIX_PATH="$work/installed" -D EXPECTS_FULL="$python_library" >/dev/null
cmake --build by_package >/dev/null
expect_minimal by_package/host
by_package/floats

library=$(dirname "$(find installed -name pkgconfig)")
read -ra flags < <(PKG_CONFIG_PATH=$library/pkgconfig pkg-config --cflags --libs longhand)
c++ -pedantic-errors host/minimal.cpp -o by_pkg_config "${flags[@]}"
expect_minimal env LD_LIBRARY_PATH="$library" ./by_pkg_config

cp -r "$root/tests/packaging/c_host" "$root/examples/embedding/c/host.c" .
mv host.c c_host
cmake -S c_host -B in_c -D CMAKE_PREFIX_PATH="$work/installed" >/dev/null
cmake --build in_c >/dev/null
in_c/host | diff - "$root/tests/examples/c_host.out"
has_tier=$(sed -n 's/^longhand_has_tier:INTERNAL=//p' "$build/CMakeCache.txt")
[[ ! -e $library/liblonghand.so ]] || has_tier=OFF
said=$(in_c/compiling_host)
[[ $has_tier/$said == ON/compiles || $has_tier/$said == OFF/interprets ]]
# A host that does not ask for the compiled tier needs no asmjit.
[[ $(nm by_package/host) != *asmjit* && ${flags[*]} != *asmjit* ]]

if [[ -n $python_library ]]; then
    expect_full by_package/full_host
    read -ra full_flags < <(PKG_CONFIG_PATH=$library/pkgconfig pkg-config --cflags --libs longhand-full)
    c++ host/full_library.cpp -o full_by_pkg_config "${full_flags[@]}"
    expect_full env LD_LIBRARY_PATH="$library" ./full_by_pkg_config
    # A host that does not ask for the full library carries none of it.
    [[ $(nm by_package/host) != *longhand_archive* ]]
fi

read -ra python_flags < <(pkg-config --cflags --libs python3-embed)
c++ host/beside_libpython.cpp -o beside_libpython "${flags[@]}" "${python_flags[@]}"
LD_LIBRARY_PATH="$library" ./beside_libpython

cpack --config "$build/CPackConfig.cmake" -B packages >/dev/null
tar -tf packages/*.tar.gz | grep include/longhand/longhand.hpp >/dev/null
dpkg-deb -x packages/*.deb unpacked
[[ $(unpacked/usr/bin/longhand -c 'print(2 ** 70)') == 1180591620717411303424 ]]
[[ -s unpacked/usr/share/doc/longhand/NOTICES.md ]]

cmake -S host -B by_subdirectory -D HOW=subdirectory -D FROM="$root" -D CMAKE_CXX_FLAGS=-ffast-math \
    -D LONGHAND_PYTHON_LIBRARY="$python_library" -D EXPECTS_FULL="$python_library" >/dev/null
# The later flag wins.
commands=$(grep -F '"command"' by_subdirectory/compile_commands.json)
[[ $commands == *objects/float/* ]]
if grep -v -e '-ffast-math .*-fno-fast-math -ffp-contract=off' <<<"$commands"; then exit 1; fi

# With no Python 3.13 to be found, the build goes on with the core library, and says so.
mkdir hiding
ln -s "$(type -P false)" hiding/python3.13
ln -s "$(python3 -c 'import sys; print(sys.executable)')" hiding/python3
hidden=(env PATH="$work/hiding:$PATH" PYENV_ROOT="$work")
if "${hidden[@]}" "$root/runtime/import/full/find_python_library" without_python >/dev/null; then
    echo "not tried: a build without Python 3.13, which this machine has in a system folder"
else
    said=$("${hidden[@]}" cmake -S "$root" -B without_python -D LONGHAND_TESTS=OFF 2>&1)
    [[ $said == *"only its core library"* ]]
fi

if [[ ${2:-} == --full ]]; then
    cmake -S host -B by_fetch -D HOW=fetch -D FROM="file://$root" -D REVISION="$(git -C "$root" rev-parse HEAD)" \
        -D BUILD_SHARED_LIBS=ON -D CMAKE_CXX_FLAGS="-ffast-math -march=native" \
        -D LONGHAND_PYTHON_LIBRARY="$python_library" >/dev/null
    cmake --build by_fetch --parallel "${LONGHAND_JOBS:-2}" >/dev/null
    ldd by_fetch/host | grep liblonghand.so >/dev/null
    expect_minimal by_fetch/host
    by_fetch/floats
    [[ -z $python_library ]] || expect_full by_fetch/full_host
fi
echo ok
