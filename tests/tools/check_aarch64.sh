#!/usr/bin/env bash
# Cross-builds the command for AArch64 and runs the script tests under qemu-user. There is no PCRE2 for that target
# unless it is installed by hand, so `re` is left out, and so are the scripts that turn out to need it.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$root/build/aarch64
rm -rf "$build/run"
mkdir -p "$build/headers" "$build/run"
cp /usr/include/histedit.h "$build/headers"
cmake -S "$root" -B "$build" -D CMAKE_SYSTEM_NAME=Linux -D CMAKE_SYSTEM_PROCESSOR=aarch64 -D LONGHAND_TESTS=OFF \
    -D CMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -D CMAKE_CXX_FLAGS="-isystem $build/headers" -D LONGHAND_REGEX=OFF >/dev/null
cmake --build "$build" --parallel "${LONGHAND_JOBS:-2}" --target longhand >/dev/null

cd "$build/run"
status=0
while IFS= read -r expected; do
    script=${expected%.out}.py
    if qemu-aarch64 -L /usr/aarch64-linux-gnu "$build/longhand" "$script" </dev/null >../output 2>../errors &&
        cmp -s ../output "$expected"; then
        echo "passed:  ${script#"$root"/}"
    elif grep -q LONGHAND_REGEX ../output ../errors; then
        echo "skipped: ${script#"$root"/}"
    else
        echo "FAILED:  ${script#"$root"/}"
        status=1
    fi
done < <(find "$root/tests/scripts" -name '*.out' | sort)
exit $status
