(** Proper closed convex functions and their subgradients. *)
From Coq Require Import Classical_Prop.
From Halpern Require Export Hilbert.

(** The function is [value] on [dom], and +infinity elsewhere. [closed] says that its epigraph is closed. *)
Record ConvexFunction (V : Space) := {
  dom : V -> Prop;
  value :> V -> R;
  proper : exists x, dom x;
  convex : forall x y k, dom x -> dom y -> 0 <= k <= 1 ->
    dom (x + k *: (y - x))%vec /\ value (x + k *: (y - x))%vec <= value x + k * (value y - value x);
  closed : forall x level,
    (forall e, 0 < e -> exists u, dom u /\ ‖u - x‖ <= e /\ value u <= level + e) -> dom x /\ value x <= level
}.
Arguments dom {V} _ _%vec.
Arguments value {V} _ _%vec.

Section ConvexFunction.
  Context {V : Space} (r : ConvexFunction V).

  Definition subgradient (z s : V) : Prop := dom r z /\ forall u, dom r u -> r z + ⟨s, u - z⟩ <= r u.

  (** [r] is the indicator of the closed convex set [dom r]. *)
  Definition is_indicator : Prop := forall z, dom r z -> r z = 0.

  Lemma subgradient_monotone x y s s' : subgradient x s -> subgradient y s' -> 0 <= ⟨s - s', x - y⟩.
  Proof. intros [x_in at_x] [y_in at_y]. generalize (at_x y y_in) (at_y x x_in). expand. lra. Qed.

  Lemma locally_bounded_below p : exists radius, 0 < radius /\ forall u, dom r u -> ‖u - p‖ <= radius -> r p - 1 <= r u.
  Proof.
    apply NNPP. intros never. enough (dom r p /\ r p <= r p - 1) by lra.
    apply closed. intros e e_sign. apply NNPP. intros no_point.
    apply never. exists e. split; [assumption|]. intros u u_in close.
    apply Rnot_lt_le. intros low. apply no_point. exists u. repeat split; auto; lra.
  Qed.

  Lemma bounded_below_by_cone x : exists level slope, forall u, dom r u -> level - slope * ‖u - x‖ <= r u.
  Proof.
    destruct (proper _ r) as [p p_in]. destruct (locally_bounded_below p) as (radius & radius_sign & local).
    exists (r p - 1 - ‖x - p‖ / radius), (/ radius). intros u u_in.
    (* Convexity carries the local bound from a point of the segment [p, u] out to u. *)
    set (k := radius / (radius + ‖u - p‖)). pose proof (norm_nonneg (u - p)).
    assert (k_range : 0 < k <= 1) by (split; [unfold k; sign | apply div_le; lra]).
    destruct (convex _ r p u k p_in u_in) as [between_in chord]; [lra|].
    apply local in between_in.
    - assert (-1 / k <= r u - r p) by (apply div_le; lra).
      assert (-1 / k = -1 - ‖u - p‖ / radius) by (unfold k; field; sign).
      assert (‖u - p‖ / radius <= (‖u - x‖ + ‖x - p‖) / radius) by (termwise; apply triangle_via). lra.
    - regroup (k *: (u - p))%vec. rewrite norm_scale_nonneg by lra.
      unfold k. slack (radius ^ 2 / (radius + ‖u - p‖)).
  Qed.
End ConvexFunction.
