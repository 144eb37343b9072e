(** Fact D.4, for every real a >= 2 and every H with H^2 >= L^2 + 2 B^2. *)
From Halpern Require Export Schedule.

(** The parameters that Algorithm 1 admits. Repair: the paper leaves H > 0 unsaid. *)
Record single_call_parameters (L B a H : R) : Prop := {
  a_at_least_2 : 2 <= a;
  H_positive : 0 < H;
  H_large : L ^ 2 + 2 * B ^ 2 <= H ^ 2
}.

Section Facts.
  Context {L B a H : R} (parameters : single_call_parameters L B a H).
  Local Notation schedule := (single_call_schedule a H).
  Local Notation beta := (beta schedule).
  Local Notation eta := (eta schedule).
  Let a_large := a_at_least_2 _ _ _ _ parameters.
  Let H_pos := H_positive _ _ _ _ parameters.

  Lemma single_call_admissible : admissible schedule.
  Proof. apply power_schedule_admissible; lra. Qed.

  Lemma eta_square (t : nat) : eta t ^ 2 = 1 / (H ^ 2 * ((t + a) * sqrt (t + a))).
  Proof. rewrite <- three_quarter_power_squared by sign. cbn. field; sign. Qed.

  Lemma step_size_bound (t : nat) root : 0 < root -> root ^ 2 <= t + a ->
    eta t ^ 2 * (L ^ 2 + 2 * B ^ 2) <= 1 / ((t + a) * root).
  Proof.
    intros. assert (root <= sqrt (t + a)) by (apply le_of_square_le; [|rewrite pow2_sqrt]; sign).
    apply Rle_trans with (eta t ^ 2 * H ^ 2); [termwise; apply parameters|].
    apply Rle_trans with (1 / ((t + a) * sqrt (t + a))); [rewrite eta_square; slack 0|].
    apply div_le_div; split; sign || termwise.
  Qed.

  (** From t = 1 on, sqrt (t + a) >= 12/7. That is all that the four estimates need of the square root. *)
  Lemma late_step_size (t : nat) : 1 <= t -> eta t ^ 2 * (L ^ 2 + 2 * B ^ 2) <= 7 / 12 * / (t + a).
  Proof. intros. eapply Rle_trans; [apply (step_size_bound t (12 / 7)); lra | slack 0]. Qed.

  Lemma first_step_size : eta 0 ^ 2 * L ^ 2 <= 1 / 2.
  Proof.
    assert (eta 0 ^ 2 * (L ^ 2 + 2 * B ^ 2) <= 1 / ((0 + a) * 1)) by (apply (step_size_bound 0); cbn; lra).
    assert (1 / ((0 + a) * 1) <= 1 / 2) by (apply div_le; lra).
    assert (0 <= eta 0 ^ 2 * B ^ 2) by sign. lra.
  Qed.

  Lemma beta_spread (t : nat) : 1 <= t -> 2 * / (t + a) <= beta t /\ 2 / 3 * / (t + a) <= beta t * (1 - beta t).
  Proof.
    intros. cbn. split; [slack ((a - 2) / (t + a))|].
    slack ((3 * a * t - 2 * (t + a)) / (3 * (t + a) ^ 2)). apply le_div; [sign | nra].
  Qed.

  Theorem fact_contraction (t : nat) : (1 <= t)%nat ->
    sqrt ((1 - beta t) ^ 2 + eta t ^ 2 * L ^ 2) <= 1 - 2 / 3 * beta t.
  Proof.
    intros late%one_le_step. pose proof (beta_range _ single_call_admissible t).
    pose proof (late_step_size t late). destruct (beta_spread t late).
    assert (0 <= eta t ^ 2 * B ^ 2) by sign. assert (0 < / (t + a)) by sign.
    apply sqrt_le_of_square; lra.
  Qed.

  Theorem fact_increment (t : nat) :
    (eta (S t) / eta t - beta (S t)) ^ 2 + eta (S t) ^ 2 * L ^ 2 <= (1 - 3 / (2 * (t + a + 1))) ^ 2.
  Proof.
    pose proof (pos_INR t). fold (carry schedule t). set (s := t + a + 1).
    assert (carry schedule t ^ 2 <= (1 - 11 / 4 * / s) ^ 2).
    { apply square_le; [apply single_call_admissible|].
      eapply Rle_trans; [apply carry_range; lra|]. unfold s. slack ((a - 2) / (t + a + 1)). }
    pose proof (late_step_size (S t)) as size. rewrite S_INR in size. specialize (size ltac:(lra)).
    replace (t + 1 + a) with s in size by (unfold s; ring).
    assert (0 <= eta (S t) ^ 2 * B ^ 2) by sign. assert (3 <= s) by (unfold s; lra).
    apply Rle_trans with ((1 - 11 / 4 * / s) ^ 2 + 7 / 12 * / s); [lra|].
    slack ((23 / 12 * s - 85 / 16) / s ^ 2).
  Qed.

  Theorem fact_drift (t : nat) : Rabs (beta (S t) - eta (S t) / eta t * beta t) <= a / (4 * (t + a) * (t + a + 1)).
  Proof.
    rewrite Rabs_minus_sym. fold (drift schedule t).
    destruct (drift_range a 1 H (3 / 4)) with (t := t) as [lower upper]; try lra.
    rewrite Rabs_pos_eq by exact lower. eapply Rle_trans; [exact upper | slack 0].
  Qed.

  Theorem fact_tracking (t : nat) : (1 <= t)%nat ->
    (1 - beta t) ^ 2 + eta t ^ 2 * (L ^ 2 + 2 * B ^ 2) <= 1 - a / (t + a).
  Proof.
    intros late%one_le_step. pose proof (late_step_size t late). destruct (beta_spread t late).
    assert (0 < / (t + a)) by sign. change (a / (t + a)) with (beta t). lra.
  Qed.
End Facts.
