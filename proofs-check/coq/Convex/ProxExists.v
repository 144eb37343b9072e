(** The minimum that defines the proximal operator (Section 1.1, Notation) is attained. *)
From Coq Require Import Classical_Prop.
From Halpern Require Export Function.

Section Existence.
  Context {V : Hilbert} (r : ConvexFunction V) (eta : R) (x : V).
  Hypothesis eta_pos : 0 < eta.

  (** [eta] times the paper's objective. *)
  Definition prox_objective (u : V) : R := eta * r u + ‖u - x‖ ^ 2 / 2.

  Let nearly_minimal e u := dom r u /\ forall w, dom r w -> prox_objective u <= prox_objective w + e ^ 2 / 4.

  Lemma objective_strongly_convex u w k : dom r u -> dom r w -> 0 <= k <= 1 ->
    prox_objective (u + k *: (w - u)) <=
    prox_objective u + k * (prox_objective w - prox_objective u) - k * (1 - k) / 2 * ‖w - u‖ ^ 2.
  Proof.
    intros u_in w_in k_range. destruct (convex _ r u w k u_in w_in k_range) as [_ chord].
    apply (Rmult_le_compat_l eta) in chord; [|lra]. revert chord. unfold prox_objective. expand. lra.
  Qed.

  Lemma nearly_minimal_exists e : 0 < e -> exists u, nearly_minimal e u.
  Proof.
    intros e_sign. set (values := fun y => exists u, dom r u /\ y = - prox_objective u).
    destruct (completeness values) as (top & above & least).
    - destruct (bounded_below_by_cone r x) as (level & slope & cone).
      exists ((eta * slope) ^ 2 / 2 - eta * level). intros y (u & u_in & ->). unfold prox_objective.
      specialize (cone u u_in). pose proof (pow2_ge_0 (‖u - x‖ - eta * slope)). nra.
    - destruct (proper _ r) as [u u_in]. now exists (- prox_objective u), u.
    - apply NNPP. intros none. enough (top <= top - e ^ 2 / 4) by nra.
      apply least. intros y (u & u_in & ->). apply Rnot_lt_le. intros high.
      apply none. exists u. split; [assumption|]. intros w w_in.
      assert (- prox_objective w <= top) by (apply above; now exists w). lra.
  Qed.

  Lemma nearly_minimal_cauchy : cauchy nearly_minimal.
  Proof.
    split; [exact nearly_minimal_exists|]. intros e e' u w e_sign e'_sign [u_in u_low] [w_in w_low].
    assert (half : 0 <= / 2 <= 1) by lra.
    destruct (convex _ r w u (/ 2) w_in u_in half) as [middle_in _].
    pose proof (objective_strongly_convex w u (/ 2) w_in u_in half).
    specialize (u_low _ middle_in). specialize (w_low _ middle_in).
    assert (0 < e * e') by sign. apply le_of_square_le; lra.
  Qed.

  Lemma prox_exists : {p : V | dom r p /\ forall w, dom r w -> prox_objective p <= prox_objective w}.
  Proof.
    destruct (limit V _ nearly_minimal_cauchy) as [p p_limit]. exists p.
    assert (minimal : forall w, dom r w -> dom r p /\ r p <= (prox_objective w - ‖p - x‖ ^ 2 / 2) / eta).
    { intros w w_in. apply closed. intros bound bound_sign.
      destruct (small_factor (1 + (1 + ‖x - p‖) / eta) bound) as (e & [e_sign e_small] & small); [sign..|].
      destruct (nearly_minimal_exists e e_sign) as [u u_near].
      pose proof (p_limit e u e_sign u_near) as close. destruct u_near as [u_in u_low].
      assert (0 <= e * ((1 + ‖x - p‖) / eta)) by sign.
      exists u. repeat split; [assumption | lra |].
      assert (‖p - x‖ ^ 2 <= ‖u - x‖ ^ 2 + 2 * (‖x - p‖ * e)).
      { assert (cross : ‖x - p‖ * ‖u - p‖ <= ‖x - p‖ * e) by termwise.
        generalize (cauchy_schwarz (x - p) (u - p)) (inner_nonneg V (u - p)). revert cross. expand. lra. }
      enough (r u <= (prox_objective w - ‖p - x‖ ^ 2 / 2 + e * (1 + ‖x - p‖)) / eta) by lra.
      apply le_div; [assumption|]. specialize (u_low w w_in). unfold prox_objective in u_low at 1. nra. }
    split.
    - destruct (proper _ r) as [w w_in]. now apply (minimal w).
    - intros w w_in. destruct (minimal w w_in) as [_ low]. apply (Rmult_le_compat_l eta) in low; [|lra].
      field_simplify in low; [|lra]. unfold prox_objective at 1. lra.
  Qed.
End Existence.
