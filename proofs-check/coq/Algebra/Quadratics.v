(** Quadratics in the basis vectors, and whether a weighted sum of them is a sum of squares. *)
From Halpern Require Export Forms Bernstein.

(** A constant, and weighted inner products. *)
Record Quadratic := quadratic { constant_part : Laurent; products : list (Laurent * Form * Form) }.

(** The same multiplied out, with whole numbers in the matrix: constant + unit * matrix. *)
Record Expanded := { expanded_constant : Laurent; matrix_unit : Q; whole_matrix : Matrix }.

Definition m_add : Matrix -> Matrix -> Matrix := padded (padded l_add).

Definition expanded (shears : list Shear) (q : Quadratic) : Expanded :=
  let add '(weight, f, g) := m_add (product_matrix (f_scale weight (sheared shears f)) (sheared shears g)) in
  let M := fold_right add [] (products q) in
  let d := Zpos (fold_right denominator xH (concat M)) # 1 in
  {| expanded_constant := constant_part q; matrix_unit := / d; whole_matrix := map (map (l_scale ([], d))) M |}.

Definition weighted_constant : list (Laurent * Expanded) -> Laurent :=
  fold_right (fun term => l_add (l_mul (expanded_constant (snd term)) (fst term))) [].

(** Up to a positive factor, which keeps the numbers whole. *)
Definition weighted_matrix (terms : list (Laurent * Expanded)) : Matrix :=
  let terms := map (fun term => (l_scale ([], matrix_unit (snd term)) (fst term), whole_matrix (snd term))) terms in
  let d := Zpos (fold_right (fun term => denominator (fst term)) xH terms) # 1 in
  let add term := let weight := l_scale ([], d) (fst term) in m_add (map (map (fun e => l_mul e weight)) (snd term)) in
  fold_right add [] terms.

(** How the tail scales a matrix and a constant. See [semidefinite_for_large]. *)
Record Scaling := scaling { clearing : Term; row_scales : list Z; constant_scale : Z }.
Definition unscaled := scaling ([], 1%Q) [] 0.

(** A test of semidefiniteness. *)
Definition Test := Term -> list Z -> Matrix -> bool.

Definition is_sum_of_squares (test : Test) (how : Scaling) (terms : list (Laurent * Expanded)) : bool :=
  test (clearing how) [constant_scale how] [[weighted_constant terms]]
  and_also test (clearing how) (row_scales how) (weighted_matrix terms).

Definition is_nonnegative (test : Test) (p : Laurent) : bool :=
  match p with
  | [] => true
  | [a] => is_positive (snd a)
  | a :: _ => test ([(- least_power p (hd 0 (fst a)))%Z], 1%Q) [] [[p]]
  end.

Section Values.
  Context {V : Space} (x : nat -> R) (above : all_positive x).
  Implicit Type b : nat -> V.

  Definition products_value b : list (Laurent * Form * Form) -> R :=
    fold_right (fun '(weight, f, g) sum => l_value x weight * ⟨form_value x f b, form_value x g b⟩ + sum) 0.
  Definition quadratic_value b (q : Quadratic) : R := l_value x (constant_part q) + products_value b (products q).

  Definition expanded_value b (q : Expanded) : R :=
    l_value x (expanded_constant q) + real (matrix_unit q) * total (times (l_value x)) (whole_matrix q) b.

  Lemma total_m_add M M' b :
    total (times (l_value x)) (m_add M M') b = total (times (l_value x)) M b + total (times (l_value x)) M' b.
  Proof. apply total_padded. intros. unfold times. rewrite value_add by easy. ring. Qed.

  Lemma expanded_basis shears b : exists b', forall q, expanded_value b' (expanded shears q) = quadratic_value b q.
  Proof.
    destruct (sheared_basis x above shears b) as [b' same]. exists b'. intros [k all].
    unfold expanded, expanded_value, quadratic_value.
    cbn [expanded_constant matrix_unit whole_matrix constant_part products].
    f_equal. set (d := _ # 1). assert (0 < real d) by now apply real_positive. clearbody d.
    rewrite (total_map _ (times (l_value x)) _ (real d)) by (intros; unfold times; autorewrite with laurent; ring).
    rewrite real_inv, <- Rmult_assoc, Rinv_l, Rmult_1_l by lra.
    induction all as [|[[weight f] g] all rest]; [easy|]. cbn [fold_right products_value].
    now rewrite total_m_add, rest, total_product, form_scale, !same, inner_scale by easy.
  Qed.

  Definition terms_value b : list (Laurent * Expanded) -> R :=
    fold_right (fun term sum => l_value x (fst term) * expanded_value b (snd term) + sum) 0.

  Definition sound_test (test : Test) : Prop :=
    forall clearing scales M, test clearing scales M = true -> semidefinite (times (l_value x)) M.

  Theorem sum_of_squares_sound test how terms b :
    sound_test test -> is_sum_of_squares test how terms = true -> 0 <= terms_value b terms.
  Proof.
    intros sound [constant%sound%semidefinite_alone matrix%sound]%both_hold. specialize (matrix V b). revert matrix.
    unfold weighted_matrix. set (d := _ # 1). assert (0 < real d) by now apply real_positive. clearbody d.
    replace (total _ _ b) with (real d * (terms_value b terms - l_value x (weighted_constant terms))); [nra|].
    clear constant. unfold terms_value, weighted_constant. induction terms as [|[weight q] terms rest]; [cbn; ring|].
    cbn [map fold_right fst snd]. rewrite total_m_add, <- rest.
    rewrite (total_map _ (times (l_value x)) _ (real d * real (matrix_unit q) * l_value x weight))
      by (intros; unfold times; autorewrite with laurent; ring).
    rewrite value_add, value_mul by easy. unfold expanded_value at 1. ring.
  Qed.

  Theorem nonnegative_sound test p : sound_test test -> is_nonnegative test p = true -> 0 <= l_value x p.
  Proof.
    intros sound. destruct p as [|a [|a' p]]; [cbn; lra | intros ?%(term_pos x above); cbn; lra|].
    now intros ?%sound%semidefinite_alone.
  Qed.
End Values.
