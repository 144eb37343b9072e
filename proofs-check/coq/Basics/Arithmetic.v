(** Real arithmetic: two tactics, and the elementary inequalities that the proofs use. *)
From Coq Require Export Reals Lra Lia Psatz.
#[global] Open Scope R_scope.

(** A step number may stand in a formula, as it does in the paper. *)
Coercion INR : nat >-> R.

Create HintDb sign discriminated.
#[export] Hint Resolve pos_INR sqrt_pos Rabs_pos pow2_ge_0 : sign.

(** [sign] proves [0 <= x], [0 < x] or [x <> 0] by following the shape of [x]. *)
Ltac sign :=
  match goal with
  | _ => solve [trivial with sign]
  | |- _ /\ _ => split; sign
  | |- 0 <= _ * _ => apply Rmult_le_pos; sign
  | |- 0 < _ * _ => apply Rmult_lt_0_compat; sign
  | |- 0 <= _ / _ => apply Rmult_le_pos; sign
  | |- 0 < _ / _ => apply Rmult_lt_0_compat; sign
  | |- 0 < / _ => apply Rinv_0_lt_compat; sign
  | |- 0 <= / _ => apply Rlt_le, Rinv_0_lt_compat; sign
  | |- 0 <= _ ^ _ => apply pow_le; sign
  | |- 0 < _ ^ _ => apply pow_lt; sign
  | |- 0 < sqrt _ => apply sqrt_lt_R0; sign
  | |- 0 <= _ + _ => apply Rplus_le_le_0_compat; sign
  | |- 0 < _ + _ => apply Rplus_le_lt_0_compat; sign
  | |- 0 < _ + _ => apply Rplus_lt_le_0_compat; sign
  | |- _ <> 0 => apply Rgt_not_eq; unfold Rgt; sign
  | |- 0 <= _ => apply Rlt_le; solve [trivial with sign]
  | _ => lra
  end.

Lemma le_by_slack slack x y : y - x = slack -> 0 <= slack -> x <= y.
Proof. lra. Qed.

(** [slack e] proves [x <= y] from the identity [y - x = e], and leaves [0 <= e] if that is not evident. *)
Ltac slack e := apply (le_by_slack e); [field; sign | try solve [sign]].

Lemma one_le_step (t : nat) : (1 <= t)%nat -> 1 <= t.
Proof. apply (le_INR 1). Qed.

Lemma square_le x y : 0 <= x -> x <= y -> x ^ 2 <= y ^ 2.
Proof. nra. Qed.

Lemma le_of_square_le x y : 0 <= y -> x ^ 2 <= y ^ 2 -> x <= y.
Proof. nra. Qed.

Lemma sqrt_le_of_square x y : 0 <= y -> x <= y ^ 2 -> sqrt x <= y.
Proof. intros y_sign bound. rewrite <- (sqrt_pow2 y y_sign). now apply sqrt_le_1_alt. Qed.

Lemma square_quotient x y : (x / y) ^ 2 = x ^ 2 / y ^ 2.
Proof. unfold Rdiv. now rewrite Rpow_mult_distr, pow_inv. Qed.

Lemma div_le x y z : 0 < y -> x <= z * y -> x / y <= z.
Proof. intros. slack ((z * y - x) / y). Qed.

Lemma le_div x y z : 0 < y -> z * y <= x -> z <= x / y.
Proof. intros. slack ((x - z * y) / y). Qed.

Lemma div_le_div x x' y y' : 0 <= x <= x' -> 0 < y' <= y -> x / y <= x' / y'.
Proof. intros. slack (((x' - x) * y + x * (y - y')) / (y * y')). Qed.

(** [termwise] compares two sums of products of nonnegative numbers factor by factor. *)
Ltac termwise :=
  match goal with
  | |- ?x <= ?x => apply Rle_refl
  | _ => assumption
  | |- _ + _ <= _ + _ => apply Rplus_le_compat; termwise
  | |- ?k * _ <= ?k * _ => apply Rmult_le_compat_l; [solve [sign] | termwise]
  | |- _ * ?k <= _ * ?k => apply Rmult_le_compat_r; [solve [sign] | termwise]
  | |- _ / ?k <= _ / ?k => apply Rmult_le_compat_r; [solve [sign] | termwise]
  | |- _ * _ <= _ * _ => apply Rmult_le_compat; [solve [sign] | solve [sign] | termwise | termwise]
  | |- _ ^ 2 <= _ ^ 2 => apply square_le; [solve [sign] | termwise]
  | |- sqrt _ <= sqrt _ => apply sqrt_le_1_alt; termwise
  | _ => idtac
  end.

Lemma young weight x y : 0 < weight -> (x + y) ^ 2 <= (1 + weight) * x ^ 2 + (1 + / weight) * y ^ 2.
Proof. intros. slack ((weight * x - y) ^ 2 / weight). Qed.

Lemma young_even x y : (x + y) ^ 2 <= 2 * x ^ 2 + 2 * y ^ 2.
Proof. slack ((x - y) ^ 2). Qed.

Lemma small_factor k bound : 0 <= k -> 0 < bound -> exists e, 0 < e <= 1 /\ e * k <= bound.
Proof.
  intros. exists (bound / (bound + k)). repeat split.
  - sign.
  - apply div_le; lra.
  - slack (bound ^ 2 / (bound + k)).
Qed.

Lemma le_in_the_limit k x y : 0 <= k -> (forall e, 0 < e <= 1 -> x <= y + e * k) -> x <= y.
Proof.
  intros k_sign nearly. apply le_epsilon. intros bound bound_sign.
  destruct (small_factor k bound) as (e & e_range & small); auto.
  specialize (nearly e e_range). lra.
Qed.
