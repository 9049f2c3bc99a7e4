# Shared by the scripts: installs what is missing, and builds. All its output goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

build_packages=(g++ cmake ninja-build pkg-config qt6-base-dev qt6-qpa-plugins qt6-svg-dev libqt6sql6-sqlite
    libqcustomplot-dev libfftw3-dev libsndfile1-dev portaudio19-dev libeigen3-dev libexpected-dev libsoxr-dev
    ffmpeg fonts-inter fonts-dejavu-core fonts-wqy-microhei)

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian: install the equivalents of $* yourself if the build fails." >&2
        return
    fi
    local package missing=() sudo=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        sudo=(sudo)
    fi
    echo "Installing${sudo:+ with sudo}: ${missing[*]}" >&2
    "${sudo[@]}" apt-get update -qq >&2
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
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
