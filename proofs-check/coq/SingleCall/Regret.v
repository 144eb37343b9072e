(** Section 2.1, repaired: the gap and the regret on a bounded set.

    With Algorithm 1's own H the bounds of that section have no universal constant, since the steps are too long
    when L is small. They hold once H is also at least U / diameter and sigma / diameter. *)
From Halpern Require Export SingleCall.Rate Gap.

Lemma repaired_H_suffices L B U sigma diameter (H := sqrt ((L + (U + sigma) / diameter) ^ 2 + 2 * B ^ 2)) :
  0 <= L -> 0 <= U -> 0 <= sigma -> 0 < diameter ->
  L ^ 2 + 2 * B ^ 2 <= H ^ 2 /\ U <= H * diameter /\ sigma <= H * diameter.
Proof.
  intros. assert (0 <= (U + sigma) / diameter) by sign.
  assert (square : H ^ 2 = (L + (U + sigma) / diameter) ^ 2 + 2 * B ^ 2) by (apply pow2_sqrt; sign).
  assert ((U + sigma) / diameter <= H) by (apply le_of_square_le; [apply sqrt_pos | nra]).
  assert (U + sigma <= H * diameter) by slack (diameter * (H - (U + sigma) / diameter)). nra.
Qed.

Section Regret.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P} {B sigma H : R}.
  Local Notation z := (single_call (single_call_schedule 2 H)).

  (** Reg_T(u), the sum over t < T of <G z_t, z_t - u>. *)
  Fixpoint total_regret (u : V) (T : nat) : history T -> R :=
    match T with
    | O => fun _ => 0
    | S t => fun h => total_regret u t (fst h) + ⟨G (z t (fst h)), z t (fst h) - u⟩
    end.

  Context (parameters : single_call_parameters L B 2 H) (variance : variance_bounded B sigma).
  Variables diameter U : R.
  Hypothesis constrained : is_indicator r.
  Hypothesis bounded : forall x y, dom r x -> dom r y -> ‖x - y‖ <= diameter.
  Hypothesis operator_bounded : forall x, dom r x -> ‖G x‖ <= U.
  Hypotheses (H_covers_U : U <= H * diameter) (H_covers_sigma : 0 <= sigma <= H * diameter).
  Let H_pos := H_positive _ _ _ _ parameters.

  Let D_small : D <= diameter.
  Proof. apply bounded; [apply start_in_dom | apply solution]. Qed.

  Let diameter_nonneg : 0 <= diameter.
  Proof. generalize D_nonneg. lra. Qed.

  Lemma bounded_constant : single_call_constant L B sigma D 2 H (/ H) <= 27 / 2 * H * diameter.
  Proof.
    pose proof (H_large _ _ _ _ parameters). pose proof (pow2_ge_0 B). pose proof (pow2_ge_0 L).
    apply sqrt_le_of_square; [sign|].
    assert (5 / 3 <= 2 ^^ (3 / 4)).
    { assert (7 / 5 <= sqrt 2) by (apply le_of_square_le; [|rewrite pow2_sqrt]; sign).
      apply le_of_square_le; [sign|]. rewrite three_quarter_power_squared; lra. }
    assert (L <= H) by (apply le_of_square_le; lra).
    assert (L / (H * 2 ^^ (3 / 4)) <= 3 / 5) by (apply div_le; [sign | nra]).
    assert (2 * (/ (/ H) ^ 2 + L ^ 2) / (H ^ 2 * (2 - 1 / 2)) <= 8 / 3).
    { rewrite pow_inv, Rinv_inv. apply div_le; [sign | lra]. }
    assert (B ^ 2 <= H ^ 2 / 2) by lra. destruct H_covers_sigma.
    apply Rle_trans with (25 * 2 ^ 2 * H ^ 2 * diameter ^ 2 / 8 * (3 + 3 / 5) ^ 2
                          + 8 / 3 * ((H * diameter) ^ 2 + 25 / 2 * (H ^ 2 / 2) * diameter ^ 2)).
    - termwise.
    - slack (11 / 12 * (H * diameter) ^ 2).
  Qed.

  (** A bound on <G z_t, z_t - u> for all u at once, with its expectation. *)
  Lemma uniform_gap_bound (t : nat) : exists bound : history t -> R,
    (forall h u, dom r u -> ⟨G (z t h), z t h - u⟩ <= bound h) /\
    mean_le (E t) bound (27 * H * diameter ^ 2 / (t + 1) ^^ (1 / 4)).
  Proof.
    assert (rho_pos : 0 < / H) by sign.
    assert (operator_small : forall h, ‖G (z t h)‖ <= H * diameter).
    { intros h. generalize (operator_bounded _ (single_call_in_dom (single_call_admissible parameters) t h)). lra. }
    destruct t as [|t].
    - exists (fun _ => H * diameter * diameter). split.
      + intros h u u_in. eapply Rle_trans; [apply cauchy_schwarz | termwise]; auto using start_in_dom.
      + apply mean_at_start. cbn [INR]. rewrite Rplus_0_l, power_of_one. slack (26 * H * diameter ^ 2).
    - exists (fun h => (diameter + / H * (H * diameter)) * ‖gradient_mapping (/ H) (z (S t) h)‖). split.
      + intros h u u_in. eapply Rle_trans; [now apply (gap_term_by_mapping constrained (/ H)) | termwise]; auto.
        apply bounded; [now apply mapping_subgradient | assumption].
      + eapply mean_raise; [apply mean_scale, jensen, (single_call_rate parameters variance); sign || lia|].
        replace (S t - 1 + 2) with (S t + 1) by ring. pose proof bounded_constant.
        slack (2 * diameter * (27 / 2 * H * diameter - single_call_constant L B sigma D 2 H (/ H)) /
          (S t + 1) ^^ (1 / 4)).
  Qed.

  Lemma regret_sum u (t : nat) : dom r u ->
    mean_le (E (S t)) (total_regret u (S t)) (36 * H * diameter ^ 2 * (t + 1) ^^ (3 / 4)).
  Proof.
    intros u_in. induction t as [|t earlier].
    - destruct (uniform_gap_bound 0) as (bound & above & expected%mean_of_past).
      apply (mean_weaken _ _ _ _ _ expected).
      + intros h. cbn [total_regret]. rewrite Rplus_0_l. now apply above.
      + cbn [INR]. rewrite Rplus_0_l, !power_of_one. slack (9 * H * diameter ^ 2).
    - destruct (uniform_gap_bound (S t)) as (bound & above & expected).
      apply (mean_weaken _ _ _ _ _ (mean_of_past _ _ _ (mean_plus _ _ _ _ _ earlier expected))).
      + intros h. now apply Rplus_le_compat_l, above.
      + rewrite S_INR. pose proof (pos_INR t). set (s := t + 1). assert (0 < s) by (unfold s; lra).
        pose proof (power_tangent (s + 1) s (3 / 4) ltac:(lra) ltac:(lra) ltac:(lra)) as tangent.
        rewrite (three_quarter_power (s + 1)) in * by lra. set (q := (s + 1) ^^ (1 / 4)) in *.
        assert (0 < q) by apply power_pos.
        slack (36 * H * diameter ^ 2 * ((s + 1) / q) *
          (1 + 3 / 4 * (s - (s + 1)) / (s + 1) - s ^^ (3 / 4) / ((s + 1) / q))).
  Qed.

  (** The two bounds of Section 2.1, with H * diameter in the place of L D + U + sigma. *)
  Theorem regret :
    (forall (t : nat) gap, (forall h, is_gap (dom r) (z t h) (gap h)) ->
       mean_le (E t) gap (27 * H * diameter ^ 2 / (t + 1) ^^ (1 / 4))) /\
    (forall (T : nat) u, (1 <= T)%nat -> dom r u ->
       mean_le (E T) (total_regret u T) (36 * H * diameter ^ 2 * T ^^ (3 / 4))).
  Proof.
    split.
    - intros t gap supremum. destruct (uniform_gap_bound t) as (bound & above & expected).
      apply (mean_weaken _ _ _ _ _ expected); [|lra]. intros h. apply (gap_le _ _ _ _ (supremum h)), above.
    - intros [|t] u ? u_in; [lia|]. rewrite S_INR. now apply regret_sum.
  Qed.
End Regret.
Arguments total_regret {V P oracle} H.
