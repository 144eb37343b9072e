(** Intervals, the half line and their products, with the projections on them. *)
From Halpern Require Export Prox.

Definition interval (lower upper : R) (ordered : lower <= upper) : ConvexFunction Line.
Proof.
  refine {| dom (x : Line) := lower <= x <= upper; value _ := 0 |}.
  - exists lower. lra.
  - cbn. intros. nra.
  - intros x level near.
    repeat split; apply le_epsilon; intros e (u & ? & ?%line_distance_le & ?)%near; lra.
Defined.

Definition half_line : ConvexFunction Line.
Proof.
  refine {| dom (x : Line) := 0 <= x; value _ := 0 |}.
  - exists 0. lra.
  - cbn. intros. nra.
  - intros x level near. split; apply le_epsilon; intros e (u & ? & ?%line_distance_le & ?)%near; lra.
Defined.

Definition whole_space {V : Space} (witness : V) : ConvexFunction V.
Proof.
  refine {| dom _ := True; value _ := 0 |}.
  - now exists witness.
  - intros. split; [trivial | lra].
  - intros x level near. split; [trivial|]. apply le_epsilon. now intros e (u & _ & _ & ?)%near.
Defined.

Lemma closed_domain {V : Space} (r : ConvexFunction V) x : is_indicator r ->
  (forall e, 0 < e -> exists u, dom r u /\ ‖u - x‖ <= e) -> dom r x.
Proof.
  intros zero near. apply (closed _ r x 0). intros e e_sign. destruct (near e e_sign) as (u & u_in & ?).
  exists u. rewrite (zero u u_in). repeat split; assumption || lra.
Qed.

(** The indicator of the product of two sets. *)
Definition set_product {X Y : Hilbert} (f : ConvexFunction X) (g : ConvexFunction Y) :
  is_indicator f -> is_indicator g -> ConvexFunction (Product X Y).
Proof.
  intros f_zero g_zero. refine {| dom (u : Product X Y) := dom f (fst u) /\ dom g (snd u); value _ := 0 |}.
  - destruct (proper _ f) as [x ?], (proper _ g) as [y ?]. now exists (x, y).
  - intros u w k [? ?] [? ?] ?. split; [split; now apply convex | lra].
  - intros x level near. repeat split.
    + apply (closed_domain _ _ f_zero). intros e (u & [? _] & close & _)%near.
      exists (fst u). split; [assumption | exact (Rle_trans _ _ _ (first_distance_le u x) close)].
    + apply (closed_domain _ _ g_zero). intros e (u & [_ ?] & close & _)%near.
      exists (snd u). split; [assumption | exact (Rle_trans _ _ _ (second_distance_le u x) close)].
    + apply le_epsilon. now intros e (u & _ & _ & ?)%near.
Defined.

Lemma prox_interval lower upper ordered eta (x : R) : 0 < eta ->
  prox (interval lower upper ordered) eta x = Rmax lower (Rmin upper x).
Proof.
  intros. assert (0 < / eta) by sign. apply prox_unique; [assumption|]. unfold subgradient, Rmax, Rmin. cbn.
  repeat destruct Rle_dec; (split; [lra|]); intros u ?; rewrite Rmult_assoc, Rplus_0_l, <- (Rmult_0_r (/ eta));
    (apply Rmult_le_compat_l; [lra | nra]).
Qed.

Lemma prox_set_product {X Y : Hilbert} (f : ConvexFunction X) (g : ConvexFunction Y) f_zero g_zero eta x : 0 < eta ->
  prox (set_product f g f_zero g_zero) eta x = (prox f eta (fst x), prox g eta (snd x)).
Proof.
  intros eta_pos. apply prox_unique; [assumption|].
  destruct (prox_subgradient f eta eta_pos (fst x)) as [f_in f_normal].
  destruct (prox_subgradient g eta eta_pos (snd x)) as [g_in g_normal].
  split; [now split|]. intros u [u_f u_g]. generalize (f_normal _ u_f) (g_normal _ u_g).
  rewrite !f_zero, !g_zero by assumption. cbn. unfold minus. lra.
Qed.
