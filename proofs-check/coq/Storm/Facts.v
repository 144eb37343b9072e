(** Fact D.5, and the estimate that Lemma B.1 uses without stating it, for every H at or above the paper's. *)
From Halpern Require Export Schedule.

Definition Gamma (Lambda B : R) : R := 1024 * Lambda ^ 2 + 4 + 16 * B ^ 2.
Definition storm_H (L Lambda B : R) : R := Rmax (2 * L) (4 * sqrt (Gamma Lambda B)).

Lemma Gamma_large Lambda B : 4 <= Gamma Lambda B.
Proof. unfold Gamma. nra. Qed.

Lemma Gamma_pos Lambda B : 0 < Gamma Lambda B.
Proof. generalize (Gamma_large Lambda B). lra. Qed.
#[export] Hint Resolve Gamma_pos : sign.

Section Facts.
  Context {L Lambda B H : R} (L_sign : 0 <= L) (H_large : storm_H L Lambda B <= H).
  Local Notation schedule := (storm_schedule H).
  Local Notation alpha := (alpha schedule).
  Local Notation beta := (beta schedule).
  Local Notation eta := (eta schedule).
  Local Notation Gamma := (Gamma Lambda B).

  Lemma H_covers_L : 2 * L <= H.
  Proof. exact (Rle_trans _ _ _ (Rmax_l _ _) H_large). Qed.

  Lemma H_covers_Gamma : 4 * sqrt Gamma <= H.
  Proof. exact (Rle_trans _ _ _ (Rmax_r _ _) H_large). Qed.

  Lemma storm_H_pos : 0 < H.
  Proof. eapply Rlt_le_trans; [|apply H_covers_Gamma]. sign. Qed.
  Let H_pos := storm_H_pos.

  Lemma Gamma_small : Gamma / H ^ 2 <= 1 / 16.
  Proof.
    apply div_le; [sign|]. rewrite <- (pow2_sqrt Gamma) by sign. generalize H_covers_Gamma (sqrt_pos Gamma). nra.
  Qed.

  Lemma storm_admissible : admissible schedule.
  Proof. apply power_schedule_admissible; lra. Qed.

  Lemma storm_eta (t : nat) : eta t = 1 / (H * sqrt (t + 1)).
  Proof. cbn. now rewrite power_half by sign. Qed.

  Lemma storm_eta_square (t : nat) : eta t ^ 2 = 1 / (H ^ 2 * (t + 1)).
  Proof. rewrite storm_eta, square_quotient, Rpow_mult_distr, pow2_sqrt, pow1; sign || reflexivity. Qed.

  Lemma storm_step_size (t : nat) : eta t ^ 2 * L ^ 2 <= 1 / (4 * (t + 1)).
  Proof.
    pose proof H_covers_L. rewrite storm_eta_square. slack ((H - 2 * L) * (H + 2 * L) / (4 * H ^ 2 * (t + 1))).
  Qed.

  Theorem fact_storm_1 C (t : nat) : (1 <= t)%nat ->
    (1 - 1 / (t + 1)) ^ 2 * (Gamma * C / t) + 512 * Lambda ^ 2 * C / (t + 1) ^ 2 + 2 * (C + 4 * B ^ 2 * C) / (t + 1) ^ 2
    = Gamma * C / (t + 1) - Gamma * C / (2 * (t + 1) ^ 2).
  Proof. intros late%one_le_step. unfold Facts.Gamma. field; sign. Qed.

  Theorem fact_storm_2 (t : nat) : (1 <= t)%nat -> 1 - beta t + eta t ^ 2 * L ^ 2 / (1 - beta t) <= 1 - beta t / 2.
  Proof.
    intros late%one_le_step. pose proof (storm_step_size t). set (size := eta t ^ 2 * L ^ 2) in *. cbn.
    slack ((t + 1) / t * (1 / (4 * (t + 1)) - size) + (t - 1) / (4 * t * (t + 1))).
  Qed.

  (** Repair: this item needs sigma^2 <= C. *)
  Theorem fact_storm_3 sigma C (t : nat) : (1 <= t)%nat -> sigma ^ 2 <= C ->
    40 * (t + 1) * (eta t / eta (t - 1) * beta (t - 1) - beta t) ^ 2 * C
    + 10 * (t + 1) * eta t ^ 2 * alpha t ^ 2 * Gamma * C / t
    + eta t ^ 2 * (512 * Lambda ^ 2 * C / (t + 1) ^ 2 + 2 * alpha t ^ 2 * (sigma ^ 2 + 4 * B ^ 2 * C))
    <= (40 + 41 * Gamma / (2 * H ^ 2)) * C / (t + 1) ^ 3.
  Proof.
    intros late C_large. assert (0 <= C) by nra. destruct t as [|t]; [lia|]. replace (S t - 1)%nat with t by lia.
    fold (drift schedule t). pose proof (pos_INR t).
    assert (drift schedule t ^ 2 <= (1 / (t + 2) ^ 2) ^ 2).
    { destruct (drift_range 1 1 H (1 / 2)) with (t := t) as [lower upper]; try lra.
      apply square_le; [exact lower|]. eapply Rle_trans; [exact upper|]. slack (t / (2 * (t + 1) * (t + 2) ^ 2)). }
    rewrite storm_eta_square. cbn [Methods.alpha storm_schedule power_schedule]. rewrite S_INR.
    apply (le_by_slack (40 * (t + 2) * C * ((1 / (t + 2) ^ 2) ^ 2 - drift schedule t ^ 2)
                        + 10 * Gamma * C * t / (H ^ 2 * (t + 1) * (t + 2) ^ 3)
                        + 2 * (C - sigma ^ 2) / (H ^ 2 * (t + 2) ^ 3))); [unfold Facts.Gamma; field|]; sign.
  Qed.

  Theorem fact_storm_4 : 40 + 41 * Gamma / (2 * H ^ 2) <= 1321 / 32 <= 64.
  Proof. pose proof Gamma_small. split; [slack (41 / 2 * (1 / 16 - Gamma / H ^ 2)) | lra]. Qed.

  Theorem fact_storm_5 C (t : nat) : (1 <= t)%nat -> 0 <= C ->
    256 * C / (t + 1) ^ 2 * (1 + 1 / (4 * (t + 1))) * ((1 - 3 / (2 * (t + 1))) ^ 2 + 1 / (4 * (t + 1)))
    + 64 * C / (t + 1) ^ 3 <= 256 * C / (t + 2) ^ 2.
  Proof.
    intros late%one_le_step ?.
    slack (16 * C * ((t - 1) * (4 * (t + 1) ^ 3 + 39 * (t + 1) ^ 2 + 55 * (t + 1) + 67) + 125) /
      ((t + 1) ^ 5 * (t + 2) ^ 2)).
  Qed.

  (** Repair: the proof of Lemma B.1 uses this, and Fact D.5 does not list it. *)
  Theorem fact_storm_ratio (t : nat) : (1 <= t)%nat -> 0 <= eta t / eta (t - 1) - beta t <= 1 - 3 / (2 * (t + 1)).
  Proof.
    destruct t as [|t]; [lia|]. intros _. replace (S t - 1)%nat with t by lia. fold (carry schedule t).
    split; [apply storm_admissible|]. eapply Rle_trans; [apply carry_range; lra|]. rewrite S_INR. slack 0.
  Qed.
End Facts.
