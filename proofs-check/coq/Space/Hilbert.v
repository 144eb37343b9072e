(** Complete spaces. The development holds in all of them, and R^d is one. *)
From Halpern Require Export InnerProduct.

(** [near e] is a nonempty set of points within [e] of a limit that is yet to be found. *)
Definition cauchy {V : Space} (near : R -> V -> Prop) : Prop :=
  (forall e, 0 < e -> exists u, near e u) /\
  (forall e e' u u', 0 < e -> 0 < e' -> near e u -> near e' u' -> ‖u - u'‖ <= e + e').

(** The limit is given as a value, so that the prox is a function without the axiom of choice. *)
Definition complete (V : Space) : Type :=
  forall near : R -> V -> Prop, cauchy near -> {x : V | forall e u, 0 < e -> near e u -> ‖u - x‖ <= e}.

Record Hilbert := { space :> Space; limit : complete space }.

(** * The single point and the line *)

Definition point_space : Space.
Proof.
  refine {| vector := unit; plus _ _ := tt; scale _ _ := tt; inner _ _ := 0 |}; try (intros; lra).
  now intros [] [].
Defined.

Lemma point_complete : complete point_space.
Proof. intros near _. exists tt. intros. unfold norm. cbn. rewrite sqrt_0. lra. Qed.

Definition line_space : Space.
Proof.
  refine {| vector := R; plus := Rplus; scale := Rmult; inner := Rmult |}; try (intros; nra).
  intros x y same. specialize (same 1). lra.
Defined.

Lemma line_distance_le (x y e : R) : ‖@minus line_space x y‖ <= e <-> - e <= x - y <= e.
Proof.
  unfold norm. cbn. fold (Rsqr (x + -1 * y)). rewrite sqrt_Rsqr_abs.
  unfold Rabs. destruct Rcase_abs; lra.
Qed.

Lemma line_complete : complete line_space.
Proof.
  intros near [inhabited close].
  set (lower_end := fun x : R => exists e (u : R), 0 < e /\ near e u /\ x = u - e).
  assert (upper_end : forall e (u : R), 0 < e -> near e u -> is_upper_bound lower_end (u + e)).
  { intros e u e_sign u_near x (e' & u' & e'_sign & u'_near & ->).
    pose proof (close e e' u u' e_sign e'_sign u_near u'_near) as gap. apply line_distance_le in gap. lra. }
  destruct (completeness lower_end) as (x & above & least).
  - destruct (inhabited 1 Rlt_0_1) as [u u_near]. exists (u + 1). apply upper_end; [lra | assumption].
  - destruct (inhabited 1 Rlt_0_1) as [u u_near]. exists (u - 1), 1, u. auto using Rlt_0_1.
  - exists x. intros e u e_sign u_near. apply line_distance_le.
    assert (u - e <= x) by (apply above; now exists e, u).
    assert (x <= u + e) by now apply least, upper_end. lra.
Qed.

(** * Products *)

Definition product_space (X Y : Space) : Space.
Proof.
  refine {| vector := X * Y;
            plus u w := (fst u + fst w, snd u + snd w)%vec;
            scale k u := (k *: fst u, k *: snd u)%vec;
            inner u w := ⟨fst u, fst w⟩ + ⟨snd u, snd w⟩ |}; cbn.
  - intros. f_equal; apply inner_symmetric.
  - intros. rewrite !inner_plus. ring.
  - intros. rewrite !inner_scale. ring.
  - intros. sign.
  - intros [x y] [x' y'] same. f_equal; apply inner_separates; intros w.
    + generalize (same (w, 0 *: y)%vec). cbn. rewrite !inner_scale_right. lra.
    + generalize (same (0 *: x, w)%vec). cbn. rewrite !inner_scale_right. lra.
Defined.

Section Product.
  Context {X Y : Space}.
  Implicit Types u w : product_space X Y.

  Lemma pythagoras u w : ‖u - w‖ ^ 2 = ‖fst u - fst w‖ ^ 2 + ‖snd u - snd w‖ ^ 2.
  Proof. now rewrite !norm_square. Qed.

  Lemma first_distance_le u w : ‖fst u - fst w‖ <= ‖u - w‖.
  Proof. apply le_of_square_le; [sign|]. rewrite pythagoras. nra. Qed.

  Lemma second_distance_le u w : ‖snd u - snd w‖ <= ‖u - w‖.
  Proof. apply le_of_square_le; [sign|]. rewrite pythagoras. nra. Qed.

  Lemma distance_le_sum u w : ‖u - w‖ <= ‖fst u - fst w‖ + ‖snd u - snd w‖.
  Proof.
    apply le_of_square_le; [sign|]. rewrite pythagoras. slack (2 * ‖fst u - fst w‖ * ‖snd u - snd w‖).
  Qed.
End Product.

Lemma cauchy_image {V W : Space} (f : V -> W) near :
  (forall u w, ‖f u - f w‖ <= ‖u - w‖) -> cauchy near -> cauchy (fun e x => exists u, near e u /\ x = f u).
Proof.
  intros nonexpansive [inhabited close]. split.
  - intros e e_sign. destruct (inhabited e e_sign) as [u ?]. eauto.
  - intros e e' x x' ? ? (u & ? & ->) (u' & ? & ->). eapply Rle_trans; eauto.
Qed.

Lemma product_complete (X Y : Hilbert) : complete (product_space X Y).
Proof.
  intros near is_cauchy.
  destruct (limit X _ (cauchy_image _ near first_distance_le is_cauchy)) as [x x_limit].
  destruct (limit Y _ (cauchy_image _ near second_distance_le is_cauchy)) as [y y_limit].
  exists (x, y). intros e u e_sign u_near. destruct is_cauchy as [inhabited close].
  apply (le_in_the_limit 3); [lra|]. intros e' [e'_sign _]. destruct (inhabited e' e'_sign) as [w w_near].
  assert (‖fst w - x‖ <= e') by eauto. assert (‖snd w - y‖ <= e') by eauto. assert (‖u - w‖ <= e + e') by auto.
  generalize (triangle_via w u (x, y)) (distance_le_sum w (x, y)). cbn [fst snd]. lra.
Qed.

Definition Line : Hilbert := {| limit := line_complete |}.
Definition Product (X Y : Hilbert) : Hilbert := {| limit := product_complete X Y |}.

(** R^d: the tuples [(x1, (x2, ... tt))] with the usual inner product. *)
Fixpoint Euclidean (d : nat) : Hilbert :=
  match d with
  | O => {| limit := point_complete |}
  | S d => Product Line (Euclidean d)
  end.
