#!/bin/sh
# Fuzzes one target with libFuzzer under ASan and UBSan. Needs clang and its runtime libraries.
set -eu
target=${1:?usage: run.sh mesh|scene|experiment|solver_spec [SECONDS]}
source=$(cd "$(dirname "$0")/../.." && pwd)
build=$source/build/fuzz

cmake -S "$source" -B "$build" -DCMAKE_C_COMPILER=clang -DCMAKE_C_FLAGS=-fsanitize=fuzzer-no-link \
    -DCMAKE_C_FLAGS_RELEASE=-O1 -DPPN_SANITIZE=ON -DPPN_TESTS=ON -DPPN_FUZZ=ON
cmake --build "$build" --target "fuzz_$target"
/usr/bin/python3 -B "$source/tests/fuzz/corpus.py" "$target" "$build/corpus/$target"
exec "$build/tests/fuzz/fuzz_$target" -max_total_time="${2:-600}" -timeout=25 -max_len=8192 \
    -artifact_prefix="$build/$target-" "$build/corpus/$target"
