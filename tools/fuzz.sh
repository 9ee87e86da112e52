#!/bin/sh
# fuzz.sh SECONDS [FORMAT...] runs libFuzzer on each of the core's parsers. An input that fails is
# left in tests/fuzz/FORMAT, where `make test` replays it.
set -eu
seconds=$1
shift
work=build/fuzz
mkdir -p $work
find externals/core -name '*.c' -exec clang -O1 -g -std=c11 -Iexternals/core -Iexternals -o $work/fuzzer \
    -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all \
    tests/fuzz/read_text.c externals/host/home.c externals/vst3/effects.c externals/vst3/parameters.c \
    externals/vst3/state.c build/externals/core/tables.c {} +

status=0
for format in ${*:-chords style chart sheet midi scl kbm notes score cues presets stage plugin}; do
    mkdir -p $work/"$format"
    cp patches/tables/* $work/"$format"
    if DESCANT_FORMAT=$format $work/fuzzer -max_total_time="$seconds" -max_len=8192 -timeout=5 \
        -artifact_prefix=tests/fuzz/"$format"/ $work/"$format" tests/fuzz/"$format" \
        2>$work/"$format".log; then
        echo "$format: $(tail -n 1 $work/"$format".log)"
    else
        echo "$format: failed; see $work/$format.log"
        status=1
    fi
done
exit $status
