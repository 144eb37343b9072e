(** The certificate's schedule in terms of u = 1 / (n + a), and how the powers of u change in one step. *)
From Halpern Require Export Ball Tail.

Section Scales.
  Context {data : Data R}.
  Local Notation q := (1 - p).
  Local Notation k := (p - 1 / 2).

  Definition schedule : Schedule := power_schedule a c H p.
  Definition u (n : nat) : R := / (n + a).

  Hypothesis valid : data_rules.
  Let a_pos := a_sign valid.
  Let H_pos := H_sign valid.
  Let p_range := conj (p_low valid) (p_high valid).

  Lemma schedule_admissible : admissible schedule.
  Proof. destruct valid. apply power_schedule_admissible; lra. Qed.

  Lemma u_pos n : 0 < u n.
  Proof. unfold u. sign. Qed.
  #[local] Hint Resolve u_pos : sign.

  Lemma u_small n : a * u n <= 1.
  Proof. unfold u. slack (n / (n + a)). Qed.

  Lemma u_start : u 0 = / a.
  Proof. unfold u. cbn [INR]. now rewrite Rplus_0_l. Qed.

  Lemma u_next n : u (S n) = next_u (u n).
  Proof. unfold u, next_u. rewrite S_INR. field; sign. Qed.

  Lemma alpha_is n : alpha schedule n = c * u n.
  Proof. reflexivity. Qed.

  Lemma alpha_small n : c * u (S n) <= 1.
  Proof. pose proof (c_high valid). unfold u. rewrite S_INR. slack ((n + (a + 1 - c)) / (n + 1 + a)). Qed.

  Lemma eta_is n : eta schedule n = u n / (H * u n ^^ q).
  Proof.
    unfold u. replace (/ (n + a)) with (1 / (n + a)) by lra. rewrite power_quotient, power_of_one by sign.
    cbn [eta schedule power_schedule]. rewrite (power_complement _ p) by sign. field; sign.
  Qed.

  Lemma gamma_is n : gamma schedule n = a * (H * u n ^^ q).
  Proof. unfold gamma. rewrite eta_is. change (beta schedule n) with (a * u n). field; sign. Qed.

  Lemma eta_square_is n : eta schedule n ^ 2 = u n * (u n ^^ k / H) ^ 2.
  Proof.
    assert (split : (u n ^^ k * u n ^^ q) ^ 2 = u n).
    { rewrite (power_product _ k q (1 / 2)), power_half, pow2_sqrt by sign. reflexivity. }
    rewrite eta_is. transitivity (u n * u n / (H * u n ^^ q) ^ 2); [|rewrite <- split at 2]; field; sign.
  Qed.

  Lemma power_step n power :
    0 <= power <= 1 -> u (S n) ^^ power <= u n ^^ power <= (1 + power * u n) * u (S n) ^^ power.
  Proof.
    intros range. pose proof (u_pos n). split.
    - apply power_le; [lra|]. split; [sign|]. rewrite u_next. unfold next_u. slack (u n ^ 2 / (1 + u n)).
    - replace (u n) with ((1 + u n) * u (S n)) at 1 by (rewrite u_next; unfold next_u; field; sign).
      rewrite <- Rpower_mult_distr by sign. termwise. eapply Rle_trans; [apply bernoulli|]; lra.
  Qed.

  Lemma decay_step n : u (S n) ^^ k <= u n ^^ k * (1 - k * u (S n)).
  Proof.
    pose proof (u_pos n). pose proof (alpha_small n).
    assert (ratio : u (S n) = u n * / (1 + u n)) by apply u_next.
    rewrite ratio at 1. rewrite <- Rpower_mult_distr by sign. termwise.
    eapply Rle_trans; [apply bernoulli; sign | rewrite ratio; slack 0].
  Qed.

  Lemma decay_square_step n : (u n ^^ k) ^ 2 <= (1 + 2 * k * u n) * (u (S n) ^^ k) ^ 2.
  Proof.
    destruct (power_step n (2 * k)) as [_ slowly]; [lra|].
    rewrite <- !(power_product _ k k (2 * k)) in slowly by lra. lra.
  Qed.

  Lemma release_range n : 0 <= release schedule n <= 2 * alpha schedule (S n).
  Proof.
    destruct (power_step n q) as [falls slowly]; [lra|]. pose proof (c_low valid). pose proof (u_pos n).
    unfold release. rewrite !gamma_is, alpha_is. split.
    - slack ((u n ^^ q - u (S n) ^^ q) / u n ^^ q).
    - apply Rle_trans with (u (S n)); [|slack (2 * (c - 1 / 2) * u (S n))].
      rewrite u_next at 2. unfold next_u.
      slack (((1 + q * u n) * u (S n) ^^ q - u n ^^ q + p * u n * u (S n) ^^ q) / ((1 + u n) * u n ^^ q)).
  Qed.

  Lemma power_of_step n power : 0 <= power <= 1 -> u n ^^ power <= (1 + power * ((1 - a) * u n)) / S n ^^ power.
  Proof.
    intros range. rewrite S_INR. apply le_div; [sign|]. rewrite Rpower_mult_distr by sign.
    eapply Rle_trans; [apply bernoulli; sign | unfold u; slack 0].
  Qed.
End Scales.
