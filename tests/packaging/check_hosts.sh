#!/usr/bin/env bash
# usage: check_hosts.sh BUILD_FOLDER [--fetch]
# Builds the Box2D and Rust examples outside the checkout, from the .deb. --fetch also builds the first through
# FetchContent from the checkout's last commit, which takes as long as a clean build.
source "$(dirname "$0")/workspace.sh"
build=$subject
cp -r "$root"/examples/embedding/{box2d,c} .

cpack --config "$build/CPackConfig.cmake" -G DEB -B packages >/dev/null
dpkg-deb -x packages/*.deb unpacked
cmake -S box2d -B by_package -D CMAKE_PREFIX_PATH="$work/unpacked/usr" >/dev/null
cmake --build by_package >/dev/null
"$root/tests/packaging/check_example.sh" by_package/playground

PKG_CONFIG_PATH=$(find "$work/unpacked" -name pkgconfig)
export PKG_CONFIG_PATH
rustc c/host.rs -o rust_host -C link-args="$(pkg-config --libs longhand-c) -lc"
./rust_host | diff - "$root/tests/examples/c_host.out"

if [[ ${2:-} == --fetch ]]; then
    cmake -S box2d -B by_fetch -D LONGHAND_URL="file://$root" -D LONGHAND_REVISION="$(git -C "$root" rev-parse HEAD)" >/dev/null
    cmake --build by_fetch --target playground --parallel "${LONGHAND_JOBS:-2}" >/dev/null
    "$root/tests/packaging/check_example.sh" by_fetch/playground
fi
echo ok
