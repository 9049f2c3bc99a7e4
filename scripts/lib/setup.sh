# shellcheck shell=bash
# Shared by the scripts: installs what is missing, and builds. All its output goes to standard error.

# The scripts that source this file read its variables.
# shellcheck disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

build_packages=(g++ cmake ninja-build pkg-config qt6-base-dev qt6-qpa-plugins qt6-svg-dev libqt6sql6-sqlite
    libqcustomplot-dev libfftw3-dev libsndfile1-dev portaudio19-dev libeigen3-dev libexpected-dev libsoxr-dev
    libflac-dev libmpg123-dev ffmpeg fonts-inter fonts-dejavu-core fonts-wqy-microhei)

test_packages=(python3 python3-scipy python3-soundfile bsdutils poppler-utils xz-utils locales xvfb xauth dbus-daemon
    pulseaudio pulseaudio-utils libasound2-plugins)
# Debian 13 has split off the plug-in that reads SVG.
if grep -qsE '^1[3-9]' /etc/debian_version; then
    test_packages+=(qt6-svg-plugins)
fi
sanitizer_packages=(clang-16 libclang-rt-16-dev llvm-16)
windows_packages=(g++-mingw-w64-x86-64-posix dpkg-dev make tcl bzip2 xz-utils nsis)

export RAILSBACK_WINDOWS_CACHE=${RAILSBACK_WINDOWS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/railsback-windows}

is_installed() {
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

apt_get() {
    local sudo=()
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. As root, run: apt-get $*" >&2
            return 1
        fi
        sudo=(sudo)
    fi
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -y -qq --no-install-recommends "$@" >&2 </dev/null
}

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian: install the equivalents of $* yourself if the build fails." >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing$( ((EUID == 0)) || echo ' with sudo'): ${missing[*]}" >&2
    apt_get update
    apt_get install "${missing[@]}"
}

build_preset() {
    (cd "$root" && cmake --preset "$1" --log-level=WARNING && cmake --build --preset "$1" -j "$(nproc)") >&2
}

# build TARGET [CMAKE_OPTION...]
build() {
    local target=$1
    shift
    if (($#)) || [[ ! -f $root/build/build.ninja ]]; then
        (cd "$root" && cmake --preset default --log-level=WARNING "$@") >&2
    fi
    cmake --build "$root/build" --target check_layers "$target" -j "$(nproc)" 2>&1 |
        sed -u '/Re-checking globbed\|includes point one way\|no work to do/d' >&2
}
