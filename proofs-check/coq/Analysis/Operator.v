(** Lemmas D.1 and D.3, and the remark of Section 3 that Assumption 3.1 gives Assumption 1.2. *)
From Halpern Require Export Problem.

Section Operator.
  Context {V : Hilbert} {P : Problem V}.

  Lemma lipschitz_square x y : ‖G x - G y‖ ^ 2 <= L ^ 2 * ‖x - y‖ ^ 2.
  Proof. rewrite <- Rpow_mult_distr. termwise. apply lipschitz. Qed.

  Lemma norm_sum_square alpha gamma u s : 0 <= alpha -> 0 <= gamma ->
    ‖alpha *: (u - s) - gamma *: (G u - G s)‖ ^ 2 <= (alpha ^ 2 + gamma ^ 2 * L ^ 2) * ‖u - s‖ ^ 2.
  Proof.
    intros. assert (0 <= alpha * gamma) by sign. assert (0 <= gamma ^ 2) by sign.
    generalize (monotone u s) (lipschitz_square u s). generalize (u - s)%vec, (G u - G s)%vec.
    intros d g. expand. nra.
  Qed.

  (** Lemma D.1. *)
  Theorem norm_sum alpha gamma u s : 0 <= alpha -> 0 <= gamma ->
    ‖alpha *: (u - s) - gamma *: (G u - G s)‖ <= sqrt (alpha ^ 2 + gamma ^ 2 * L ^ 2) * ‖u - s‖.
  Proof.
    intros. apply le_of_square_le; [sign|]. rewrite Rpow_mult_distr, pow2_sqrt by sign. now apply norm_sum_square.
  Qed.

  (** Lemma D.3, first inequality. *)
  Theorem mapping_below_residual rho z s : 0 < rho -> subgradient r z s -> ‖gradient_mapping rho z‖ <= ‖G z + s‖.
  Proof.
    intros rho_pos at_z. replace (‖G z + s‖) with (/ rho * (rho * ‖G z + s‖)) by (field; sign).
    apply norm_scale_le; [sign|]. rewrite distance_symmetric.
    eapply Rle_trans; [now apply prox_distance, at_z|]. rewrite distance_symmetric.
    regroup (rho *: (G z + s))%vec. apply norm_scale_le; lra.
  Qed.

  Lemma mapping_subgradient rho z : 0 < rho ->
    subgradient r (z - rho *: gradient_mapping rho z) (gradient_mapping rho z - G z).
  Proof.
    intros rho_pos. pose proof (prox_subgradient r rho rho_pos (z - rho *: G z)) as at_prox.
    unfold gradient_mapping. set (p := prox r rho _) in *.
    replace (z - rho *: (/ rho *: (z - p)))%vec with p by same_vector.
    now replace (/ rho *: (z - p) - G z)%vec with (/ rho *: (z - rho *: G z - p))%vec by same_vector.
  Qed.

  Lemma mapping_lipschitz_square rho x y : 0 < rho ->
    ‖gradient_mapping rho x - gradient_mapping rho y‖ ^ 2 <= (/ rho ^ 2 + L ^ 2) * ‖x - y‖ ^ 2.
  Proof.
    intros rho_pos.
    pose proof (subgradient_monotone r _ _ _ _ (mapping_subgradient rho x rho_pos) (mapping_subgradient rho y rho_pos))
      as monotone_r.
    set (m := (gradient_mapping rho x - gradient_mapping rho y)%vec).
    assert (aligned : 0 <= ⟨m - (G x - G y), / rho *: (x - y) - m⟩).
    { apply (Rmult_le_reg_l rho); [assumption|]. revert monotone_r. unfold m. expand.
      intros monotone_r. rewrite Rmult_0_r. eapply Rle_trans; [exact monotone_r | slack 0]. }
    rewrite <- pow_inv. revert aligned. generalize (lipschitz_square x y).
    generalize m, (x - y)%vec, (G x - G y)%vec. intros m' d g.
    generalize (inner_nonneg V (m' - g - / rho *: d)). expand. lra.
  Qed.

  (** Lemma D.3, second inequality. *)
  Theorem mapping_lipschitz rho x y : 0 < rho ->
    ‖gradient_mapping rho x - gradient_mapping rho y‖ <= sqrt (/ rho ^ 2 + L ^ 2) * ‖x - y‖.
  Proof.
    intros. apply le_of_square_le; [sign|]. rewrite Rpow_mult_distr, pow2_sqrt by sign.
    now apply mapping_lipschitz_square.
  Qed.

  Context {oracle : Oracle P}.

  Definition noise (z : V) (xi : Sample) : V := estimate z xi - G z.

  Lemma rms_residual_raise t z c d : rms_residual_le t z d -> d <= c -> rms_residual_le t z c.
  Proof. intros (s & at_z & bound) ?. exists s. split; [assumption | now apply (rms_raise _ d)]. Qed.

  Lemma rms_mapping_of_residual rho t z bound : 0 < rho ->
    rms_residual_le t z bound -> rms_le (E t) (fun h => ‖gradient_mapping rho (z h)‖) bound.
  Proof.
    intros rho_pos (s & at_z & residual). apply (rms_weaken _ _ _ _ _ residual); [|lra].
    split; [sign | now apply mapping_below_residual].
  Qed.

  (** All that the analysis uses of Assumption 3.1. An exact oracle meets it with Lambda = 0. *)
  Definition noise_lipschitz (Lambda : R) : Prop := forall t h x y, dom r x -> dom r y ->
    mean_le (given t h) (fun xi => ‖noise x xi - 1 *: noise y xi‖ ^ 2) (Lambda ^ 2 * ‖x - y‖ ^ 2).

  Lemma noise_difference Lambda : mean_square_lipschitz Lambda -> noise_lipschitz Lambda.
  Proof.
    intros smooth t h x y x_in y_in. apply (variance_le_second_moment _ (G x - G y)).
    - apply centred_combination; now apply unbiased.
    - apply (mean_weaken _ _ _ _ _ (smooth t h x y x_in y_in)); [|lra].
      intros xi. unfold noise. regroup (estimate x xi - estimate y xi)%vec. lra.
  Qed.

  (** Assumption 3.1 gives Assumption 1.2, with B^2 = 2 Lambda^2 and sigma^2 = 2 E |G~(z0)|^2. *)
  Theorem variance_of_mean_square_lipschitz Lambda M :
    mean_square_lipschitz Lambda ->
    (forall t h, mean_le (given t h) (fun xi => ‖estimate z0 xi‖ ^ 2) (M ^ 2)) ->
    variance_bounded (sqrt 2 * Lambda) (sqrt 2 * M).
  Proof.
    intros smooth at_start t h z z_in. apply (variance_le_second_moment _ (G z)); [now apply unbiased|].
    specialize (smooth t h z z0 z_in start_in_dom). specialize (at_start t h).
    mean_below (fun xi => 2 * ‖estimate z xi - estimate z0 xi‖ ^ 2 + 2 * ‖estimate z0 xi‖ ^ 2).
    - intros xi. regroup ((estimate z xi - estimate z0 xi) + estimate z0 xi)%vec.
      eapply Rle_trans; [|apply young_even]. apply square_le; [sign | apply norm_plus_le; lra].
    - rewrite !Rpow_mult_distr, pow2_sqrt; lra.
  Qed.
End Operator.
