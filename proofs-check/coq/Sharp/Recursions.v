(** The sharper recursions, in root mean square. The numbers [speed_t], [error_t] and so on bound the
    root mean squares of |z_{t+1} - z_t| / eta_t, |v_t - G z_t| and so on. *)
From Halpern Require Export Ball OneStep Tracking.

Section Storm.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P} (schedule : Schedule).
  Local Notation alpha := (alpha schedule).
  Local Notation eta := (eta schedule).
  Local Notation gamma := (gamma schedule).
  Local Notation M := (contraction schedule).
  Local Notation z := (storm schedule).
  Local Notation v := (v schedule).
  Local Notation radius := (radius schedule).
  Local Notation movement := (movement schedule).
  Local Notation error := (error schedule).

  Definition speed (t : nat) (h : history (S t)) : R := movement t h / eta t.
  Definition fresh (t : nat) (h : history (S (S t))) : R := ‖fresh_noise schedule t (fst h) (snd h)‖.

  Hypothesis valid : admissible schedule.
  Context {B sigma Lambda : R} (variance : variance_bounded B sigma) (smooth : noise_lipschitz Lambda).

  Theorem sharp_start :
    mean_le (E 1) (fun h => movement 0 h ^ 2) (D ^ 2 + eta 0 ^ 2 * (L ^ 2 * D ^ 2 + sigma ^ 2)) /\
    mean_le (E 1) (fun h => error 0 h ^ 2) (sigma ^ 2).
  Proof.
    pose proof (error_first schedule variance) as first_error. split; [|assumption].
    pose proof (orthogonal_sum 0 (fun _ => G z0 - G z_star)%vec (fun _ => noise z0) 1 (L ^ 2 * D ^ 2) (sigma ^ 2)
                  (fun h => unbiased 0 h z0 start_in_dom) (mean_at_start _ _ (lipschitz_square z0 z_star)) first_error).
    mean_below (fun h : history 1 => D ^ 2 + eta 0 ^ 2 * ‖G z0 - G z_star + 1 *: noise z0 (snd h)‖ ^ 2);
      [intros h | lra].
    replace (_ + 1 *: _)%vec with (estimate z0 (snd h) - G z_star)%vec by (unfold noise; same_vector).
    apply (first_step_length valid).
  Qed.

  Variables (t : nat) (speed_t error_t : R).
  Hypothesis speed_bound : rms_le (E (S t)) (fun h => speed t h) speed_t.
  Hypothesis error_bound : rms_le (E (S t)) (fun h => error t h) error_t.

  Theorem sharp_residual : rms_residual_le (S t) (z (S t)) (M t * speed_t + error_t + gamma t * D).
  Proof.
    pose proof (gamma_pos _ valid t).
    exists (fun h => step_subgradient schedule t (z t (fst h)) (v t h)).
    split; [intros; apply (step_subgradient_valid valid)|].
    rms_below (fun h => M t * speed t h + error t h + gamma t * D); [|lra].
    intros h. split; [sign | exact (path_residual _ valid t (z t (fst h)) (v t h))].
  Qed.

  Theorem sharp_radius :
    mean_le (E (S t)) (fun h => radius (S t) h ^ 2) (D ^ 2 + ((M t * speed_t + error_t) / gamma t) ^ 2).
  Proof.
    pose proof (gamma_pos _ valid t).
    assert (rms_le (E (S t)) (fun h => M t * speed t h + error t h) (M t * speed_t + error_t))
      as [_ ?] by rms_of_combination.
    mean_below (fun h => D ^ 2 + / gamma t ^ 2 * (M t * speed t h + error t h) ^ 2); [|slack 0].
    intros h. exact (path_radius _ valid t (z t (fst h)) (v t h)).
  Qed.

  Theorem sharp_storm_noise radius_t : alpha (S t) <= 1 -> 0 <= Lambda ->
    rms_le (E (S t)) (fun h => radius (S t) h) radius_t ->
    rms_le (E (S (S t))) (fun h => fresh t h)
      ((1 - alpha (S t)) * (Lambda * eta t * speed_t) + alpha (S t) * sqrt (sigma ^ 2 + B ^ 2 * radius_t ^ 2)).
  Proof.
    intros ? ? [_ ?]. pose proof (alpha_nonneg _ valid (S t)). pose proof (eta_pos _ valid t).
    pose (now_noise (h : history (S (S t))) := noise (z (S t) (fst h)) (snd h)).
    pose (change_noise (h : history (S (S t))) := (now_noise h - 1 *: noise (z t (fst (fst h))) (snd h))%vec).
    assert (rms_le (E (S (S t))) (fun h => ‖change_noise h‖) (Lambda * eta t * speed_t)).
    { destruct (rms_scale _ (Lambda * eta t) _ _ ltac:(sign) speed_bound) as [? scaled]. split; [assumption|].
      refine (tower _ _ _ _ _ scaled). intros h.
      eapply mean_raise; [apply (smooth (S t) h (z (S t) h) (z t (fst h))); auto using storm_in_dom|].
      unfold speed, OneStep.movement. slack 0. }
    assert (rms_le (E (S (S t))) (fun h => ‖now_noise h‖) (sqrt (sigma ^ 2 + B ^ 2 * radius_t ^ 2))).
    { apply rms_of_mean; [sign|]. rewrite Rplus_comm.
      apply (tower (S t) (fun h => B ^ 2 * radius (S t) h ^ 2 + sigma ^ 2)); [|mean_of_combination].
      intros h. apply (variance (S t) h (z (S t) h)), storm_in_dom, valid. }
    rms_below (fun h => (1 - alpha (S t)) * ‖change_noise h‖ + alpha (S t) * ‖now_noise h‖); [|lra].
    intros h. split; [apply norm_nonneg|]. unfold fresh.
    replace (fresh_noise _ _ _ _) with ((1 - alpha (S t)) *: change_noise h + alpha (S t) *: now_noise h)%vec
      by (unfold fresh_noise, change_noise, now_noise; same_vector).
    apply norm_plus_le; apply norm_scale_le; lra.
  Qed.

  Variable fresh_t : R.
  Hypothesis fresh_bound : rms_le (E (S (S t))) (fun h => fresh t h) fresh_t.

  Theorem sharp_storm_estimator :
    mean_le (E (S (S t))) (fun h => error (S t) h ^ 2) (((1 - alpha (S t)) * error_t) ^ 2 + fresh_t ^ 2).
  Proof.
    pose (kept (h : history (S t)) := ((1 - alpha (S t)) *: (v t h - G (z t (fst h))))%vec).
    assert (kept_bound : mean_le (E (S t)) (fun h => ‖kept h‖ ^ 2) (((1 - alpha (S t)) * error_t) ^ 2)).
    { destruct error_bound. mean_below (fun h => (1 - alpha (S t)) ^ 2 * error t h ^ 2); [intros h | lra].
      unfold kept. rewrite norm_scale, Rpow_mult_distr, pow2_abs. apply Rle_refl. }
    apply (mean_weaken _ _ _ _ _
      (orthogonal_sum _ _ _ 1 _ _ (fresh_noise_centred _ valid t) kept_bound (proj2 fresh_bound))); [|lra].
    intros [h xi]. unfold OneStep.error. rewrite (estimator_next _ t h).
    cbn [fst snd]. right. do 2 f_equal. unfold kept. same_vector.
  Qed.

  Theorem sharp_increment : 0 <= release schedule t <= 2 * alpha (S t) ->
    mean_le (E (S (S t))) (fun h => speed (S t) h ^ 2)
      ((M t * speed_t + alpha (S t) * error_t + (gamma t - gamma (S t)) * D) ^ 2 + fresh_t ^ 2).
  Proof.
    intros release_range. pose proof (gamma_pos _ valid t). pose proof (eta_pos _ valid (S t)).
    assert (0 <= gamma t - gamma (S t)).
    { replace (gamma t - gamma (S t)) with (release schedule t * gamma t) by (unfold release; field; sign). sign. }
    assert (rms_le (E (S t)) (fun h => ‖foreseen schedule t (z t (fst h)) (v t h) (alpha (S t))‖)
              (M t * speed_t + alpha (S t) * error_t + (gamma t - gamma (S t)) * D)) as [_ known].
    { rms_below (fun h => M t * speed t h + alpha (S t) * error t h + (gamma t - gamma (S t)) * D); [|lra].
      intros h. split; [sign | exact (foreseen_bound _ valid t (z t (fst h)) (v t h) _ release_range)]. }
    apply (mean_weaken _ _ _ _ _
      (orthogonal_sum _ _ _ (-1) _ _ (fresh_noise_centred _ valid t) known (proj2 fresh_bound))); [|lra].
    intros [h xi]. apply square_le; [unfold speed; sign|]. unfold speed, OneStep.movement.
    rewrite (storm_next _ (S t)), (estimator_next _ t h). exact (path_increment _ valid t (z t (fst h)) (v t h) _ _).
  Qed.
