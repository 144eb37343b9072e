(** Lemmas 2.5 and 2.6: the noise-free sequence stays bounded, and its residual falls as t^(-1/4). *)
From Halpern Require Export Step SingleCall.Facts.

Section AnySchedule.
  Context {V : Hilbert} {P : Problem V} {schedule : Schedule} (valid : admissible schedule).
  Local Notation beta := (beta schedule).
  Local Notation eta := (eta schedule).
  Local Notation zbar := (anchored schedule).

  (** The recursion in the proof of Lemma 2.5. *)
  Theorem boundedness_step t :
    ‖zbar (S t) - z_star‖ <= sqrt ((1 - beta t) ^ 2 + eta t ^ 2 * L ^ 2) * ‖zbar t - z_star‖ + beta t * D.
  Proof. eapply Rle_trans; [apply (step_distance valid t (zbar t) (G (zbar t)))|]. rewrite distance_to_itself. lra. Qed.

  Lemma reference_first_distance : ‖zbar 1 - z_star‖ <= sqrt (1 + eta 0 ^ 2 * L ^ 2) * D.
  Proof. eapply Rle_trans; [apply (first_step_distance valid (G z0))|]. rewrite distance_to_itself. lra. Qed.

  Lemma reference_first_increment : ‖zbar 1 - zbar 0‖ <= sqrt (1 + eta 0 ^ 2 * L ^ 2) * D.
  Proof.
    apply le_of_square_le; [sign|]. eapply Rle_trans; [apply (first_step_length valid)|].
    rewrite Rpow_mult_distr, pow2_sqrt by sign. pose proof (lipschitz_square z0 z_star). cbn [anchored]. unfold D. nra.
  Qed.

  Lemma reference_increment t :
    ‖zbar (S (S t)) - zbar (S t)‖ <=
    sqrt (carry schedule t ^ 2 + eta (S t) ^ 2 * L ^ 2) * ‖zbar (S t) - zbar t‖
      + Rabs (drift schedule t) * ‖zbar t - z0‖.
  Proof.
    eapply Rle_trans; [apply (step_increment valid t (zbar t) (G (zbar t)) (G (zbar (S t))))|].
    change (halpern_step schedule t _ _) with (zbar (S t)).
    regroup (carry schedule t *: (zbar (S t) - zbar t) - eta (S t) *: (G (zbar (S t)) - G (zbar t))
             + drift schedule t *: (zbar t - z0))%vec.
    apply norm_plus_le; [apply norm_sum; [|apply Rlt_le]; apply valid | rewrite norm_scale; lra].
  Qed.

  Lemma reference_subgradient t : exists s, subgradient r (zbar (S t)) s /\
    ‖G (zbar (S t)) + s‖ <= (L + / eta t) * ‖zbar (S t) - zbar t‖ + beta t / eta t * ‖zbar t - z0‖.
  Proof.
    exists (step_subgradient schedule t (zbar t) (G (zbar t))). split; [apply (step_subgradient_valid valid)|].
    eapply Rle_trans; [apply (step_residual valid t (zbar t) (G (zbar t)))|].
    now rewrite distance_to_itself, Rplus_0_r; right.
  Qed.
End AnySchedule.

Section PaperSchedule.
  Context {V : Hilbert} {P : Problem V} {B a H : R} (parameters : single_call_parameters L B a H).
  Local Notation schedule := (single_call_schedule a H).
  Local Notation zbar := (anchored schedule).
  Let valid := single_call_admissible parameters.
  Let a_large := a_at_least_2 _ _ _ _ parameters.
  Let H_pos := H_positive _ _ _ _ parameters.

  Lemma first_step_factor : sqrt (1 + eta schedule 0 ^ 2 * L ^ 2) * D <= 5 / 4 * D.
  Proof. termwise. pose proof (first_step_size parameters). apply sqrt_le_of_square; lra. Qed.

  (** Lemma 2.5. *)
  Theorem boundedness t : ‖zbar t - z_star‖ <= 3 / 2 * D /\ ‖zbar t - z0‖ <= 5 / 2 * D.
  Proof.
    pose proof D_nonneg. assert (near : ‖zbar t - z_star‖ <= 3 / 2 * D).
    { induction t as [|[|t] earlier].
      - change (D <= 3 / 2 * D). lra.
      - generalize (reference_first_distance valid) first_step_factor. lra.
      - eapply Rle_trans; [apply (boundedness_step valid)|].
        apply Rle_trans with ((1 - 2 / 3 * beta schedule (S t)) * (3 / 2 * D) + beta schedule (S t) * D); [|lra].
        termwise. apply (fact_contraction parameters). lia. }
    generalize (triangle_via z_star (zbar t) z0). rewrite (distance_symmetric z_star). fold D. lra.
  Qed.

  (** The recursion in the proof of Lemma 2.6. *)
  Theorem increment_step (t : nat) :
    ‖zbar (S (S t)) - zbar (S t)‖ <=
    (1 - 3 / (2 * (t + a + 1))) * ‖zbar (S t) - zbar t‖ + 5 * a * D / (8 * (t + a) * (t + a + 1)).
  Proof.
    pose proof (pos_INR t). eapply Rle_trans; [apply (reference_increment valid)|].
    replace (5 * a * D / _) with (a / (4 * (t + a) * (t + a + 1)) * (5 / 2 * D)) by (field; sign). termwise.
    - apply sqrt_le_of_square; [slack ((2 * (t + a) - 1) / (2 * (t + a + 1))) | apply (fact_increment parameters)].
    - unfold drift. rewrite Rabs_minus_sym. apply (fact_drift parameters).
    - apply boundedness.
  Qed.

  (** Lemma 2.6, first part. *)
  Theorem increment (t : nat) : ‖zbar (S t) - zbar t‖ <= 5 * a * D / (4 * (t + a)).
  Proof.
    induction t as [|t earlier].
    - eapply Rle_trans; [apply (reference_first_increment valid)|].
      eapply Rle_trans; [apply first_step_factor | cbn [INR]; slack 0].
    - pose proof (pos_INR t). eapply Rle_trans; [apply increment_step|]. rewrite S_INR.
      slack ((2 * (t + a) - 1) / (2 * (t + a + 1)) * (5 * a * D / (4 * (t + a)) - ‖zbar (S t) - zbar t‖)).
  Qed.

  (** Lemma 2.6, second part. *)
  Theorem reference_residual (t : nat) : (1 <= t)%nat -> exists s, subgradient r (zbar t) s /\
    ‖G (zbar t) + s‖ <= 5 * a * H * D / (2 * (t - 1 + a) ^^ (1 / 4)) * (3 / 2 + L / (2 * H * (t - 1 + a) ^^ (3 / 4))).
  Proof.
    destruct t as [|t]; [lia|]. intros _. rewrite S_INR. replace (t + 1 - 1 + a) with (t + a) by ring.
    destruct (reference_subgradient valid t) as (s & at_z & bound). exists s. split; [assumption|].
    pose proof (eta_pos _ valid t). pose proof (beta_range _ valid t).
    eapply Rle_trans; [exact bound|].
    apply Rle_trans with
      ((L + / eta schedule t) * (5 * a * D / (4 * (t + a))) + beta schedule t / eta schedule t * (5 / 2 * D)).
    - termwise; [apply increment | apply boundedness].
    - cbn. rewrite three_quarter_power by sign. slack 0.
  Qed.
End PaperSchedule.
