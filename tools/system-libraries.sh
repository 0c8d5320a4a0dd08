#!/bin/sh
# Make sure that this machine has what pip cannot bring: Python 3.11 with venv, and Pango.
# As root on Debian or Ubuntu it installs them. Elsewhere it prints the one command that does.
set -eu
python=${1:-python3}

if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    echo "coordbot needs Python 3.11 or later. Name one with: make PYTHON=python3.12" >&2
    exit 1
fi

if "$python" 2>/dev/null <<'CHECK'
import ensurepip, glob, sys
from ctypes.util import find_library

sys.exit(not (find_library("pangoft2-1.0") or glob.glob("/opt/homebrew/lib/libpangoft2*")))
CHECK
then
    exit 0
fi

if command -v apt-get >/dev/null; then
    packages="python3-venv libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
    if [ "$(id -u)" = 0 ]; then
        apt-get update
        # shellcheck disable=SC2086
        DEBIAN_FRONTEND=noninteractive exec apt-get install -y --no-install-recommends $packages
    fi
    command="sudo apt-get install $packages"
elif command -v dnf >/dev/null; then
    command="sudo dnf install pango"
elif command -v pacman >/dev/null; then
    command="sudo pacman -S pango"
elif command -v apk >/dev/null; then
    command="sudo apk add pango harfbuzz-subset"
else
    command="brew install pango"
fi
printf 'A system library is missing. Install it with this, and run make again:\n\n    %s\n\n' "$command" >&2
exit 1
