#!/usr/bin/env bash
# usage: check.sh BUILD_FOLDER [--full]
# Uses Longhand from outside the checkout in each way that it offers. --full also builds it from a git URL as a shared
# library inside a host's project, which takes as long as a clean build.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -r "$root/tests/packaging/host" host
cp "$root/examples/embedding/minimal.cpp" host

expect_minimal() { "$@" | diff - "$root/tests/examples/minimal.out"; }

cmake --install "$build" --prefix first >/dev/null
mv first installed
[[ $(installed/bin/longhand -c 'import fractions; print(fractions.Fraction(2, 4))') == 1/2 ]]

cmake -S host -B by_package -D HOW=package -D CMAKE_PREFIX_PATH="$work/installed" >/dev/null
cmake --build by_package >/dev/null
expect_minimal by_package/host

library=$(dirname "$(find installed -name pkgconfig)")
read -ra flags < <(PKG_CONFIG_PATH=$library/pkgconfig pkg-config --cflags --libs longhand)
c++ host/minimal.cpp -o by_pkg_config "${flags[@]}"
expect_minimal env LD_LIBRARY_PATH="$library" ./by_pkg_config

read -ra python_flags < <(pkg-config --cflags --libs python3-embed)
c++ host/beside_libpython.cpp -o beside_libpython "${flags[@]}" "${python_flags[@]}"
LD_LIBRARY_PATH="$library" ./beside_libpython

cpack --config "$build/CPackConfig.cmake" -B packages >/dev/null
tar -tf packages/*.tar.gz | grep include/longhand/longhand.hpp >/dev/null
dpkg-deb -x packages/*.deb unpacked
[[ $(unpacked/usr/bin/longhand -c 'print(2 ** 70)') == 1180591620717411303424 ]]

cmake -S host -B by_subdirectory -D HOW=subdirectory -D FROM="$root" >/dev/null

if [[ ${2:-} == --full ]]; then
    cmake -S host -B by_fetch -D HOW=fetch -D FROM="file://$root" -D REVISION="$(git -C "$root" rev-parse HEAD)" \
        -D BUILD_SHARED_LIBS=ON >/dev/null
    cmake --build by_fetch --parallel "${LONGHAND_JOBS:-2}" >/dev/null
    ldd by_fetch/host | grep liblonghand.so >/dev/null
    expect_minimal by_fetch/host
fi
echo ok
