#!/bin/sh
# Makes sure that Pd and its headers are there: by apt where that needs no password, and otherwise
# by saying what to install. Arguments name further packages that are nice to have.

can_apt() {
    command -v apt-get >/dev/null && { [ "$(id -u)" = 0 ] || sudo -n true 2>/dev/null; }
}

as_root() {
    if [ "$(id -u)" = 0 ]; then env "$@"; else sudo env "$@"; fi
}

# One at a time, so that a package that this system lacks does not keep out the others.
apt_install() {
    echo "Installing these system packages with apt:" "$@"
    as_root apt-get update -qq
    for package in "$@"; do
        as_root DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq -y --no-install-recommends "$package"
    done
}

has_pd() {
    if [ -n "$PD" ] || ls /Applications/Pd*.app >/dev/null 2>&1; then
        return 0
    fi
    program=$(command -v pd) || return 1
    [ -f /usr/include/pd/m_pd.h ] || [ -f "${program%/*}/../include/pd/m_pd.h" ]
}

if ! has_pd && ! { can_apt && apt_install puredata-core puredata-dev puredata-extra; has_pd; }; then
    echo "Install Pure Data with its headers (Debian: sudo apt install puredata puredata-dev)." >&2
    exit 1
fi

missing=
for package in "$@"; do
    dpkg -s "$package" 2>/dev/null | grep -q '^Status: .* installed' || missing="$missing $package"
done
if [ -n "$missing" ] && can_apt; then
    apt_install $missing || true
elif [ -n "$missing" ]; then
    echo "Going on without installing these, by Debian's names:$missing"
fi
