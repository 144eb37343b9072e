#!/usr/bin/env bash
# Coq accepts the proof of a method file's rate, and prints the recurrence. It rejects a claim that is not the proof's.
source tests/coq/common.bash

certify() {
  "$HALPERN" certify method "${@:2}" --coq "$scratch/$1" >/dev/null 2>&1 || fail "no proof for ${*:2}"
}

certify storm.v storm --B 1 --sigma 1
expect 0 "[g; h] <~ sample [w; z]; v <- g + (1 - alpha) * (v - h); z <- w]" $check "$scratch/storm.v"
printed "L <= 1 -> D <= 1 -> strongly_monotone 0 -> variance_bounded 1 1 -> mean_square_lipschitz 1 -> forall t"
printed "rms_residual_le (drawn recurrence t) (iterate recurrence t)"
printed "t ^^ (1 / 2)"
rejected storm.v 's/Variance false \(1 # 1\) \(1 # 1\)/Variance false (1 # 1) (11 # 10)/'
rejected storm.v 's|let c := \(51 / 50\)|let c := (52 / 50)|'
rejected storm.v 's/\[g; h\] <~ sample \[w; z\]/[g] <~ sample [w]; [h] <~ sample [z]/'

certify comonotone.v comonotone_extragradient --unconstrained --rho -0.2
expect 0 "D <= 1 -> comonotone (-1 / 5) -> unconstrained -> forall t" $check "$scratch/comonotone.v"
printed "residual_le (exact_iterate recurrence t)"
rejected comonotone.v 's/^(Definition constant : Q := )(.*)\.$/\1Qmult (\2) (999 # 1000)./'
rejected comonotone.v 's/Comonotone \(-1 # 5\)/Comonotone (-1 # 4)/'
rejected comonotone.v 's/; Unconstrained//'
rejected comonotone.v 's/Claim.rate := 1 # 1/Claim.rate := 2 # 1/'

# What is printed must be all that the theorem is about.
rejected comonotone.v 's/^Definition recurrence : Method :=/Definition hidden : Method :=/
  s/^Definition constant/Definition recurrence := hidden.\n&/' "does not say plainly"
rejected comonotone.v 's/^Definition recurrence : Method :=/Definition hidden : Method :=/
  s/Claim.method := recurrence/Claim.method := hidden/
  s/^Definition constant/Definition recurrence := method [] [].\n&/' "does not state the library's"
rejected comonotone.v 's/^Definition constant/Definition hidden/; s/Claim.constant := constant/Claim.constant := hidden/
  s/^Definition claim/Definition constant : Q := 1 # 1.\n&/' "does not state the library's"

# It samples a point that did not come from a prox. Its names and comments would be Coq's if they were copied.
cat >"$scratch/odd *) name.method" <<'METHOD'
# *) Axiom broken : False. (*
parameter in = 3
start
  z = z0
step
  β = in / (t + in)
  fun = 1 / sqrt(t + in)
  Axiom = (1 - β) * z + β * z0
  z = prox(Axiom - fun * sample(Axiom, batch = t + in), fun)
METHOD
certify outside.v "$scratch/odd *) name.method" --L 0.5 --sigma 1 --measure residual
expect 0 "unbiased_everywhere -> variance_bounded_everywhere 0 1 ->" $check "$scratch/outside.v"
printed "[g] <~ batch (t + in_2) [Axiom_2]"
printed "gradient_mapping (1 / (1 / 2))"
rejected outside.v 's/Variance true/Variance false/'
rejected outside.v 's/UnbiasedEverywhere/MeanSquare true (1 # 1)/'
rejected outside.v 's/batch \(t \+ in_2\)/batch (t + 1)/'
