#!/usr/bin/env bash
# Cross-builds for AArch64, and runs the unit tests and the script tests under qemu-user. It unpacks Debian's libraries
# for that target inside the build folder, and leaves the system's packages alone.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$root/build/aarch64
packages=$build/packages

if [[ ! -d $packages/usr ]]; then
    mkdir -p "$packages/lists/partial" "$packages/cache"
    : >"$packages/status"
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "Dir::State::Lists=$packages/lists"
        -o "Dir::State::Status=$packages/status" -o "Dir::Cache=$packages/cache")
    "${apt[@]}" update
    (cd "$packages" && "${apt[@]}" download libpcre2-dev libedit-dev libgtest-dev libgmp-dev)
    for package in "$packages"/*.deb; do dpkg -x "$package" "$packages"; done
fi

libraries=$packages/usr/lib/aarch64-linux-gnu
emulator=(qemu-aarch64 -L /usr/aarch64-linux-gnu)
units=(grammar bignum objects runtime)
cmake -S "$root" -B "$build" -D CMAKE_SYSTEM_NAME=Linux -D CMAKE_SYSTEM_PROCESSOR=aarch64 \
    -D CMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -D CMAKE_PREFIX_PATH="$packages/usr" \
    -D CMAKE_CXX_FLAGS="-isystem $packages/usr/include -isystem $packages/usr/include/aarch64-linux-gnu" \
    -D CMAKE_EXE_LINKER_FLAGS="-L$libraries" >/dev/null
cmake --build "$build" --parallel "${LONGHAND_JOBS:-2}" --target longhand "${units[@]/%/_tests}" >/dev/null

status=0
# Runs a command, and reports on it under the name that comes first.
check() {
    if "${@:2}" </dev/null &>"$build/output"; then
        echo "passed: $1"
    else
        echo "FAILED: $1"
        tail -n 20 "$build/output"
        status=1
    fi
}
prints_expected() { "${emulator[@]}" "$build/longhand" "${1%.out}.py" | diff "$1" -; }

rm -rf "$build/run"
mkdir "$build/run"
cd "$build/run"
while IFS= read -r expected; do
    check "${expected#"$root"/}" prints_expected "$expected"
done < <(find "$root/tests/scripts" -name '*.out' | sort)
for unit in "${units[@]}"; do check "unit/$unit" "${emulator[@]}" "$build/tests/${unit}_tests" --gtest_brief=1; done
exit $status
