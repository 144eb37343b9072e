# Shared by the scripts of this folder.
set -euo pipefail
command -v coqc >/dev/null || { echo "skipped: run ./check proofs first"; exit 77; }
check=proofs-check/coq/check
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

# rejected FILE SED_SCRIPT [TEXT]: after that edit the file is rejected, by default because Coq's checker answers false.
rejected() {
  local is_false='The term "eq_refl" has type "true = true"'
  sed -E "$2" "$scratch/$1" >"$scratch/edited.v"
  if cmp -s "$scratch/$1" "$scratch/edited.v"; then fail "$2 changes nothing"; fi
  expect 1 "${3:-$is_false}" $check "$scratch/edited.v"
}
