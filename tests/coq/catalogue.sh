#!/usr/bin/env bash
# Every claim of the catalogue has a Coq theorem of its name.
source tests/coq/common.bash
[[ -f build/coq/Headline.vo ]] || { echo "skipped: run ./check proofs first"; exit 77; }

# Coq lists in its .glob files what it has proved.
flock build/coq/.lock find build/coq -name '*.glob' -exec awk '$1 == "prf" || $1 == "thm" { print $4 }' {} + >"$scratch/theorems"
"$HALPERN" certify --list | tr - _ >"$scratch/claims"
grep -qx storm_rate "$scratch/claims" || fail "the catalogue's list lacks storm-rate"

missing=$(grep -vxFf "$scratch/theorems" "$scratch/claims" || true)
[[ -z $missing ]] || fail "no Coq theorem for: $missing"
