(** The small problem on which the tests compare the model with the C++ steppers. *)
From Halpern Require Export Formula Boxes MovingAnchor.

Definition Plane : Hilbert := Euclidean 2.
Definition at_xy (x y : R) : Plane := (x, (y, tt)).
Definition x_of (z : Plane) : R := fst z.
Definition y_of (z : Plane) : R := fst (snd z).

(** The box [-1/2, 1/4] x [-1/3, 1]. *)
Definition box : ConvexFunction Plane.
Proof.
  unshelve refine (set_product (interval (-1 / 2) (1 / 4) _)
            (set_product (interval (-1 / 3) 1 _) (whole_space (tt : Euclidean 0)) _ _) _ _); try lra; now intros z _.
Defined.

Lemma prox_box eta z :
  0 < eta -> prox box eta z = at_xy (Rmax (-1 / 2) (Rmin (1 / 4) (x_of z))) (Rmax (-1 / 3) (Rmin 1 (y_of z))).
Proof.
  intros. unfold box. etransitivity; [now apply prox_set_product|]. unfold at_xy. f_equal; [now apply prox_interval|].
  etransitivity; [now apply prox_set_product|]. f_equal; [now apply prox_interval | now destruct prox].
Qed.

#[export] Instance plane_problem : Problem Plane.
Proof.
  unshelve refine {| inclusion := {| G z := at_xy (x_of z / 2 + y_of z - 9 / 8) (1 / 4 - x_of z);
                                     r := box; L := 2; z0 := at_xy (-1 / 4) (1 / 2); z_star := at_xy (1 / 4) 0 |} |}.
  - lra.
  - intros [x [y ?]] [x' [y' ?]]. apply le_of_square_le; [sign|]. rewrite Rpow_mult_distr, !norm_square. cbn.
    slack (5 / 2 * (x - x') ^ 2 + 2 * (y - y') ^ 2 + ((x - x') / 2 - (y - y')) ^ 2).
  - cbn. repeat split; lra.
  - split; cbn; [repeat split; lra | intros [x [y ?]] ([? ?] & _); cbn in *; lra].
  - intros [x [y ?]] [x' [y' ?]]. cbn. slack ((x - x') ^ 2 / 2).
Defined.

Definition coin : Law bool.
Proof.
  refine {| has_mean f m := (f true + f false) / 2 = m |}; try (intros; subst; lra).
  intros f g m n <- <- below. generalize (below true) (below false). lra.
Defined.

#[export] Instance plane_oracle : Oracle plane_problem.
Proof.
  refine {| sampling := {| given _ _ := coin |};
            estimate z (heads : bool) :=
              (G z + (if heads then 1 else -1) *: at_xy (y_of z / 2 + 1 / 3) (x_of z - 1 / 5))%vec |}.
  intros t h z _ w. cbn. lra.
Defined.

Definition point_close (z : Plane) (x y tolerance : Q) : Prop :=
  close (x_of z) x tolerance /\ close (y_of z) y tolerance.

Ltac in_coordinates :=
  unfold point_close in *;
  repeat match goal with
  | z : vector (space Plane) |- _ => destruct z as [? [? ?]]
  | known : _ /\ _ |- _ => destruct known
  end;
  unfold gradient_mapping, halpern_step, moving_step, step_towards;
  change (@r Plane (inclusion (Problem := plane_problem))) with box;
  rewrite ?prox_box by (cbn [eta power_schedule]; sign);
  cbv -[IZR Rplus Rminus Rmult Rdiv Rinv Rpower Rmin Rmax close] in *.

(** Proves that the state after a step is close to given numbers, from the same fact about the state before it. *)
Ltac after_step before :=
  lazymatch goal with
  | |- context [anchored ?schedule (S ?t)] =>
      let z := constr:(anchored schedule t) in
      change (anchored schedule (S t)) with (halpern_step schedule t z (G z)); generalize before; generalize z; intro
  | |- context [single_call ?schedule (S ?t) (?h, ?xi)] =>
      let z := constr:(single_call (oracle := plane_oracle) schedule t h) in
      change (single_call schedule (S t) _) with (halpern_step schedule t z (estimate (Oracle := plane_oracle) z xi));
      generalize before; generalize z; intro
  | |- context [storm_state ?schedule (S ?t) (?h, ?xi)] =>
      let state := constr:(storm_state (oracle := plane_oracle) schedule t h) in
      change (storm_state schedule (S t) _) with (storm_step (oracle := plane_oracle) schedule t state xi);
      generalize before; destruct state; unfold storm_step, storm_estimate; cbn [point previous estimator]
  end;
  intro; in_coordinates; each_part ltac:(idtac; enclose).

Ltac at_start := in_coordinates; each_part ltac:(idtac; enclose).
