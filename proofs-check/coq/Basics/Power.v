(** Real powers [x ^^ p] of a positive number. *)
From Halpern Require Export Arithmetic.

Infix "^^" := Rpower (at level 30, right associativity) : R_scope.

Lemma power_pos x p : 0 < x ^^ p.
Proof. apply exp_pos. Qed.
#[export] Hint Resolve power_pos : sign.

Lemma power_of_one p : 1 ^^ p = 1.
Proof. unfold Rpower. now rewrite ln_1, Rmult_0_r, exp_0. Qed.

Lemma power_half x : 0 < x -> x ^^ (1 / 2) = sqrt x.
Proof. intros. rewrite <- Rpower_sqrt by assumption. f_equal. lra. Qed.

Lemma power_product x p q sum : p + q = sum -> x ^^ p * x ^^ q = x ^^ sum.
Proof. intros <-. now rewrite Rpower_plus. Qed.

Lemma power_complement x p : 0 < x -> x ^^ p = x / x ^^ (1 - p).
Proof.
  intros. rewrite <- (Rpower_1 x) at 2 by assumption.
  rewrite <- (power_product x p (1 - p) 1) by lra. field; sign.
Qed.

Lemma power_quotient x y p : 0 < x -> 0 < y -> (x / y) ^^ p = x ^^ p / y ^^ p.
Proof.
  intros. replace x with (x / y * y) at 2 by (field; sign).
  rewrite <- (Rpower_mult_distr (x / y) y) by sign. field; sign.
Qed.

Lemma power_le x y p : 0 <= p -> 0 < x <= y -> x ^^ p <= y ^^ p.
Proof. apply Rle_Rpower_l. Qed.

Lemma one_le_power x p : 0 <= p -> 1 <= x -> 1 <= x ^^ p.
Proof. intros. rewrite <- (power_of_one p). apply power_le; lra. Qed.

Lemma quarter_power_squared x : 0 < x -> (x ^^ (1 / 4)) ^ 2 = sqrt x.
Proof. intros. rewrite <- power_half, <- (power_product x (1 / 4) (1 / 4) (1 / 2)) by lra. ring. Qed.

Lemma three_quarter_power x : 0 < x -> x ^^ (3 / 4) = x / x ^^ (1 / 4).
Proof. intros. rewrite power_complement by assumption. do 2 f_equal. lra. Qed.

Lemma three_quarter_power_squared x : 0 < x -> (x ^^ (3 / 4)) ^ 2 = x * sqrt x.
Proof.
  intros. rewrite <- (Rpower_1 x) at 2 by assumption.
  rewrite <- power_half, (power_product x 1 (1 / 2) (3 / 4 + 3 / 4)), Rpower_plus by lra. ring.
Qed.

(** Bernoulli's inequality: a concave power lies below its tangent at 1. *)
Lemma bernoulli x p : 0 < x -> 0 <= p <= 1 -> x ^^ p <= 1 + p * (x - 1).
Proof.
  intros x_sign p_range.
  assert (mean : 1 <= p * x ^^ (1 - p) + (1 - p) * x ^^ (- p)).
  { unfold Rpower. pose proof (exp_ineq1_le ((1 - p) * ln x)). pose proof (exp_ineq1_le (- p * ln x)). nra. }
  apply (Rmult_le_compat_l (x ^^ p)) in mean; [|sign].
  pose proof (power_product x p (1 - p) 1 ltac:(lra)) as first. rewrite Rpower_1 in first by assumption.
  pose proof (power_product x p (- p) 0 ltac:(lra)) as second. rewrite Rpower_O in second by assumption.
  nra.
Qed.

Lemma power_tangent x y p : 0 < x -> 0 < y -> 0 <= p <= 1 -> y ^^ p / x ^^ p <= 1 + p * (y - x) / x.
Proof.
  intros. rewrite <- power_quotient by assumption.
  eapply Rle_trans; [apply bernoulli; [sign | assumption] | slack 0].
Qed.
