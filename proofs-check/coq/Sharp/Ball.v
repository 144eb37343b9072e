(** Monotonicity against the solution confines the end point of a step to a ball.
    That bounds the residual, the radius and the next increment along every path. *)
From Halpern Require Export Step.

Section Ball.
  Context {V : Space} {F Y b : V} (obtuse : ⟨F + Y, Y + b⟩ <= 0).

  Lemma ball : ‖Y + / 2 *: (F + b)‖ <= / 2 * (‖F‖ + ‖b‖).
  Proof.
    apply Rle_trans with (‖/ 2 *: (F - b)‖); [|apply norm_scale_le, norm_minus_le; lra].
    apply le_of_square_le; [sign|]. generalize obtuse. expand. lra.
  Qed.

  Lemma ball_residual : ‖F + Y‖ <= ‖F‖ + ‖b‖.
  Proof.
    regroup (Y + / 2 *: (F + b) + / 2 *: (F - b))%vec.
    eapply Rle_trans;
      [apply norm_plus_le; [apply ball | apply norm_scale_le, norm_minus_le; apply Rle_refl || lra] | lra].
  Qed.

  Lemma ball_radius : ‖Y‖ ^ 2 <= ‖b‖ ^ 2 + ‖F‖ ^ 2.
  Proof. generalize obtuse (inner_nonneg V (Y + F + b)). expand. lra. Qed.

  Lemma ball_midpoint : ‖Y + / 2 *: F‖ <= / 2 * ‖F‖ + ‖b‖.
  Proof.
    regroup (Y + / 2 *: (F + b) - / 2 *: b)%vec.
    eapply Rle_trans; [apply norm_minus_le; [apply ball | apply norm_scale_le; apply Rle_refl || lra] | lra].
  Qed.
End Ball.

(** gamma_t = beta_t / eta_t, the pull of the anchor. *)
Definition gamma (schedule : Schedule) (t : nat) : R := beta schedule t / eta schedule t.

(** The share of its pull that the anchor loses in one step. *)
Definition release (schedule : Schedule) (t : nat) : R := 1 - gamma schedule (S t) / gamma schedule t.

