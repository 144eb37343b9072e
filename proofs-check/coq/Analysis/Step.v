(** What one step does, whatever stands in for G(z). Appendices A and B both rest on these estimates. *)
From Halpern Require Export Schedule Operator.

Section Step.
  Context {V : Hilbert} {P : Problem V} {schedule : Schedule} (valid : admissible schedule).
  Local Notation beta := (beta schedule).
  Local Notation eta := (eta schedule).
  Local Notation step := (halpern_step schedule).
  Let eta_pos := eta_pos _ valid.
  Let beta_range := beta_range _ valid.

  (** The subgradient s_{t+1} that the step finds at its end point. *)
  Definition step_subgradient (t : nat) (z g : V) : V :=
    / eta t *: ((1 - beta t) *: z + beta t *: z0 - eta t *: g - step t z g).

  Lemma step_subgradient_valid t z g : subgradient r (step t z g) (step_subgradient t z g).
  Proof. apply prox_subgradient, eta_pos. Qed.

  Lemma step_in_dom t z g : dom r (step t z g).
  Proof. apply step_subgradient_valid. Qed.

  Lemma step_distance t z g :
    ‖step t z g - z_star‖ <=
    sqrt ((1 - beta t) ^ 2 + eta t ^ 2 * L ^ 2) * ‖z - z_star‖ + beta t * D + eta t * ‖g - G z‖.
  Proof.
    pose proof (eta_pos t). pose proof (beta_range t).
    eapply Rle_trans; [now apply prox_distance, solution|].
    regroup ((1 - beta t) *: (z - z_star) - eta t *: (G z - G z_star)
      + beta t *: (z0 - z_star) - eta t *: (g - G z))%vec.
    apply norm_minus_le; [apply norm_plus_le; [apply norm_sum|]|]; try apply norm_scale_le; unfold D; lra.
  Qed.

  Lemma first_step_distance g : ‖step 0 z0 g - z_star‖ <= sqrt (1 + eta 0 ^ 2 * L ^ 2) * D + eta 0 * ‖g - G z0‖.
  Proof.
    pose proof (eta_pos 0). eapply Rle_trans; [now apply prox_distance, solution|].
    regroup (1 *: (z0 - z_star) - eta 0 *: (G z0 - G z_star) - eta 0 *: (g - G z0))%vec.
    rewrite <- (pow1 2) at 2. apply norm_minus_le; [apply norm_sum | apply norm_scale_le]; lra.
  Qed.

  Lemma first_step_length g : ‖step 0 z0 g - z0‖ ^ 2 <= D ^ 2 + eta 0 ^ 2 * ‖g - G z_star‖ ^ 2.
  Proof.
    pose proof (eta_pos 0).
    pose proof (subgradient_monotone r _ _ _ _ (step_subgradient_valid 0 z0 g) solution) as aligned.
    unfold step_subgradient in aligned. set (z1 := step 0 z0 g) in *.
    apply (Rmult_le_pos (eta 0)) in aligned; [|lra]. rewrite <- inner_scale in aligned.
    replace (eta 0 *: (_ - _))%vec with (z0 - z1 - eta 0 *: (g - G z_star))%vec in aligned by same_vector.
    revert aligned. generalize (g - G z_star)%vec. intros w.
    generalize (inner_nonneg V (z1 - z_star + eta 0 *: w)). unfold D. expand. lra.
  Qed.

  (** Two steps in a row: the second increment in terms of the first. *)
  Lemma step_increment t z g g' (z' := step t z g) :
    ‖step (S t) z' g' - z'‖ <= ‖carry schedule t *: (z' - z) + drift schedule t *: (z - z0) - eta (S t) *: (g' - g)‖.
  Proof.
    pose proof (eta_pos t). eapply Rle_trans; [apply prox_distance; [apply eta_pos | apply step_subgradient_valid]|].
    unfold step_subgradient, carry, drift. fold z'. right. f_equal. same_vector.
  Qed.

  Lemma step_residual t z g (z' := step t z g) :
    ‖G z' + step_subgradient t z g‖ <= (L + / eta t) * ‖z' - z‖ + beta t / eta t * ‖z - z0‖ + ‖g - G z‖.
  Proof.
    pose proof (eta_pos t). pose proof (beta_range t). unfold step_subgradient. fold z'.
    regroup (G z' - G z - / eta t *: (z' - z) - (beta t / eta t) *: (z - z0) - (g - G z))%vec.
    rewrite Rmult_plus_distr_r. apply norm_minus_le; [|lra].
    apply norm_minus_le; [apply norm_minus_le; [apply lipschitz|]|]; apply norm_scale_le; sign.
  Qed.
End Step.
Arguments step_subgradient {V P} schedule.
