(** One step of Algorithm 2 under any schedule, before Young's inequality is spent.
    The paper's lemmas and the sharper recursions both start from here. *)
From Halpern Require Export Analysis.Step.

Section Step.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P} (schedule : Schedule).
  Local Notation alpha := (alpha schedule).
  Local Notation beta := (beta schedule).
  Local Notation eta := (eta schedule).
  Local Notation z := (storm schedule).

  (** v_t, and the norms of z_t - z_star, z_t - z0, z_{t+1} - z_t and v_t - G z_t. *)
  Definition v (t : nat) (h : history (S t)) : V := estimator (storm_state schedule (S t) h).
  Definition distance (t : nat) (h : history t) : R := ‖z t h - z_star‖.
  Definition radius (t : nat) (h : history t) : R := ‖z t h - z0‖.
  Definition movement (t : nat) (h : history (S t)) : R := ‖z (S t) h - z t (fst h)‖.
  Definition error (t : nat) (h : history (S t)) : R := ‖v t h - G (z t (fst h))‖.

  (** The noise that step t + 1 adds to the estimator. *)
  Definition fresh_noise (t : nat) (h : history (S t)) (xi : Sample) : V :=
    noise (z (S t) h) xi - (1 - alpha (S t)) *: noise (z t (fst h)) xi.

  Lemma storm_next t h : z (S t) h = halpern_step schedule t (z t (fst h)) (v t h).
  Proof. reflexivity. Qed.

  Lemma estimator_next t h xi :
    v (S t) (h, xi) = (G (z (S t) h) + (1 - alpha (S t)) *: (v t h - G (z t (fst h))) + fresh_noise t h xi)%vec.
  Proof.
    change (v (S t) (h, xi)) with
      (estimate (z (S t) h) xi + (1 - alpha (S t)) *: (v t h - estimate (z t (fst h)) xi))%vec.
    unfold fresh_noise, noise. same_vector.
  Qed.

  Lemma radius_le t h : radius t h <= distance t h + D.
  Proof. unfold D. rewrite (distance_symmetric z0). apply triangle_via. Qed.

  Hypothesis valid : admissible schedule.

  Lemma storm_in_dom t h : dom r (z t h).
  Proof. destruct t; [apply start_in_dom | apply (step_in_dom valid)]. Qed.

  Lemma distance_next t h :
    distance (S t) h <=
      sqrt ((1 - beta t) ^ 2 + eta t ^ 2 * L ^ 2) * distance t (fst h) + beta t * D + eta t * error t h.
  Proof. exact (step_distance valid t (z t (fst h)) (v t h)). Qed.

  Lemma distance_first h : distance 1 h <= sqrt (1 + eta 0 ^ 2 * L ^ 2) * D + eta 0 * error 0 h.
  Proof. exact (first_step_distance valid (v 0 h)). Qed.

  Lemma residual_witness t : exists s : history (S t) -> V, forall h,
    subgradient r (z (S t) h) (s h) /\
    ‖G (z (S t) h) + s h‖ <= (L + / eta t) * movement t h + beta t / eta t * radius t (fst h) + error t h.
  Proof.
    exists (fun h => step_subgradient schedule t (z t (fst h)) (v t h)). intros h.
    split; [apply (step_subgradient_valid valid) | exact (step_residual valid t (z t (fst h)) (v t h))].
  Qed.

  Lemma fresh_noise_centred t h : centred (given (S t) h) (fresh_noise t h).
  Proof. apply centred_combination; apply unbiased, storm_in_dom. Qed.

  Lemma error_conditional t h variance :
    mean_le (given (S t) h) (fun xi => ‖fresh_noise t h xi‖ ^ 2) variance ->
    mean_le (given (S t) h) (fun xi => error (S t) (h, xi) ^ 2) ((1 - alpha (S t)) ^ 2 * error t h ^ 2 + variance).
  Proof.
    intros bound. set (kept := ((1 - alpha (S t)) *: (v t h - G (z t (fst h))))%vec).
    apply (mean_weaken _ _ _ _ _ (mean_square_of_sum _ kept 1 _ _ (fresh_noise_centred t h) bound)).
    - intros xi. unfold error. rewrite estimator_next. cbn [fst]. fold kept.
      regroup (kept + 1 *: fresh_noise t h xi)%vec. lra.
    - unfold kept, error. rewrite norm_scale, Rpow_mult_distr, pow2_abs. lra.
  Qed.

  Lemma movement_conditional t h variance :
    mean_le (given (S t) h) (fun xi => ‖fresh_noise t h xi‖ ^ 2) variance ->
    mean_le (given (S t) h) (fun xi => movement (S t) (h, xi) ^ 2)
      ((sqrt (carry schedule t ^ 2 + eta (S t) ^ 2 * L ^ 2) * movement t h
        + Rabs (drift schedule t) * radius t (fst h) + eta (S t) * alpha (S t) * error t h) ^ 2
       + eta (S t) ^ 2 * variance).
  Proof.
    intros bound. pose proof (eta_pos _ valid (S t)). pose proof (alpha_nonneg _ valid (S t)).
    set (foreseen := (carry schedule t *: (z (S t) h - z t (fst h)) - eta (S t) *: (G (z (S t) h) - G (z t (fst h)))
                      + drift schedule t *: (z t (fst h) - z0)
                      + (eta (S t) * alpha (S t)) *: (v t h - G (z t (fst h))))%vec).
    apply (mean_weaken _ _ _ _ _ (mean_square_of_sum _ foreseen (- eta (S t)) _ _ (fresh_noise_centred t h) bound)).
    - intros xi. apply square_le; [apply norm_nonneg|].
      eapply Rle_trans; [exact (step_increment valid t (z t (fst h)) (v t h) (v (S t) (h, xi)))|].
      rewrite <- storm_next, estimator_next. right. f_equal. unfold foreseen. same_vector.
    - apply Rplus_le_compat; [termwise | lra]. apply norm_plus_le; [apply norm_plus_le|].
      + apply norm_sum; [apply valid | lra].
      + now rewrite norm_scale; right.
      + apply norm_scale_le; [sign | apply Rle_refl].
  Qed.

  Context {B sigma Lambda : R} (variance : variance_bounded B sigma).

  Lemma error_first : mean_le (E 1) (fun h => error 0 h ^ 2) (sigma ^ 2).
  Proof.
    eapply tower; [intros h; exact (variance 0%nat h z0 start_in_dom)|].
    apply mean_at_start. rewrite distance_to_itself. lra.
  Qed.

  Lemma fresh_noise_conditional t h : mean_square_lipschitz Lambda ->
    rms_le (given (S t) h) (fun xi => ‖fresh_noise t h xi‖)
      (Rabs Lambda * movement t h + alpha (S t) * sqrt (sigma ^ 2 + B ^ 2 * radius t (fst h) ^ 2)).
  Proof.
    intros smooth. pose proof (alpha_nonneg _ valid (S t)).
    assert (rms_le (given (S t) h) (fun xi => ‖noise (z (S t) h) xi - 1 *: noise (z t (fst h)) xi‖)
      (Rabs Lambda * movement t h)).
    { split; [unfold movement; sign|]. rewrite Rpow_mult_distr, pow2_abs.
      apply noise_difference; auto using storm_in_dom. }
    assert (rms_le (given (S t) h) (fun xi => ‖noise (z t (fst h)) xi‖)
      (sqrt (sigma ^ 2 + B ^ 2 * radius t (fst h) ^ 2))).
    { apply rms_of_mean; [sign|]. rewrite Rplus_comm. apply variance, storm_in_dom. }
    rms_below (fun xi => ‖noise (z (S t) h) xi - 1 *: noise (z t (fst h)) xi‖ + alpha (S t) * ‖noise (z t (fst h)) xi‖);
      [|lra].
    intros xi. split; [sign|]. unfold fresh_noise.
    regroup (noise (z (S t) h) xi - 1 *: noise (z t (fst h)) xi + alpha (S t) *: noise (z t (fst h)) xi)%vec.
    apply norm_plus_le; [|apply norm_scale_le]; lra.
  Qed.
End Step.

#[export] Hint Extern 0 (0 <= distance _ _ _) => apply norm_nonneg : sign.
#[export] Hint Extern 0 (0 <= radius _ _ _) => apply norm_nonneg : sign.
#[export] Hint Extern 0 (0 <= movement _ _ _) => apply norm_nonneg : sign.
#[export] Hint Extern 0 (0 <= error _ _ _) => apply norm_nonneg : sign.
