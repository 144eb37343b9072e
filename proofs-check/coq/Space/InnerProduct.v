(** Real inner-product spaces. *)
From Halpern Require Export Arithmetic.

(** The laws of a vector space follow from these five, since a vector is known by its inner products. *)
Record Space := {
  vector :> Type;
  plus : vector -> vector -> vector;
  scale : R -> vector -> vector;
  inner : vector -> vector -> R;
  inner_symmetric : forall x y, inner x y = inner y x;
  inner_plus : forall x y w, inner (plus x y) w = inner x w + inner y w;
  inner_scale : forall k x w, inner (scale k x) w = k * inner x w;
  inner_nonneg : forall x, 0 <= inner x x;
  inner_separates : forall x y, (forall w, inner x w = inner y w) -> x = y
}.

Declare Scope vector_scope.
Delimit Scope vector_scope with vec.
Bind Scope vector_scope with vector.
Arguments plus {_} (_ _)%vec.
Arguments scale {_} _%R _%vec.
Arguments inner {_} (_ _)%vec.

Definition minus {V : Space} (x y : V) : V := plus x (scale (-1) y).
Definition norm {V : Space} (x : V) : R := sqrt (inner x x).

Infix "+" := plus : vector_scope.
Infix "-" := minus : vector_scope.
Infix "*:" := scale (at level 40) : vector_scope.
Notation "⟨ x , y ⟩" := (inner x y) (format "⟨ x ,  y ⟩").
Notation "‖ x ‖" := (norm x) (at level 20, x at level 50, format "‖ x ‖").

Lemma inner_plus_right (V : Space) (x y w : V) : ⟨w, x + y⟩ = ⟨w, x⟩ + ⟨w, y⟩.
Proof. now rewrite !(inner_symmetric _ w), inner_plus. Qed.

Lemma inner_scale_right (V : Space) k (x w : V) : ⟨w, k *: x⟩ = k * ⟨w, x⟩.
Proof. now rewrite !(inner_symmetric _ w), inner_scale. Qed.

Lemma norm_square {V : Space} (x : V) : ‖x‖ ^ 2 = ⟨x, x⟩.
Proof. apply pow2_sqrt, inner_nonneg. Qed.

Lemma norm_nonneg {V : Space} (x : V) : 0 <= ‖x‖.
Proof. apply sqrt_pos. Qed.
#[export] Hint Resolve norm_nonneg inner_nonneg : sign.

Ltac expand_left := unfold minus; repeat (rewrite inner_plus || rewrite inner_scale).

(** [expand] multiplies out the squared norms and inner products of the goal. *)
Ltac expand :=
  rewrite ?norm_square; expand_left;
  repeat (rewrite inner_plus_right || rewrite inner_scale_right);
  repeat match goal with
  | |- context [⟨?x, ?y⟩] =>
      assert_fails (constr_eq x y);
      lazymatch goal with |- context [⟨y, x⟩] => rewrite (inner_symmetric _ y x) end
  end.

(** [same_vector] proves that two linear combinations are equal. *)
Ltac same_vector := apply inner_separates; intro; expand_left; field; sign.

(** [regroup y] rewrites the vector whose norm is to be bounded as [y]. *)
Tactic Notation "regroup" uconstr(y) :=
  lazymatch goal with
  | |- ‖?x‖ <= _ => replace x with y by same_vector
  | |- ‖?x‖ ^ 2 <= _ => replace x with y by same_vector
  end.

Section Norm.
  Context {V : Space}.
  Implicit Types x y w : V.

  Lemma norm_scale k x : ‖k *: x‖ = Rabs k * ‖x‖.
  Proof.
    rewrite <- (sqrt_pow2 (Rabs k * ‖x‖)) by sign. rewrite Rpow_mult_distr, pow2_abs, norm_square.
    unfold norm. f_equal. expand. ring.
  Qed.

  Lemma norm_scale_nonneg k x : 0 <= k -> ‖k *: x‖ = k * ‖x‖.
  Proof. intros. now rewrite norm_scale, Rabs_pos_eq. Qed.

  Lemma distance_symmetric x y : ‖x - y‖ = ‖y - x‖.
  Proof. unfold norm. f_equal. expand. ring. Qed.

  Lemma distance_to_itself x : ‖x - x‖ = 0.
  Proof. rewrite <- sqrt_0. unfold norm. f_equal. expand. ring. Qed.

  Lemma cauchy_schwarz x y : ⟨x, y⟩ <= ‖x‖ * ‖y‖.
  Proof.
    pose proof (norm_nonneg x). pose proof (norm_nonneg y).
    apply (le_in_the_limit (‖x‖ + ‖y‖ + 1)); [lra|]. intros e e_range.
    set (p := ‖x‖ + e). set (q := ‖y‖ + e).
    assert (‖x‖ ^ 2 <= p ^ 2 /\ ‖y‖ ^ 2 <= q ^ 2 /\ 0 < p * q) as (x_bound & y_bound & ?) by (unfold p, q; nra).
    assert (2 * (p * q) * ⟨x, y⟩ <= q ^ 2 * ‖x‖ ^ 2 + p ^ 2 * ‖y‖ ^ 2).
    { generalize (inner_nonneg V (q *: x - p *: y)). expand. lra. }
    assert (q ^ 2 * ‖x‖ ^ 2 + p ^ 2 * ‖y‖ ^ 2 <= q ^ 2 * p ^ 2 + p ^ 2 * q ^ 2) by termwise.
    apply Rle_trans with (p * q); [apply (Rmult_le_reg_l (p * q)); lra | unfold p, q; nra].
  Qed.

  Lemma norm_plus_le x y p q : ‖x‖ <= p -> ‖y‖ <= q -> ‖x + y‖ <= p + q.
  Proof.
    intros. apply Rle_trans with (‖x‖ + ‖y‖); [|lra]. apply le_of_square_le; [sign|].
    generalize (cauchy_schwarz x y) (norm_square x) (norm_square y). rewrite (norm_square (x + y)).
    expand_left. rewrite !inner_plus_right, (inner_symmetric _ y x). lra.
  Qed.

  Lemma norm_minus_le x y p q : ‖x‖ <= p -> ‖y‖ <= q -> ‖x - y‖ <= p + q.
  Proof.
    intros. apply norm_plus_le; [assumption|]. rewrite norm_scale, Rabs_left; lra.
  Qed.

  Lemma norm_scale_le k x p : 0 <= k -> ‖x‖ <= p -> ‖k *: x‖ <= k * p.
  Proof. intros. rewrite norm_scale_nonneg by assumption. termwise. Qed.

  Lemma triangle_via y x w : ‖x - w‖ <= ‖x - y‖ + ‖y - w‖.
  Proof. regroup ((x - y) + (y - w))%vec. apply norm_plus_le; lra. Qed.

  Lemma equal_of_distance x y : ‖x - y‖ <= 0 -> x = y.
  Proof.
    intros close. apply inner_separates. intros w.
    pose proof (norm_nonneg (x - y)). assert (zero : ‖x - y‖ = 0) by lra.
    generalize (cauchy_schwarz (x - y) w) (cauchy_schwarz (y - x) w).
    rewrite (distance_symmetric y x), zero. expand. lra.
  Qed.
End Norm.
