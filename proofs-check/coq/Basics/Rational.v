(** Rationals as real numbers. *)
From Coq Require Export QArith Qreals Qminmax.
From Halpern Require Export Arithmetic.

(** Equal to [Q2R], but [real (3 # 2)] computes to the numeral [3 / 2], and [real 3] to [3]. *)
Definition real (x : Q) : R :=
  match Qden x with
  | xH => IZR (Qnum x)
  | denominator => IZR (Qnum x) / IZR (Zpos denominator)
  end.

Lemma real_is_Q2R x : real x = Q2R x.
Proof. destruct x as [n []]; unfold real, Q2R; cbn; reflexivity || field. Qed.

Lemma real_plus x y : real (x + y) = real x + real y.
Proof. rewrite !real_is_Q2R. apply Q2R_plus. Qed.

Lemma real_minus x y : real (x - y) = real x - real y.
Proof. rewrite !real_is_Q2R. apply Q2R_minus. Qed.

Lemma real_mult x y : real (x * y) = real x * real y.
Proof. rewrite !real_is_Q2R. apply Q2R_mult. Qed.

Lemma real_inv x : real (/ x) = / real x.
Proof.
  rewrite !real_is_Q2R. destruct (Qeq_dec x 0) as [zero|]; [|now apply Q2R_inv].
  rewrite zero. change (/ 0)%Q with 0%Q. now rewrite RMicromega.Q2R_0, Rinv_0.
Qed.

Lemma real_div x y : real (x / y) = real x / real y.
Proof. unfold Qdiv. now rewrite real_mult, real_inv. Qed.

Lemma real_reduced x : real (Qred x) = real x.
Proof. rewrite !real_is_Q2R. apply Qeq_eqR, Qred_correct. Qed.

Lemma real_max x y : real (Qmax x y) = Rmax (real x) (real y).
Proof.
  rewrite !real_is_Q2R. destruct (Q.max_spec_le x y) as [[order ->]|[order ->]]; apply Qle_Rle in order.
  - now rewrite Rmax_right.
  - now rewrite Rmax_left.
Qed.

Lemma real_min x y : real (Qmin x y) = Rmin (real x) (real y).
Proof.
  rewrite !real_is_Q2R. destruct (Q.min_spec_le x y) as [[order ->]|[order ->]]; apply Qle_Rle in order.
  - now rewrite Rmin_left.
  - now rewrite Rmin_right.
Qed.

Lemma real_le x y : Qle_bool x y = true -> real x <= real y.
Proof. rewrite !real_is_Q2R. intros. now apply Qle_Rle, Qle_bool_iff. Qed.

Lemma real_lt x y : negb (Qle_bool y x) = true -> real x < real y.
Proof.
  rewrite !real_is_Q2R. intros refuted. apply Qlt_Rlt, Qnot_le_lt. intros order%Qle_bool_iff.
  now rewrite order in refuted.
Qed.

#[export] Hint Rewrite real_plus real_minus real_mult real_inv real_div real_reduced real_max real_min : real.
#[global] Open Scope R_scope.
