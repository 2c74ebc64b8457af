# shellcheck shell=bash
# What the parts of .ci/deploy share. They run from the repository's root.
source .ci/common.sh

# quietly COMMAND...: shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || fail "$*"$'\n'"$output"
}

# holds CLAIM JSON_FILE FILTER [JQ_OPTION...]
holds() {
  [[ $(jq "${@:4}" "$3" "$2") == true ]] || fail "not true: $1"
}

# start COMMAND...: runs a server that logs the loopback address it was given, and sets $address once it is ready.
start() {
  local log=$scratch/server.log
  : >"$log"
  "$@" >>"$log" 2>&1 &
  for _ in {1..240}; do
    address=$(sed -nE 's,.*(serving http://|Listening on.*address=)(127\.0\.0\.1:[0-9]+).*,\2,p' "$log")
    [[ $address ]] && curl --silent --fail --noproxy '*' --output /dev/null "http://$address/-/ready" && return
    kill -0 $! 2>/dev/null || break
    sleep 0.5
  done
  fail "$1 did not get ready:"$'\n'"$(<"$log")"
}

# Writes the files that the documentation's examples take for a token and an App's key.
write_credentials() {
  echo stand-in >"$1/token"
  quietly openssl genrsa -out "$1/app.pem" 2048
}

# manifest KEY: a string of Cargo.toml's [package].
manifest() {
  tomlq --exit-status --raw-output ".package[\"$1\"]" Cargo.toml
}
