(** The proximal operator, the prox-inequality of Section 1.1, and nonexpansiveness. *)
From Halpern Require Export ProxExists.

Section Prox.
  Context {V : Hilbert} (r : ConvexFunction V).

  Definition prox (eta : R) (x : V) : V :=
    match Rlt_dec 0 eta with
    | left eta_pos => proj1_sig (prox_exists r eta x eta_pos)
    | right _ => x
    end.

  Variable eta : R.
  Hypothesis eta_pos : 0 < eta.

  Theorem prox_minimises x :
    dom r (prox eta x) /\ forall w, dom r w -> prox_objective r eta x (prox eta x) <= prox_objective r eta x w.
  Proof. unfold prox. destruct Rlt_dec; [now destruct prox_exists | contradiction]. Qed.

  Lemma prox_subgradient x : subgradient r (prox eta x) (/ eta *: (x - prox eta x)).
  Proof.
    destruct (prox_minimises x) as [p_in minimal]. set (p := prox eta x) in *.
    split; [assumption|]. intros u u_in.
    enough (⟨x - p, u - p⟩ / eta <= r u - r p) by (rewrite inner_scale; lra).
    apply div_le; [assumption|]. apply (le_in_the_limit (‖u - p‖ ^ 2 / 2)); [sign|]. intros k k_range.
    assert (k_in : 0 <= k <= 1) by lra. destruct (convex _ r p u k p_in u_in k_in) as [between_in _].
    apply (Rmult_le_reg_l k); [lra|].
    generalize (minimal _ between_in) (objective_strongly_convex r eta x eta_pos p u k p_in u_in k_in).
    generalize (prox_objective r eta x (p + k *: (u - p))). intro. unfold prox_objective. expand. lra.
  Qed.

  (** Nonexpansiveness, against a point [z] that is known to be the prox of [z + eta s]. *)
  Lemma prox_distance x z s : subgradient r z s -> ‖prox eta x - z‖ <= ‖x - (z + eta *: s)‖.
  Proof.
    intros at_z. pose proof (subgradient_monotone r _ _ _ _ (prox_subgradient x) at_z) as monotone.
    set (p := prox eta x) in *. set (w := (/ eta *: (x - p) - s)%vec) in *.
    replace (x - (z + eta *: s))%vec with ((p - z) + eta *: w)%vec by (unfold w; same_vector).
    apply le_of_square_le; [sign|]. revert monotone. generalize (inner_nonneg V w).
    generalize (p - z)%vec, w. intros d w'. expand. nra.
  Qed.

  Lemma prox_nonexpansive x y : ‖prox eta x - prox eta y‖ <= ‖x - y‖.
  Proof.
    eapply Rle_trans; [apply prox_distance, prox_subgradient|]. regroup (x - y)%vec. lra.
  Qed.

  Lemma prox_unique x z : subgradient r z (/ eta *: (x - z)) -> prox eta x = z.
  Proof.
    intros at_z. apply equal_of_distance. eapply Rle_trans; [apply prox_distance, at_z|].
    regroup (x - x)%vec. now rewrite distance_to_itself; right.
  Qed.
End Prox.
