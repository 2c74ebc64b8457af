# shellcheck shell=bash
# What the scripts of .ci share. They run from the repository's root.
set -euo pipefail
shopt -s inherit_errexit

scratch=$(mktemp -d)
trap 'jobs -p | xargs -r kill 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT

fail() {
  echo "error: $*" >&2
  exit 1
}

# need PROGRAM:PACKAGE...: installs the packages whose programs are missing. Needs apt, and root or sudo.
need() {
  local pair missing=() as_root=()
  for pair in "$@"; do
    command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  ((${#missing[@]})) || return 0
  [[ $(id -u) == 0 ]] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}
