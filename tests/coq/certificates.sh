#!/usr/bin/env bash
# Coq accepts the command's certificate for each method and prints the user's numbers. It rejects a false one.
source tests/coq/common.bash

certify() {
  "$HALPERN" certify schedule "${@:2}" --coq "$scratch/$1" >/dev/null
}

certify "my storm-1.v" --method storm --L 8 --Lambda 40 --B 57 --sigma 6 --D 1.4
expect 0 "L <= 8 -> D <= 7 / 5 -> variance_bounded 57 6 -> mean_square_lipschitz 40" $check "$scratch/my storm-1.v"
printed "t ^^ (1 / 2)"

certify single.v --method single-call --L 2 --B 1 --sigma 0.5 --D 3 --a 2.5 --power 0.7
expect 0 "L <= 2 -> D <= 3 -> variance_bounded 1 (1 / 2)" $check "$scratch/single.v"
printed "t ^^ (1 / 5)"

certify moving.v --method adaptive --L 1 --Lambda 5 --B 0.5 --sigma 2 --D 2
expect 0 "L <= 1 -> diameter_le 2 -> variance_bounded (1 / 2) 2 -> mean_square_lipschitz 5" $check "$scratch/moving.v"
printed "moving_storm"

# An earlier release wrote this one.
cp tests/release/stored/certificate.v "$scratch/anchored.v"
expect 0 "power_schedule 2 1 3 (3 / 4)" $check "$scratch/anchored.v"

# K less one part in a thousand.
for file in "my storm-1.v" single.v anchored.v moving.v; do
  rejected "$file" 's/^(Definition constant : Q := )(.*)\.$/\1Qmult (\2) (999 # 1000)./'
done
rejected "my storm-1.v" 's/(Certificate.sigma := ).*/\160 # 1;/'
rejected single.v 's/(Certificate.B := ).*/\12 # 1;/'

# The statement cannot claim more than the rows that were checked.
sed 's/D <= 3 ->/D <= 4 ->/' "$scratch/single.v" >"$scratch/edited.v"
expect 1 "Coq does not accept" $check "$scratch/edited.v"

# For every D. With B = 0 the part for the distance has no noise at all, and with sigma = 0 the other part is empty.
certify every.v --every-D --method single-call --L 2 --sigma 3
expect 0 "L <= 2 -> variance_bounded 0 3 -> forall t" $check "$scratch/every.v"
printed "* D) / t ^^ (1 / 4)"
rejected every.v 's/^(Definition constant_per_distance : Q := )(.*)\.$/\1Qmult (\2) (999 # 1000)./'
certify every.v --every-D --method storm --Lambda 2 --B 3 --sigma 0
expect 0 "mean_square_lipschitz 2 -> forall t" $check "$scratch/every.v"
printed "((0 + "

expect 2 "cannot read the certificate" $check "$scratch/absent.v"
