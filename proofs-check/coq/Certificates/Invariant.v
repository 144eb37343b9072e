(** The rows of a certificate are an inductive invariant of the sharper recursions for Algorithm 2. *)
From Halpern Require Export Recursions Scales.

Section Invariant.
  Context {V : Hilbert} {problem : Problem V} {oracle : Oracle problem} {data : Data R}.
  Local Notation q := (1 - p).
  Local Notation k := (p - 1 / 2).
  Local Notation unit n := (H * u n ^^ q).

  Record invariant (n : nat) (x : Row R) : Prop := {
    rows_continue : continues (u n) x;
    decay_bound : u n ^^ k <= y x;
    speed_bound : rms_le (E (S n)) (fun h => speed schedule n h) (unit n * v x);
    error_bound : rms_le (E (S n)) (fun h => error schedule n h) (unit n * e x)
  }.

  Hypotheses (valid : data_rules) (L_small : L <= L_max) (D_small : D <= D_max).
  Hypotheses (variance : variance_bounded B sigma) (smooth : noise_lipschitz Lambda).
  Let admissible := schedule_admissible valid.
  Let u_sign := u_pos valid.
  #[local] Hint Resolve u_sign : sign.

  Lemma invariant_start x : start_rules x -> continues (/ a) x -> invariant 0 x.
  Proof.
    intros [decay increment first_error _] rows. destruct (continues_row _ _ rows), valid.
    destruct (sharp_start _ admissible variance) as [moved missed].
    assert (decayed : u 0 ^^ k <= y x) by (rewrite u_start; eapply Rle_trans; [apply bernoulli|]; sign).
    assert (size : eta schedule 0 ^ 2 <= / a * (y x / H) ^ 2) by (rewrite (eta_square_is valid), <- u_start; termwise).
    assert (unit_is : unit 0 = / (a * eta schedule 0)) by (rewrite (eta_is valid), u_start; field; sign).
    pose proof (eta_pos _ admissible 0). split; [now rewrite u_start | assumption | |]; rewrite unit_is.
    - apply (rms_weaken _ (fun h => / eta schedule 0 * movement schedule 0 h) (/ eta schedule 0 * (v x / a)));
        [|unfold speed; split; [sign | lra] | slack 0].
      apply rms_scale, (rms_of_square_le _ _ _ _ moved); [sign..|].
      apply Rle_trans with (D_max ^ 2 + / a * (y x / H) ^ 2 * (L_max ^ 2 * D_max ^ 2 + sigma ^ 2)); [termwise|].
      slack ((v x ^ 2 - ((a * D_max) ^ 2 + a * (y x / H) ^ 2 * ((L_max * D_max) ^ 2 + sigma ^ 2))) / a ^ 2).
    - apply (rms_of_square_le _ _ _ _ missed); [sign|].
      slack ((e x ^ 2 - a * (y x / H) ^ 2 * sigma ^ 2 + (a * sigma) ^ 2 * (/ a * (y x / H) ^ 2 - eta schedule 0 ^ 2))
             / (a * eta schedule 0) ^ 2).
  Qed.

  Section AtOneStep.
    Context {n : nat} {x : Row R} (holds : invariant n x).
    Let row := continues_row _ _ (rows_continue _ _ holds).
    Let speed_n := speed_bound _ _ holds.
    Let error_n := error_bound _ _ holds.

    Lemma step_size_le : eta schedule n ^ 2 <= u n * (y x / H) ^ 2.
    Proof. rewrite (eta_square_is valid). destruct valid. termwise. apply holds. Qed.

    Lemma contraction_le : contraction schedule n <= m x.
    Proof.
      destruct row. pose proof step_size_le. apply sqrt_le_of_square; [assumption|].
      change (beta schedule n) with (a * u n).
      apply Rle_trans with ((1 - a * u n) ^ 2 + u n * (y x / H) ^ 2 * L_max ^ 2); [termwise | lra].
    Qed.

    Lemma radius_bound : rms_le (E (S n)) (fun h => radius schedule (S n) h) (P x).
    Proof.
      destruct row, valid. pose proof contraction_le.
      apply (rms_of_square_le _ _ _ _ (sharp_radius _ admissible _ _ _ speed_n error_n)); [assumption|].
      rewrite (gamma_is valid).
      apply Rle_trans with (D_max ^ 2 + ((m x * (unit n * v x) + unit n * e x) / (a * unit n)) ^ 2); [termwise|].
      slack (((a * P x) ^ 2 - ((a * D_max) ^ 2 + (m x * v x + e x) ^ 2)) / a ^ 2).
    Qed.

    Lemma residual_bound : rms_residual_le (S n) (storm schedule (S n)) (unit n * (m x * v x + e x + a * D_max)).
    Proof.
      destruct row, valid. pose proof contraction_le.
      apply (rms_residual_raise _ _ _ _ (sharp_residual _ admissible _ _ _ speed_n error_n)). rewrite (gamma_is valid).
      apply Rle_trans with (m x * (unit n * v x) + unit n * e x + a * unit n * D_max); [termwise | lra].
    Qed.

    Lemma noise_bound : rms_le (E (S (S n))) (fun h => fresh schedule n h) (H * u n * fresh_bound (u n) x).
    Proof.
      destruct row, valid. pose proof (alpha_small valid n) as alpha_range.
      eapply rms_raise; [now apply (sharp_storm_noise _ admissible variance smooth _ _ speed_n), radius_bound|].
      assert (sqrt (sigma ^ 2 + B ^ 2 * P x ^ 2) <= H * nu x) by (apply sqrt_le_of_square; sign).
      rewrite alpha_is, (eta_is valid), (u_next valid). unfold fresh_bound, next_u.
      slack (c * u n / (1 + u n) * (H * nu x - sqrt (sigma ^ 2 + B ^ 2 * P x ^ 2))).
    Qed.

    Lemma invariant_step : exists next, step_rules (u n) x next /\ invariant (S n) next.
    Proof.
      destruct (continues_forever _ _ valid (u_sign n) (u_small valid n) (rows_continue _ _ holds))
        as (x' & step & rows).
      exists x'. split; [assumption|]. destruct step as [decay increment missed _]. rewrite <- (u_next valid) in *.
      pose proof (v_sign _ _ (continues_row _ _ rows)). pose proof (e_sign _ _ (continues_row _ _ rows)).
      destruct row, valid. pose proof (alpha_small valid n). pose proof contraction_le.
      destruct (power_step valid n q) as [falls slowly]; [lra|]. set (g := 1 + q * u n) in *.
      assert (unit_step : unit n <= g * unit (S n)) by slack (H * (g * u (S n) ^^ q - u n ^^ q)).
      assert (noise_le :
        (H * u n * fresh_bound (u n) x) ^ 2 <= unit (S n) ^ 2 * (u n * (g * y x * fresh_bound (u n) x) ^ 2)).
      { pose proof step_size_le.
        apply Rle_trans with (unit n ^ 2 * eta schedule n ^ 2 * (H * fresh_bound (u n) x) ^ 2);
          [rewrite (eta_is valid); slack 0|].
        apply Rle_trans with ((g * unit (S n)) ^ 2 * (u n * (y x / H) ^ 2) * (H * fresh_bound (u n) x) ^ 2);
          [termwise | slack 0]. }
      assert (in_units : forall known bound target, 0 <= known <= unit (S n) * bound ->
                bound ^ 2 + u n * (g * y x * fresh_bound (u n) x) ^ 2 <= target ^ 2 ->
                known ^ 2 + (H * u n * fresh_bound (u n) x) ^ 2 <= (unit (S n) * target) ^ 2).
      { intros known bound target [known_sign known_le] rule. apply (square_le _ _ known_sign) in known_le.
        apply (Rmult_le_compat_l (unit (S n) ^ 2)) in rule; [lra | sign]. }
      split; [assumption | | |].
      - eapply Rle_trans; [apply (decay_step valid)|]. eapply Rle_trans; [|exact decay].
        apply Rmult_le_compat_r; [|apply holds].
        assert (k * u (S n) <= c * u (S n)) by (termwise; lra). lra.
      - eapply rms_of_square_le;
          [apply (sharp_increment _ admissible _ _ _ speed_n error_n _ noise_bound), (release_range valid) | sign |].
        refine (in_units _ _ _ _ increment).
        rewrite !(gamma_is valid), alpha_is, <- !Rmult_minus_distr_l. split; [sign|].
        apply Rle_trans with (m x * (g * unit (S n) * v x) + c * u (S n) * (g * unit (S n) * e x)
                              + a * (H * (q * u n * u (S n) ^^ q)) * D_max); [termwise; unfold g in slowly|]; lra.
      - eapply rms_of_square_le; [apply (sharp_storm_estimator _ admissible _ _ error_n _ noise_bound) | sign |].
        refine (in_units _ _ _ _ missed). rewrite alpha_is. split; [sign|].
        apply Rle_trans with ((1 - c * u (S n)) * (g * unit (S n) * e x)); [termwise | lra].
    Qed.

    (** The row's bound in terms of t = n + 1. [apart] is the row's w for Algorithm 1, and 0 otherwise. *)
    Lemma rate_bound rate apart : rate <= q -> apart = 0 \/ apart = w x /\ rate <= k ->
      unit n * (m x * v x + e x + a * D_max) + 99 / 70 * L_max * (u n ^^ k * apart) <= K / S n ^^ rate.
    Proof.
      intros below_q below_k. destruct row as [? ? ? ? ? ? ? ? ? ? ? ? bound], valid.
      assert (at_rate : forall power, 0 <= power <= 1 -> rate <= power ->
                u n ^^ power <= (1 + power * ((1 - a) * u n)) / S n ^^ rate).
      { intros power range slower. apply le_div; [sign|].
        apply Rle_trans with ((1 + power * ((1 - a) * u n)) / S n ^^ power * S n ^^ power); [|slack 0].
        termwise; [now apply power_of_step | apply Rle_Rpower; [apply one_le_step; lia | assumption]]. }
      apply Rle_trans with (row_constant ((1 - a) * u n) (m x) x / S n ^^ rate); [|termwise].
      assert (u n ^^ k * apart <= (1 + k * ((1 - a) * u n)) / S n ^^ rate * w x).
      { destruct below_k as [-> | [-> ?]]; [|termwise; apply at_rate; lra].
        assert (0 <= 1 + k * ((1 - a) * u n))
          by (pose proof (u_small valid n); slack (1 - k + k * u n + k * (1 - a * u n))).
        rewrite Rmult_0_r. sign. }
      apply Rle_trans with (H * ((1 + q * ((1 - a) * u n)) / S n ^^ rate) * (m x * v x + e x + a * D_max)
                            + 99 / 70 * L_max * ((1 + k * ((1 - a) * u n)) / S n ^^ rate * w x)).
      - termwise. apply at_rate; lra.
      - unfold row_constant. lra.
    Qed.
  End AtOneStep.
End Invariant.
