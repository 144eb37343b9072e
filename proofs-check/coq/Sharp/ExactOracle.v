(** The noise-free sequence is Algorithm 2 with an exact oracle, so the same recursions bound it. *)
From Halpern Require Export OneStep.

Definition no_choice : Law unit.
Proof. refine {| has_mean f mean := f tt = mean |}; try congruence. intros f g ? ? <- <- below. apply below. Defined.

Section ExactOracle.
  Context {V : Hilbert} {P : Problem V}.

  Definition exact_oracle : Oracle P.
  Proof.
    refine {| sampling := {| given _ _ := no_choice |}; estimate z _ := G z |}. intros t h z _ w. cbn. expand. ring.
  Defined.
  #[local] Existing Instance exact_oracle.

  Lemma exact_variance B sigma : variance_bounded B sigma.
  Proof.
    intros t h z _. apply (mean_weaken _ _ _ _ _ (mean_constant _ 0)); [|sign].
    intros xi. cbn [estimate exact_oracle]. rewrite distance_to_itself. lra.
  Qed.

  Lemma exact_noise_lipschitz Lambda : noise_lipschitz Lambda.
  Proof.
    intros t h x y _ _. apply (mean_weaken _ _ _ _ _ (mean_constant _ 0)); [|sign].
    intros xi. unfold noise. cbn [estimate exact_oracle]. expand. lra.
  Qed.

  Variable schedule : Schedule.

  Lemma exact_estimator t h : v schedule t h = G (storm schedule t (fst h)).
  Proof.
    induction t as [|t earlier]; [reflexivity|]. destruct h as [h xi].
    rewrite (estimator_next _ t h), earlier. unfold fresh_noise, noise. cbn [estimate exact_oracle fst]. same_vector.
  Qed.

  Lemma exact_storm t h : storm schedule t h = anchored schedule t.
  Proof. induction t as [|t earlier]; [reflexivity|]. now rewrite storm_next, exact_estimator, earlier. Qed.

  Fixpoint only_history (t : nat) : history t :=
    match t with O => tt | S t => (only_history t, tt) end.

  Lemma exact_rms t f c : rms_le (E t) f c -> f (only_history t) <= c.
  Proof.
    intros bound%jensen. apply (mean_above_constant _ _ _ _ bound). intros h. right. f_equal.
    clear. induction t as [|t earlier]; [now destruct h | destruct h as [h []]; cbn; now rewrite (earlier h)].
  Qed.

  Lemma exact_radius t c : rms_le (E t) (fun h => radius schedule t h) c -> ‖anchored schedule t - z0‖ <= c.
  Proof. intros bound%exact_rms. unfold radius in bound. now rewrite exact_storm in bound. Qed.

  Lemma exact_residual t c : rms_residual_le t (storm schedule t) c ->
    exists s, subgradient r (anchored schedule t) s /\ ‖G (anchored schedule t) + s‖ <= c.
  Proof.
    intros (s & at_z & bound%exact_rms). exists (s (only_history t)). rewrite <- (exact_storm t (only_history t)). auto.
  Qed.
End ExactOracle.
