(** Corollary D.2: the gradient mapping bounds the gap. Here r is the indicator of Z = [dom r]. *)
From Halpern Require Export Operator.

(** [U] is a part of [Z] that lies within [radius] of [centre]. A compact part of [Z] is one. *)
Definition part_within {V : Space} (Z U : V -> Prop) (centre : V) (radius : R) : Prop :=
  forall u, U u -> Z u /\ ‖centre - u‖ <= radius.

Section Gap.
  Context {V : Hilbert} {P : Problem V} (constrained : is_indicator r).

  Lemma gap_le U z gap bound : is_gap U z gap -> (forall u, U u -> ⟨G z, z - u⟩ <= bound) -> gap <= bound.
  Proof. intros [_ least] each. apply least. intros y (u & u_in & ->). auto. Qed.

  Lemma gap_exists U radius z : part_within (dom r) U z0 radius -> (exists u, U u) -> {gap | is_gap U z gap}.
  Proof.
    intros within inhabited. apply completeness; [|destruct inhabited; eauto].
    exists (‖G z‖ * (‖z - z0‖ + radius)). intros y (u & u_in & ->).
    eapply Rle_trans; [apply cauchy_schwarz | termwise]. generalize (triangle_via z0 z u) (within u u_in). lra.
  Qed.

  Lemma gap_term_by_mapping rho z u : 0 < rho -> dom r u ->
    ⟨G z, z - u⟩ <= (‖z - rho *: gradient_mapping rho z - u‖ + rho * ‖G z‖) * ‖gradient_mapping rho z‖.
  Proof.
    intros rho_pos u_in. destruct (mapping_subgradient rho z rho_pos) as [projection_in normal].
    specialize (normal u u_in). rewrite !constrained in normal by assumption.
    set (m := gradient_mapping rho z) in *.
    generalize normal (cauchy_schwarz (z - rho *: m - u) m) (cauchy_schwarz (rho *: G z) m).
    rewrite norm_scale_nonneg by lra. generalize (‖z - rho *: m - u‖). intro. expand. lra.
  Qed.

  (** Corollary D.2. *)
  Theorem gap_by_mapping rho U radius z gap : 0 < rho -> part_within (dom r) U z0 radius -> is_gap U z gap ->
    gap <= (radius + rho * ‖G z0‖ + (1 + rho * L) * ‖z - z0‖) * ‖gradient_mapping rho z‖
           + rho * ‖gradient_mapping rho z‖ ^ 2.
  Proof.
    intros rho_pos within supremum. apply (gap_le _ _ _ _ supremum). intros u [u_in close]%within.
    eapply Rle_trans; [now apply (gap_term_by_mapping rho)|]. set (m := gradient_mapping rho z).
    apply Rle_trans with ((‖z - z0‖ + radius + rho * ‖m‖ + rho * (‖G z0‖ + L * ‖z - z0‖)) * ‖m‖); [termwise | lra].
    - regroup ((z - z0) + (z0 - u) - rho *: m)%vec.
      apply norm_minus_le; [apply norm_plus_le | apply norm_scale_le]; lra.
    - regroup (G z0 + (G z - G z0))%vec. apply norm_plus_le; [lra | apply lipschitz].
  Qed.
End Gap.
