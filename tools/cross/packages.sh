# Debian's packages, unpacked into a cache. The scripts beside this file source it.
#
# They are not installed, since that would put a second rustc into /usr/bin. So nothing needs
# root, and the system and rustup stay as they are.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
cache=${CANOPEN_CROSS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/canopen-cross}
deb=$cache/deb
build=${CARGO_TARGET_DIR:-$(realpath "$here/../..")/target}/cross

# Prints those of the packages on standard input that are not unpacked yet.
not_unpacked() {
    local package
    while read -r package; do
        [[ -e $deb/.unpacked/$package ]] || echo "$package"
    done
}

# unpack PACKAGE...: unpacks them, and those of their dependencies that the system lacks.
unpack() (
    mkdir -p "$deb/.unpacked" "$cache/apt/lists/partial"
    exec 9>"$cache/lock"
    flock 9
    [[ -n $(printf '%s\n' "$@" | not_unpacked) ]] || exit 0

    apt=(apt-get -o "Dir::State::Lists=$cache/apt/lists" -o "Dir::Cache=$cache/apt"
        -o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3)
    # The lists are renewed only now and then, since a security update removes older files.
    if [[ -z $(find "$cache/apt" -maxdepth 1 -name updated -mmin -60) ]]; then
        "${apt[@]}" update -qq >&2
        touch "$cache/apt/updated"
    fi
    lacking=$("${apt[@]}" --simulate install --no-install-recommends "$@" | awk '/^Inst/ { print $2 }')
    mapfile -t packages < <(printf '%s\n' "$@" $lacking | sort -u | not_unpacked)

    downloads=$(mktemp -d)
    trap 'rm -rf "$downloads"' EXIT
    cd "$downloads"
    "${apt[@]}" download -qq "${packages[@]}" >&2
    for file in *.deb; do
        dpkg --extract "$file" "$deb"
    done
    (cd "$deb/.unpacked" && touch "${packages[@]}")
)

# unpacked COMMAND...: runs a command with the unpacked programs and libraries in reach.
unpacked() {
    PATH=$deb/usr/bin:$PATH \
        LD_LIBRARY_PATH=$deb/usr/lib/x86_64-linux-gnu:$deb/lib/x86_64-linux-gnu:$deb/usr/lib "$@"
}

mingw=x86_64-w64-mingw32-gcc-win32
unpack_mingw() {
    unpack gcc-mingw-w64-x86-64-win32
}
