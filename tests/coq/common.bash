# Shared by the scripts of this folder.
set -euo pipefail
command -v coqc >/dev/null || { echo "skipped: run ./check proofs first"; exit 77; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# expect STATUS TEXT COMMAND...: the command exits with STATUS, and prints TEXT however its lines are broken.
expect() {
  local wanted=$1 text=$2 status=0
  shift 2
  "$@" >"$scratch/output" 2>&1 || status=$?
  ((status == wanted)) || fail "$* exited with $status, not $wanted: $(cat "$scratch/output")"
  printed "$text"
}

printed() {
  [[ $(tr -s ' \n' ' ' <"$scratch/output") == *"$1"* ]] || fail "'$1' is missing from: $(cat "$scratch/output")"
}
