(** Vectors as sums of basis vectors, with coefficients that are functions of t. *)
From Halpern Require Export Clock Triangle.

Notation Form := (list Laurent) (only parsing).

Definition f_add : Form -> Form -> Form := padded l_add.
Definition f_scale (k : Laurent) : Form -> Form := map (l_mul k).
Definition f_sub (f g : Form) : Form := f_add f (f_scale (fixed (-1)) g).
Definition basis_form (i : nat) : Form := repeat [] i ++ [fixed 1].
Definition same_form (c : Clock) (f g : Form) : bool := every (is_zero c) (f_sub f g).

(** A change of basis: the old vector [changed] is the new one plus [by_factor] times [other]. *)
Record Shear := shear { changed : nat; other : nat; by_factor : Laurent }.

Definition sheared_once (f : Form) (s : Shear) : Form :=
  if Nat.eqb (changed s) (other s) then f
  else f_add f (f_scale (l_mul (by_factor s) (nth (changed s) f [])) (basis_form (other s))).
Definition sheared (shears : list Shear) (f : Form) : Form := fold_left sheared_once shears f.

Fixpoint product_matrix (f g : Form) : Matrix :=
  match f, g with
  | a :: f, b :: g => (l_mul a b :: f_add (f_scale a g) (f_scale b f)) :: product_matrix f g
  | _, _ => []
  end.

Definition replaced {A} (b : nat -> A) (i : nat) (v : A) (k : nat) : A := if Nat.eqb k i then v else b k.

Lemma combination_local {V : Space} {A} (value : A -> R) f : forall b b' : nat -> V,
  (forall k, (k < length f)%nat -> b k = b' k) -> combination value f b = combination value f b'.
Proof.
  induction f as [|a f rest]; intros b b' agree; cbn in *; [same_vector|].
  rewrite (agree O), (rest _ (from b')); auto with arith. intros k ?. apply agree. lia.
Qed.

Section Values.
  Context {V : Space} (x : nat -> R) (above : all_positive x).
  Implicit Type b : nat -> V.

  Definition form_value (f : Form) b : V := combination (l_value x) f b.

  Lemma form_nil b v : form_value [] b = (0 *: v)%vec.
  Proof. cbn. same_vector. Qed.

  Lemma form_cons a f b : form_value (a :: f) b = (l_value x a *: b O + form_value f (from b))%vec.
  Proof. reflexivity. Qed.

  Lemma form_add f : forall g b, form_value (f_add f g) b = (form_value f b + form_value g b)%vec.
  Proof.
    unfold f_add.
    induction f as [|a f rest]; intros [|a' g] b; cbn [padded];
      rewrite ?form_cons, ?rest, ?value_add, ?(form_nil b (b O)) by easy;
      same_vector.
  Qed.

  Lemma form_scale k f : forall b, form_value (f_scale k f) b = (l_value x k *: form_value f b)%vec.
  Proof.
    unfold f_scale.
    induction f as [|a f rest]; intros b; cbn [map]; rewrite ?form_cons, ?rest, ?value_mul, ?(form_nil b (b O)) by easy;
      same_vector.
  Qed.

  Lemma form_sub f g b : form_value (f_sub f g) b = (form_value f b - form_value g b)%vec.
  Proof. unfold f_sub. now rewrite form_add, form_scale, value_fixed. Qed.

  Lemma form_basis i : forall b, form_value (basis_form i) b = b i.
  Proof.
    unfold basis_form. induction i as [|i fewer]; intros b; cbn [repeat app]; rewrite form_cons.
    - rewrite value_fixed by easy. cbn. same_vector.
    - rewrite fewer. unfold from. cbn. same_vector.
  Qed.

  Lemma form_replaced f : forall b i v,
    form_value f (replaced b i v) = (form_value f b + l_value x (nth i f []) *: (v - b i))%vec.
  Proof.
    induction f as [|a f rest]; intros b [|i] v; try (cbn; same_vector); rewrite !form_cons.
    - change (from (replaced b 0 v)) with (from b). cbn [nth replaced Nat.eqb]. same_vector.
    - change (from (replaced b (S i) v)) with (replaced (from b) i v). rewrite rest. cbn [nth replaced Nat.eqb].
      change (from b i) with (b (S i)). same_vector.
  Qed.

  Lemma sheared_basis shears : forall b, exists b', forall f, form_value (sheared shears f) b' = form_value f b.
  Proof.
    induction shears as [|[i j k] shears rest]; intros b; [now exists b|].
    unfold sheared. cbn [fold_left]. unfold sheared_once at 2. cbn [changed other by_factor].
    destruct (Nat.eqb_spec i j); [apply rest|].
    destruct (rest (replaced b i (b i - l_value x k *: b j)%vec)) as [b' same]. exists b'. intros f.
    unfold sheared in same. rewrite same, form_add, form_scale, form_basis, form_replaced, value_mul by easy.
    unfold replaced. destruct (Nat.eqb_spec j i); [lia | same_vector].
  Qed.

  Lemma total_product f : forall g b,
    total (times (l_value x)) (product_matrix f g) b = ⟨form_value f b, form_value g b⟩.
  Proof.
    induction f as [|a f rest]; intros [|a' g] b; try (cbn; expand; ring).
    cbn [product_matrix total]. rewrite rest, row_times.
    fold (form_value (l_mul a a' :: f_add (f_scale a g) (f_scale a' f)) b).
    rewrite !form_cons, form_add, !form_scale, value_mul by easy. expand. ring.
  Qed.
End Values.
#[export] Hint Rewrite @form_add @form_scale @form_sub @form_basis using solve [auto] : form.
#[export] Hint Rewrite value_fixed value_opp value_term value_number using solve [auto] : form.
#[export] Hint Rewrite real_mult real_inv : form.

Lemma same_form_sound {V : Space} c t f g (b : nat -> V) : ticking c -> valid_at c t ->
  same_form c f g = true -> form_value (symbols c t) f b = form_value (symbols c t) g b.
Proof.
  intros ? ? zero. apply inner_separates. intros w.
  enough (nothing : ⟨form_value (symbols c t) (f_sub f g) b, w⟩ = 0)
    by (revert nothing; rewrite form_sub by auto; expand_left; lra).
  unfold same_form in zero. revert b. induction (f_sub f g) as [|a d rest]; intros b; [cbn; expand; ring|].
  apply both_hold in zero as [first others]. rewrite form_cons, inner_plus, inner_scale, rest, is_zero_sound by easy.
  ring.
Qed.
