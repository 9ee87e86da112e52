#!/bin/sh
# Puts into a folder a launcher for each Pd in which the archives can be tried on a Debian amd64
# machine, named SYSTEM-CPU-FLOATSIZE. All come from Debian 12, and none is installed.
# With `native` after the folder, it gets only a newer Pd for this machine, and builds libpd.
set -eu
mkdir -p "$1"
cd "$1"
here=$PWD

# apt with lists of its own, and nothing installed, so that it fetches every dependency.
private_apt() {
    apt-get -qq -o Dir::Etc::SourceList="$here/apt/sources.list" -o Dir::Etc::SourceParts=- \
        -o Dir::State::Lists="$here/apt/lists" -o Dir::State::status="$here/apt/status" \
        -o Dir::Cache="$here/apt/$cpu" -o APT::Architecture="$cpu" -o APT::Architectures="$cpu" \
        -o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=1 "$@"
}

launcher() {
    printf '#!/bin/sh\n%s "$@"\n' "$2" > "$1"
    chmod +x "$1"
}

# Debian's own builds of Pd 0.55, which has both precisions.
linux_pds() {
    cpu=$1 libraries=$2-linux-gnu loader=$3 emulator=$4 root=$here/root-$1
    mkdir -p "apt/$cpu/archives/partial"
    private_apt update
    private_apt install -y --download-only --no-install-recommends -t bookworm-backports \
        puredata-core puredata64-core puredata-extra
    for package in "apt/$cpu/archives"/*.deb; do
        dpkg-deb -x "$package" "$root"
    done
    start="exec $emulator '$root/lib/$libraries/$loader'"
    start="$start --library-path '$root/lib/$libraries:$root/usr/lib/$libraries'"
    launcher "Linux-$cpu-32" "$start '$root/usr/lib/puredata/bin/pd'"
    launcher "Linux-$cpu-64" "$start '$root/usr/lib/puredata/bin/pd64'"
}

# Pd 0.53 with no audio or MIDI driver. MinGW gives it another C runtime than the externals have.
windows_pd() {
    size=$1 name=$2 root=$here/root-windows-$1
    mkdir -p "$root/bin"
    cp -R source/extra "$root"
    sources=$(find source/src -name '[dgmsx]_*.c' | grep -Ev 'fftw|libpd|s_(audio_|midi_|entry|watchdog)')
    # shellcheck disable=SC2086
    x86_64-w64-mingw32-gcc -O1 -w -shared -static -o "$root/bin/$name.dll" \
        -DPD -DPD_INTERNAL -DPD_FLOATSIZE="$size" -DUSEAPI_DUMMY -DWISH='"wish.exe"' \
        $sources source/src/s_audio_dummy.c source/src/s_midi_dummy.c \
        -Wl,--export-all-symbols -lws2_32 -lwinmm -lole32 -lpthread
    x86_64-w64-mingw32-gcc -o "$root/bin/$name.exe" source/src/s_entry.c "$root/bin/$name.dll"
    launcher "Windows-amd64-$size" "exec wine '$root/bin/$name.exe'"
}

# libpd for several instances, as plugdata and phone apps have it.
build_libpd() {
    mkdir -p libpd
    find "$here/source/src" -name '[dgmsxz]_*.c' |
        grep -Ev 'fftw|s_(audio_[^d]|midi|entry|watchdog|file)' |
        (cd libpd && xargs -n 8 -P "$(getconf _NPROCESSORS_ONLN)" cc -c -w -DPD -DPD_INTERNAL \
            -DPDINSTANCE -DPDTHREADS -DUSEAPI_DUMMY -DHAVE_UNISTD_H -DHAVE_ALLOCA_H -DHAVE_LIBDL)
    ar rcs libpd.a libpd/*.o
}

# shellcheck disable=SC2016
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
if [ -z "$mirror" ]; then
    echo "apt knows no Debian mirror: run this on Debian, after apt-get update." >&2
    exit 1
fi
mkdir -p apt/lists/partial source
: > apt/status
printf '%s %s %s main\n' deb "$mirror" bookworm deb "$mirror" bookworm-backports \
    deb-src "$mirror" bookworm > apt/sources.list

linux_pds amd64 x86_64 ld-linux-x86-64.so.2 ""
(cd apt && private_apt source --tar-only puredata/bookworm)
tar -xf apt/puredata_*.orig.tar.* -C source --strip-components 1
if [ "${2:-}" = native ]; then
    build_libpd
    exit
fi
linux_pds arm64 aarch64 ld-linux-aarch64.so.1 qemu-aarch64
windows_pd 32 pd
windows_pd 64 pd64
