#!/usr/bin/env bash
# The reader's flags, standard input, notes and exit status, through the command.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# expect STATUS STREAM TEXT ARGUMENTS...
expect() {
  local status=0
  "$HALPERN" solve "${@:4}" --method storm --steps 10 >"$scratch/out" 2>"$scratch/err" || status=$?
  if ((status != $1)) || ! grep -qF -- "$3" "$scratch/$2"; then
    echo "solve ${*:4}: expected status $1 and '$3', but got status $status and:"
    cat "$scratch/out" "$scratch/err"
    exit 1
  fi
}

gzip <examples/rock_paper_scissors.csv | expect 0 out "scissors = " -
head -c 100000000 /dev/zero | gzip >"$scratch/member.gz"
expect 2 err "expands beyond the limit" - < <(while cat "$scratch/member.gz"; do :; done)
expect 0 out "dimension 2" - <examples/rotation.toml
expect 0 out "the row player minimises" examples/blotto.csv --row-minimizes
expect 0 out "the target is 'stops'; scale unit-rows" examples/regression.csv --as robust-ls --target 4 \
  --scale unit-rows --x-radius inf --y-radius 1/4 --weight 2 --precision 128
printf 'a;1,000;2\nb;;3\nc;4;5\n' | expect 0 err "dropped 1 row" - --as robust-ls --decimal comma \
  --drop-text-columns --drop-incomplete-rows
printf '\344\340,7\n1,2\n' | expect 0 out "да = " - --encoding windows-1251 --header yes --row-names no
printf '1,2\n3\n' | expect 2 err "standard input, line 2: has 1 cell" -
expect 2 err "--header is 'maybe', but must be one of: yes, no" examples/blotto.csv --header maybe
