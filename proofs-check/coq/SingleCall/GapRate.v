(** Corollary 2.2 with an explicit constant, and the second half of Corollary 2.3. *)
From Halpern Require Export SingleCall.Rate Gap.

(** The bound on the root mean square of z_t - z0 in Appendix C. *)
Definition radius_constant (B sigma D a H : R) : R :=
  sqrt (25 / 2 * D ^ 2 + 2 * ((sigma ^ 2 + 25 / 2 * B ^ 2 * D ^ 2) / (H ^ 2 * (a - 1 / 2) * sqrt a))).

Section GapRate.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P} {B sigma a H : R}.
  Context (parameters : single_call_parameters L B a H) (variance : variance_bounded B sigma).
  Variables (rho : R) (U : V -> Prop) (radius : R).
  Hypotheses (rho_pos : 0 < rho) (constrained : is_indicator r).
  Hypotheses (radius_nonneg : 0 <= radius) (within : part_within (dom r) U z0 radius).
  Local Notation z := (single_call (single_call_schedule a H)).
  Local Notation K := (single_call_constant L B sigma D a H rho).
  Local Notation M := (radius_constant B sigma D a H).
  Let a_large := a_at_least_2 _ _ _ _ parameters.
  Let H_pos := H_positive _ _ _ _ parameters.

  Definition gap_bound (t : nat) : R :=
    let m := K / (t - 1 + a) ^^ (1 / 4) in (radius + rho * ‖G z0‖ + (1 + rho * L) * M) * m + rho * m ^ 2.

  Lemma rms_radius t : rms_le (E t) (fun h => ‖z t h - z0‖) M.
  Proof.
    pose proof (pos_INR t). apply rms_of_mean; [sign|].
    apply (tracking_radius parameters), (tracking_since parameters variance). lra.
  Qed.

  (** Corollary 2.2. *)
  Theorem gap_rate (t : nat) gap :
    (1 <= t)%nat -> (forall h, is_gap U (z t h) (gap h)) -> mean_le (E t) gap (gap_bound t).
  Proof.
    intros late supremum. pose proof (single_call_rate parameters variance rho rho_pos t late) as rate.
    pose proof (jensen _ _ _ rate). pose proof (mean_product _ _ _ _ _ (rms_radius t) rate). destruct rate.
    mean_below (fun h => (radius + rho * ‖G z0‖) * ‖gradient_mapping rho (z t h)‖
                         + (1 + rho * L) * (‖z t h - z0‖ * ‖gradient_mapping rho (z t h)‖)
                         + rho * ‖gradient_mapping rho (z t h)‖ ^ 2).
    - intros h. generalize (gap_by_mapping constrained rho U radius _ _ rho_pos within (supremum h)). lra.
    - unfold gap_bound. lra.
  Qed.

  Definition gap_constant : R := (radius + rho * ‖G z0‖ + (1 + rho * L) * M + rho * K) * K.

  Lemma gap_bound_le (t : nat) : 1 <= t -> gap_bound t <= gap_constant / (t - 1 + a) ^^ (1 / 4).
  Proof.
    intros. pose proof (one_le_power (t - 1 + a) (1 / 4) ltac:(lra) ltac:(lra)).
    unfold gap_bound, gap_constant. set (q := _ ^^ (1 / 4)) in *. slack (rho * K ^ 2 * (q - 1) / q ^ 2).
  Qed.

  (** Corollary 2.3, for the gap. *)
  Theorem gap_complexity epsilon (t : nat) gap : 0 < epsilon -> (1 <= t)%nat -> (gap_constant / epsilon) ^ 4 <= t ->
    (forall h, is_gap U (z t h) (gap h)) -> mean_le (E t) gap epsilon.
  Proof.
    intros ? late ? supremum. apply (mean_raise _ _ _ _ (gap_rate t gap late supremum)). apply one_le_step in late.
    eapply Rle_trans; [now apply gap_bound_le|].
    apply quarter_rate_below; [unfold gap_constant, radius_constant, single_call_constant; sign | lra..].
  Qed.
End GapRate.
Arguments gap_bound {V P} B sigma a H rho radius t.
Arguments gap_constant {V P} B sigma a H rho radius.
