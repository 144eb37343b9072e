#!/usr/bin/env bash
# The audit fails on an admitted proof and on a new axiom, even if no theorem uses them.
source tests/coq/common.bash
[[ -f build/coq/Headline.vo ]] || { echo "skipped: run ./check proofs first"; exit 77; }

mkdir "$scratch/build" "$scratch/proofs-check"
cp -a proofs-check/coq "$scratch/proofs-check"
flock build/coq/.lock cp -a build/coq "$scratch/build"
cat >"$scratch/proofs-check/coq/Examples/Unfinished.v" <<'COQ'
From Coq Require Import ClassicalEpsilon.
Section Hidden.
  Lemma left_open : 1 = 2.
  Proof. Admitted.
End Hidden.
Module Inner.
  Axiom taken_on_trust : False.
End Inner.
Definition chooses := @epsilon.
COQ
expect 1 "beyond the axioms of the real numbers" "$scratch/proofs-check/coq/check"
printed left_open
printed taken_on_trust
printed constructive_indefinite_description

cat >"$scratch/admitted.v" <<'COQ'
From Halpern Require Import Soundness.
Definition constant : Q := 0 # 1.
Theorem certified_rate : 1 <= real constant.
Proof. Admitted.
COQ
expect 1 "beyond the axioms of the real numbers: Certified.certified_rate" proofs-check/coq/check "$scratch/admitted.v"