End Storm.

Section SingleCall.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P} {schedule : Schedule} (valid : admissible schedule).
  Local Notation eta := (eta schedule).
  Local Notation zbar := (anchored schedule).
  Local Notation z := (single_call schedule).
  Variables (t : nat) (apart : R).
  Hypothesis apart_bound : rms_le (E t) (fun h => ‖z t h - zbar t‖) apart.

  Theorem sharp_tracking B sigma radius_t : variance_bounded B sigma -> ‖zbar t - z0‖ <= radius_t ->
    mean_le (E (S t)) (fun h => ‖z (S t) h - zbar (S t)‖ ^ 2)
      (contraction schedule t ^ 2 * apart ^ 2 + eta t ^ 2 * (B ^ 2 * (radius_t + apart) ^ 2 + sigma ^ 2)).
  Proof.
    intros variance close. pose proof (norm_nonneg (zbar t - z0)).
    assert (rms_le (E t) (fun h => ‖z t h - z0‖) (radius_t + apart)) as [_ ?].
    { rms_below (fun h => radius_t + ‖z t h - zbar t‖); [|lra].
      intros h. generalize (triangle_via (zbar t) (z t h) z0) (norm_nonneg (z t h - z0)). lra. }
    destruct apart_bound. unfold contraction. rewrite pow2_sqrt by sign.
    eapply tower; [apply (tracking_conditional valid variance) | mean_of_combination].
  Qed.

  (** With rho = 1 / L the factor is sqrt 2 * L. *)
  Theorem sharp_mapping rho s : 0 < rho -> subgradient r (zbar t) s ->
    rms_le (E t) (fun h => ‖gradient_mapping rho (z t h)‖) (‖G (zbar t) + s‖ + sqrt (/ rho ^ 2 + L ^ 2) * apart).
  Proof.
    intros rho_pos at_z. rms_below (fun h => ‖G (zbar t) + s‖ + sqrt (/ rho ^ 2 + L ^ 2) * ‖z t h - zbar t‖); [|lra].
    intros h. split; [sign|].
    regroup (gradient_mapping rho (zbar t) + (gradient_mapping rho (z t h) - gradient_mapping rho (zbar t)))%vec.
    apply norm_plus_le; [now apply mapping_below_residual | now apply mapping_lipschitz].
  Qed.
End SingleCall.
