(** The rate of each method, from the rules of a certificate. *)
From Halpern Require Export ExactOracle Invariant.

Section Rates.
  Context {V : Hilbert} {problem : Problem V} {data : Data R}.
  Hypotheses (valid : data_rules) (L_small : L <= L_max) (D_small : D <= D_max).
  Context {first : Row R} (start : start_rules first) (rows : continues (/ a) first).
  Local Notation q := (1 - p).
  Local Notation k := (p - 1 / 2).
  Local Notation zbar := (anchored schedule).

  Lemma storm_rate_of_rules {oracle : Oracle problem} (t : nat) :
    variance_bounded B sigma -> noise_lipschitz Lambda -> (1 <= t)%nat ->
      rms_residual_le t (storm schedule t) (K / t ^^ q).
  Proof.
    destruct t as [|n]; [lia|]. intros variance smooth _. assert (exists x, invariant n x) as [x holds].
    { induction n as [|n [x holds]].
      - exists first. now apply invariant_start.
      - destruct (invariant_step valid L_small D_small variance smooth holds) as (next & _ & ?). now exists next. }
    apply (rms_residual_raise _ _ _ _ (residual_bound valid L_small D_small holds)).
    generalize (rate_bound valid holds q 0 (Rle_refl _) (or_introl eq_refl)). lra.
  Qed.

  Lemma anchored_rate_of_rules (t : nat) : (1 <= t)%nat ->
    exists s, subgradient r (zbar t) s /\ ‖G (zbar t) + s‖ <= K / t ^^ q.
  Proof. intros. apply exact_residual, storm_rate_of_rules; auto using exact_variance, exact_noise_lipschitz. Qed.

  Context {oracle : Oracle problem} (variance : variance_bounded B_single sigma_single).
  Local Notation z := (single_call schedule).
  Local Notation reference_invariant := (invariant (oracle := exact_oracle)).
  Let admissible := schedule_admissible valid.
  Let u_sign := u_pos valid.
  #[local] Hint Resolve u_sign : sign.

  Let tracks (n : nat) (x : Row R) := rms_le (E (S n)) (fun h => ‖z (S n) h - zbar (S n)‖) (u n ^^ k * w x).

  Lemma tracks_start : tracks 0 first.
  Proof.
    destruct valid, start, (continues_row _ _ rows).
    assert (together : rms_le (E 0) (fun h => ‖z 0 h - zbar 0‖) 0).
    { split; [lra|]. apply mean_at_start. cbn [single_call anchored]. rewrite distance_to_itself. lra. }
    apply (rms_of_square_le _ _ _ _
      (sharp_tracking admissible _ _ together _ _ 0 variance (Req_le _ _ (distance_to_itself z0))));
      [sign|].
    rewrite (eta_square_is valid), u_start.
    slack (/ a * ((/ a) ^^ k / H) ^ 2 * (a * (H * w first) ^ 2 - sigma_single ^ 2)).
  Qed.

  Lemma tracks_step n x x' :
    reference_invariant n x -> reference_invariant (S n) x' -> step_rules (u n) x x' -> tracks n x -> tracks (S n) x'.
  Proof.
    intros holds holds' [_ _ _ rule] apart. rewrite <- (u_next valid) in rule.
    pose proof (exact_radius _ _ _ (radius_bound valid L_small D_small holds)) as reference_radius.
    pose proof (contraction_le valid L_small holds'). pose proof (decay_square_step valid n).
    pose proof (w_sign _ _ (continues_row _ _ (rows_continue _ _ holds'))).
    destruct holds as [[]%continues_row ? _ _], valid.
    apply (rms_of_square_le _ _ _ _ (sharp_tracking admissible _ _ apart _ _ _ variance reference_radius)); [sign|].
    assert (B_single ^ 2 * (P x + u n ^^ k * w x) ^ 2 + sigma_single ^ 2 <= (H * rho x) ^ 2).
    { apply Rle_trans with (B_single ^ 2 * (P x + y x * w x) ^ 2 + sigma_single ^ 2); [termwise | lra]. }
    rewrite (Rpow_mult_distr (u n ^^ k)).
    apply Rle_trans with
      (m x' ^ 2 * ((1 + 2 * k * u n) * (u (S n) ^^ k) ^ 2 * w x ^ 2) + eta schedule (S n) ^ 2 * (H * rho x) ^ 2).
    - termwise.
    - rewrite (eta_square_is valid).
      slack ((u (S n) ^^ k) ^ 2 * (w x' ^ 2 - ((1 + 2 * k * u n) * (m x' * w x) ^ 2 + u (S n) * rho x ^ 2))).
  Qed.

  Lemma single_call_rate_of_rules (t : nat) : 0 < L_max -> (1 <= t)%nat ->
    rms_le (E t) (fun h => ‖gradient_mapping (1 / L_max) (z t h)‖) (K / t ^^ Rmin q k).
  Proof.
    destruct t as [|n]; [lia|]. intros L_pos _.
    assert (exists x, reference_invariant n x /\ tracks n x) as (x & holds & apart).
    { induction n as [|n (x & holds & apart)].
      - exists first. split; [|exact tracks_start].
        exact (invariant_start valid L_small D_small (exact_variance _ _) first start rows).
      - destruct (invariant_step valid L_small D_small (exact_variance _ _) (exact_noise_lipschitz _) holds)
          as (next & step & holds').
        exists next. split; [assumption | exact (tracks_step n x next holds holds' step apart)]. }
    destruct (exact_residual _ _ _ (residual_bound valid L_small D_small holds)) as (s & at_z & residual).
    eapply rms_raise; [apply (sharp_mapping _ _ apart (1 / L_max) s); [sign | assumption]|].
    eapply Rle_trans; [|apply (rate_bound valid holds _ (w x)); auto using Rmin_l, Rmin_r].
    apply Rplus_le_compat, Rmult_le_compat_r; [assumption | apply apart |].
    apply sqrt_le_of_square; [lra|]. replace (/ (1 / L_max) ^ 2) with (L_max ^ 2) by (field; sign).
    generalize L_nonneg. nra.
  Qed.
End Rates.