Section Path.
  Context {V : Hilbert} {P : Problem V} (schedule : Schedule).
  Local Notation beta := (beta schedule).
  Local Notation eta := (eta schedule).
  Local Notation gamma := (gamma schedule).

  (** M_t, the factor of Lemma D.1. *)
  Definition contraction (t : nat) : R := sqrt ((1 - beta t) ^ 2 + eta t ^ 2 * L ^ 2).

  Hypothesis valid : admissible schedule.

  Lemma gamma_pos t : 0 < gamma t.
  Proof. apply Rdiv_lt_0_compat; apply valid. Qed.

  Variables (t : nat) (z g : V).
  Let z' := halpern_step schedule t z g.
  Let U := (/ eta t *: ((1 - beta t) *: (z' - z) - eta t *: (G z' - G z)))%vec.
  Let F := (U + (g - G z))%vec.
  Let Y := (gamma t *: (z' - z0))%vec.
  Let b := (gamma t *: (z0 - z_star))%vec.
  Let eta_sign := eta_pos _ valid t.
  Let beta_sign := beta_range _ valid t.
  Let gamma_sign := gamma_pos t.

  Let U_bound : ‖U‖ <= contraction t * (‖z' - z‖ / eta t).
  Proof. eapply Rle_trans; [apply norm_scale_le, norm_sum; sign | unfold contraction; lra]. Qed.

  Let F_bound : ‖F‖ <= contraction t * (‖z' - z‖ / eta t) + ‖g - G z‖.
  Proof. apply norm_plus_le; lra. Qed.

  Let b_norm : ‖b‖ = gamma t * D.
  Proof. apply norm_scale_nonneg. lra. Qed.

  Let residual_is : (G z' + step_subgradient schedule t z g = -1 *: (F + Y))%vec.
  Proof. unfold step_subgradient, F, U, Y, Ball.gamma. fold z'. same_vector. Qed.

  Let obtuse : ⟨F + Y, Y + b⟩ <= 0.
  Proof.
    assert (aligned : 0 <= ⟨G z' + step_subgradient schedule t z g, z' - z_star⟩).
    { generalize (monotone z' z_star) (subgradient_monotone r _ _ _ _ (step_subgradient_valid valid t z g) solution).
      fold z'. generalize (z' - z_star)%vec. intro. expand. lra. }
    rewrite residual_is, inner_scale in aligned.
    replace (Y + b)%vec with (gamma t *: (z' - z_star))%vec by (unfold Y, b; same_vector).
    rewrite inner_scale_right. nra.
  Qed.

  Lemma path_residual :
    ‖G z' + step_subgradient schedule t z g‖ <= contraction t * (‖z' - z‖ / eta t) + ‖g - G z‖ + gamma t * D.
  Proof. rewrite residual_is, norm_scale, Rabs_left by lra. generalize (ball_residual obtuse). lra. Qed.

  Lemma path_radius : ‖z' - z0‖ ^ 2 <= D ^ 2 + / gamma t ^ 2 * (contraction t * (‖z' - z‖ / eta t) + ‖g - G z‖) ^ 2.
  Proof.
    pose proof (ball_radius obtuse) as in_ball. unfold Y in in_ball.
    rewrite b_norm, norm_scale_nonneg in in_ball by lra.
    apply Rle_trans with (D ^ 2 + / gamma t ^ 2 * ‖F‖ ^ 2); [|termwise].
    slack (((gamma t * D) ^ 2 + ‖F‖ ^ 2 - (gamma t * ‖z' - z0‖) ^ 2) / gamma t ^ 2).
  Qed.

  (** The part of the next increment that is known before the next sample is drawn. *)
  Definition foreseen (alpha : R) : V := U + alpha *: (g - G z) + release schedule t *: Y.

  Lemma foreseen_bound alpha : 0 <= release schedule t <= 2 * alpha ->
    ‖foreseen alpha‖ <= contraction t * (‖z' - z‖ / eta t) + alpha * ‖g - G z‖ + (gamma t - gamma (S t)) * D.
  Proof.
    unfold foreseen. set (j := release schedule t). intros j_range.
    assert (0 < gamma (S t) / gamma t) by (pose proof (gamma_pos (S t)); sign).
    assert (j <= 1) by (unfold j, release; lra).
    replace (gamma t - gamma (S t)) with (j * gamma t) by (unfold j, release; field; sign).
    assert (midpoint : ‖Y + / 2 *: F‖ <= / 2 * (contraction t * (‖z' - z‖ / eta t) + ‖g - G z‖) + gamma t * D)
      by (generalize (ball_midpoint obtuse); lra).
    replace (U + _ + _)%vec with ((1 - j / 2) *: U + (alpha - j / 2) *: (g - G z) + j *: (Y + / 2 *: F))%vec
      by (unfold F; same_vector).
    eapply Rle_trans; [apply norm_plus_le; [apply norm_plus_le|]; (apply norm_scale_le; [lra|])|].
    - exact U_bound.
    - apply Rle_refl.
    - exact midpoint.
    - lra.
  Qed.

  Lemma path_increment alpha fresh (g' := (G z' + (1 - alpha) *: (g - G z) + fresh)%vec) :
    ‖halpern_step schedule (S t) z' g' - z'‖ / eta (S t) <= ‖foreseen alpha + -1 *: fresh‖.
  Proof.
    pose proof (eta_pos _ valid (S t)). apply div_le; [assumption|].
    rewrite Rmult_comm, <- norm_scale_nonneg by lra. eapply Rle_trans; [apply (step_increment valid)|].
    right. f_equal. unfold foreseen, g', U, Y, release, carry, drift, Ball.gamma. fold z'. same_vector.
  Qed.
End Path.

#[export] Hint Extern 0 (0 <= contraction _ _) => apply sqrt_pos : sign.
