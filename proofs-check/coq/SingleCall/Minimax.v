(** Corollary C.1: the primal-dual gap of a convex-concave function. *)
From Halpern Require Export GapRate.

Section Gradient.
  Context {V : Space}.

  Definition is_convex (f : V -> R) : Prop :=
    forall x y k, 0 <= k <= 1 -> f (x + k *: (y - x))%vec <= f x + k * (f y - f x).

  (** Each directional derivative of [f] at [x] is the inner product with [g]. *)
  Definition has_gradient (f : V -> R) (x g : V) : Prop :=
    forall d, derivable_pt_lim (fun k => f (x + k *: d)%vec) 0 ⟨g, d⟩.

  Lemma above_tangent f x g y : is_convex f -> has_gradient f x g -> f x + ⟨g, y - x⟩ <= f y.
  Proof.
    intros chord gradient. apply le_epsilon. intros e e_sign.
    destruct (gradient (y - x)%vec e e_sign) as [[delta delta_sign] close].
    destruct (small_factor 2 delta) as (k & k_range & small); [lra..|].
    specialize (close k ltac:(lra)). rewrite (Rabs_pos_eq k), Rplus_0_l in close by lra.
    destruct (Rabs_def2 _ _ (close ltac:(cbn; lra))) as [_ slope].
    replace (x + 0 *: (y - x))%vec with x in slope by same_vector.
    enough ((f (x + k *: (y - x))%vec - f x) / k <= f y - f x) by lra.
    apply div_le; [lra|]. specialize (chord x y k). lra.
  Qed.
End Gradient.

Section Minimax.
  Context {X Y : Hilbert} {P : Problem (Product X Y)} (f : X -> Y -> R).

  (** [f] is convex in x and concave in y, and G = (grad_x f, - grad_y f). *)
  Definition saddle_operator : Prop := forall x y,
    is_convex (fun x' => f x' y) /\ has_gradient (fun x' => f x' y) x (fst (G ((x, y) : Product X Y))) /\
    is_convex (fun y' => - f x y') /\ has_gradient (fun y' => - f x y') y (snd (G ((x, y) : Product X Y))).

  (** The supremum over U_y of f(x, y'), less the infimum over U_x of f(x', y). *)
  Definition is_primal_dual_gap (Ux : X -> Prop) (Uy : Y -> Prop) (z : Product X Y) (gap : R) : Prop :=
    is_lub (fun value => exists x' y', Ux x' /\ Uy y' /\ value = f (fst z) y' - f x' (snd z)) gap.

  Lemma saddle_difference (z u : Product X Y) :
    saddle_operator -> f (fst z) (snd u) - f (fst u) (snd z) <= ⟨G z, z - u⟩.
  Proof.
    intros saddle. destruct z as [x y], u as [x' y']. destruct (saddle x y) as (convex_x & grad_x & concave_y & grad_y).
    generalize (above_tangent _ _ _ x' convex_x grad_x) (above_tangent _ _ _ y' concave_y grad_y).
    generalize (G ((x, y) : Product X Y)). intros [gx gy]. cbn. expand. lra.
  Qed.

  Context {oracle : Oracle P} {B sigma a H : R}.
  Context (parameters : single_call_parameters L B a H) (variance : variance_bounded B sigma).

  (** Corollary C.1. *)
  Theorem minimax_gap rho Ux Uy radius (t : nat) gap (U := fun u : Product X Y => Ux (fst u) /\ Uy (snd u)) :
    saddle_operator -> 0 < rho -> is_indicator r -> (exists u, U u) ->
      part_within (dom r) U z0 radius -> (1 <= t)%nat ->
    (forall h, is_primal_dual_gap Ux Uy (single_call (single_call_schedule a H) t h) (gap h)) ->
    mean_le (E t) gap (gap_bound B sigma a H rho radius t).
  Proof.
    intros saddle rho_pos constrained inhabited within late supremum.
    pose (operator_gap h := gap_exists U radius (single_call (single_call_schedule a H) t h) within inhabited).
    apply (mean_weaken _ (fun h => proj1_sig (operator_gap h)) (gap_bound B sigma a H rho radius t)); [| |lra].
    - apply (gap_rate parameters variance rho U); trivial; [|intros h; apply (proj2_sig (operator_gap h))].
      clear operator_gap. destruct inhabited as [u [_ close]%within]. generalize (norm_nonneg (z0 - u)). lra.
    - intros h. apply (supremum h). intros value (x' & y' & x_in & y_in & ->).
      eapply Rle_trans; [apply (saddle_difference _ (x', y') saddle)|].
      apply (proj2_sig (operator_gap h)). now exists (x', y').
  Qed.
End Minimax.
