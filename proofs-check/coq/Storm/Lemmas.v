(** Lemmas 3.3 to 3.5 and B.5. The paper's step t >= 1 is written [S t], so that its t - 1 is [t]. *)
From Halpern Require Export Storm.OneStep Storm.Facts.

Section AnySchedule.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P} {schedule : Schedule} (valid : admissible schedule).
  Context {B sigma Lambda : R} (variance : variance_bounded B sigma) (smooth : mean_square_lipschitz Lambda).
  Local Notation alpha := (alpha schedule).
  Local Notation eta := (eta schedule).
  Local Notation radius := (radius schedule).
  Local Notation movement := (movement schedule).
  Local Notation error := (error schedule).

  (** Lemma B.5. *)
  Theorem storm_noise t h :
    mean_le (given (S t) h) (fun xi => ‖fresh_noise schedule t h xi‖ ^ 2)
      (2 * Lambda ^ 2 * movement t h ^ 2 + 2 * alpha (S t) ^ 2 * (sigma ^ 2 + B ^ 2 * radius t (fst h) ^ 2)).
  Proof.
    eapply mean_raise; [apply (fresh_noise_conditional _ valid variance t h smooth)|].
    eapply Rle_trans; [apply young_even|]. rewrite !Rpow_mult_distr, pow2_abs, pow2_sqrt by sign. lra.
  Qed.

  (** Lemma 3.4. *)
  Theorem storm_estimator t h :
    mean_le (given (S t) h) (fun xi => error (S t) (h, xi) ^ 2)
      ((1 - alpha (S t)) ^ 2 * error t h ^ 2
       + (2 * Lambda ^ 2 * movement t h ^ 2 + 2 * alpha (S t) ^ 2 * (sigma ^ 2 + B ^ 2 * radius t (fst h) ^ 2))).
  Proof. apply (error_conditional _ valid), storm_noise. Qed.

  (** Lemma 3.3 in its full form, Lemma B.4. The three numbers bound the expectations on its right side. *)
  Theorem storm_increment (t : nat) moved spread missed :
    mean_le (E (S t)) (fun h => movement t h ^ 2) moved ->
    mean_le (E t) (fun h => radius t h ^ 2) spread ->
    mean_le (E (S t)) (fun h => error t h ^ 2) missed ->
    mean_le (E (S (S t))) (fun h => movement (S t) h ^ 2)
      ((1 + 1 / (4 * (S t + 1))) * (carry schedule t ^ 2 + eta (S t) ^ 2 * L ^ 2) * moved
       + 10 * (S t + 1) * drift schedule t ^ 2 * spread
       + 10 * (S t + 1) * eta (S t) ^ 2 * alpha (S t) ^ 2 * missed
       + eta (S t) ^ 2 * (2 * Lambda ^ 2 * moved + 2 * alpha (S t) ^ 2 * (sigma ^ 2 + B ^ 2 * spread))).
  Proof.
    intros ? ?%mean_of_past ?. eapply tower; [intros h; apply (movement_conditional _ valid), storm_noise|].
    set (s := S t + 1). assert (1 <= s) by (generalize (pos_INR (S t)); unfold s; lra).
    mean_below (fun h : history (S t) =>
      (1 + 1 / (4 * s)) * (carry schedule t ^ 2 + eta (S t) ^ 2 * L ^ 2) * movement t h ^ 2
      + 10 * s * drift schedule t ^ 2 * radius t (fst h) ^ 2
      + 10 * s * eta (S t) ^ 2 * alpha (S t) ^ 2 * error t h ^ 2
      + eta (S t) ^ 2 * (2 * Lambda ^ 2 * movement t h ^ 2
                         + 2 * alpha (S t) ^ 2 * (sigma ^ 2 + B ^ 2 * radius t (fst h) ^ 2))); [|lra].
    intros h. apply Rplus_le_compat_r.
    set (x := sqrt _ * movement t h). set (y := Rabs _ * radius t (fst h)). set (w := _ * error t h).
    apply Rle_trans with ((1 + 1 / (4 * s)) * x ^ 2 + 10 * s * y ^ 2 + 10 * s * w ^ 2).
    - slack ((x - 4 * s * (y + w)) ^ 2 / (4 * s) + 5 * s * (y - w) ^ 2 + (s - 1) * (y + w) ^ 2).
    - unfold x, y, w. rewrite !Rpow_mult_distr, pow2_abs, pow2_sqrt by sign. lra.
  Qed.
End AnySchedule.

Section PaperSchedule.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P} {B Lambda H : R} (H_large : storm_H L Lambda B <= H).
  Local Notation schedule := (storm_schedule H).
  Local Notation beta := (beta schedule).
  Local Notation eta := (eta schedule).
  Local Notation distance := (distance schedule).
  Local Notation error := (error schedule).
  Let valid := storm_admissible H_large.

  (** Lemma 3.5, for t >= 0 as Lemma B.3 claims.
      Repair: the paper's proof divides by 1 - beta_0 = 0, so t = 0 has an argument of its own. *)
  Theorem storm_distance t h :
    distance (S t) h ^ 2 <=
    (1 - beta t / 2) * distance t (fst h) ^ 2 + 2 * beta t * D ^ 2 + 2 * eta t ^ 2 / beta t * error t h ^ 2.
  Proof.
    destruct t as [|t].
    - eapply Rle_trans; [apply square_le; [sign | apply (distance_first _ valid)]|].
      eapply Rle_trans; [apply young_even|]. rewrite !Rpow_mult_distr, pow2_sqrt by sign.
      replace (beta 0) with 1 by (cbn; field). change (distance 0 (fst h)) with D.
      pose proof (storm_step_size L_nonneg H_large 0) as size. cbn [INR] in size.
      slack (2 * (1 / 4 - eta 0 ^ 2 * L ^ 2) * D ^ 2).
    - eapply Rle_trans; [apply square_le; [sign | apply (distance_next _ valid)]|].
      pose proof (fact_storm_2 L_nonneg H_large (S t) ltac:(lia)) as contraction.
      assert (0 < beta (S t)) by apply valid.
      assert (0 < 1 - beta (S t)).
      { cbn [Methods.beta storm_schedule power_schedule]. rewrite S_INR.
        replace (1 - _) with ((t + 1) / (t + 2)) by (field; sign). sign. }
      set (b := beta (S t)) in *. set (x := sqrt _ * _). set (y := b * D). set (w := _ * error _ h).
      apply Rle_trans with (x ^ 2 / (1 - b) + 2 * y ^ 2 / b + 2 * w ^ 2 / b).
      + slack ((b * x - (1 - b) * (y + w)) ^ 2 / (b * (1 - b)) + (y - w) ^ 2 / b).
      + unfold x, y, w. rewrite (Rpow_mult_distr (sqrt _)), pow2_sqrt by sign.
        slack ((1 - b / 2 - (1 - b + eta (S t) ^ 2 * L ^ 2 / (1 - b))) * distance (S t) (fst h) ^ 2).
  Qed.
End PaperSchedule.
