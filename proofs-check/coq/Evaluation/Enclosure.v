(** Interval arithmetic, just enough to evaluate the model's definitions for the tests. *)
From Coq Require Import Qround.
From Halpern Require Export Power Rational.

(** An operation outside its domain gives an interval that is not [usable], and so claims nothing. *)
Record Interval := { usable : bool; low : Q; high : Q }.
Definition within (x : R) (i : Interval) : Prop := usable i = true -> real (low i) <= x <= real (high i).

Definition grid : positive := 2 ^ 120.
Definition round_down (x : Q) : Q := Qfloor (x * inject_Z (Zpos grid)) # grid.
Definition outward (ok : bool) (lower upper : Q) : Interval :=
  {| usable := ok; low := round_down lower; high := 0 - round_down (0 - upper) |}.

Lemma round_down_le x : real (round_down x) <= real x.
Proof.
  rewrite !real_is_Q2R. apply Qle_Rle. unfold round_down. rewrite Qmake_Qdiv.
  apply Qle_shift_div_r; [reflexivity | apply Qfloor_le].
Qed.

Lemma within_outward x ok lower upper : (ok = true -> real lower <= x <= real upper) -> within x (outward ok lower upper).
Proof.
  intros bounds ?%bounds. cbn [outward low high]. generalize (round_down_le lower) (round_down_le (0 - upper)).
  rewrite !real_minus. change (real 0) with 0. lra.
Qed.

Lemma within_integer n : within (IZR n) {| usable := true; low := inject_Z n; high := inject_Z n |}.
Proof. intros _. split; apply Rle_refl. Qed.

Lemma product_range x y a b c d : a <= x <= b -> c <= y <= d ->
  Rmin (Rmin (a * c) (a * d)) (Rmin (b * c) (b * d)) <= x * y <= Rmax (Rmax (a * c) (a * d)) (Rmax (b * c) (b * d)).
Proof.
  assert (edge : forall k s l u, l <= s <= u -> Rmin (k * l) (k * u) <= k * s <= Rmax (k * l) (k * u)).
  { intros k s l u ?. unfold Rmin, Rmax. destruct Rle_dec, (Rle_dec 0 k); nra. }
  intros x_range y_range. generalize (edge y x a b x_range) (edge a y c d y_range) (edge b y c d y_range).
  generalize (Rmin (a * c) (a * d)), (Rmin (b * c) (b * d)), (Rmax (a * c) (a * d)), (Rmax (b * c) (b * d)).
  intros ? ? ? ?. unfold Rmin, Rmax. repeat destruct Rle_dec; lra.
Qed.

Section Binary.
  Context {x y : R} {i j : Interval} (x_in : within x i) (y_in : within y j).
  Local Notation both := (outward (usable i && usable j)).
  Local Ltac from_bounds := apply within_outward; intros [?%x_in ?%y_in]%andb_prop; autorewrite with real.

  Lemma within_plus : within (x + y) (both (low i + low j) (high i + high j)).
  Proof. from_bounds. lra. Qed.

  Lemma within_minus : within (x - y) (both (low i - high j) (high i - low j)).
  Proof. from_bounds. lra. Qed.

  Lemma within_mult : within (x * y)
    (both (Qmin (Qmin (low i * low j) (low i * high j)) (Qmin (high i * low j) (high i * high j)))
          (Qmax (Qmax (low i * low j) (low i * high j)) (Qmax (high i * low j) (high i * high j)))).
  Proof. from_bounds. now apply product_range. Qed.

  Lemma within_min : within (Rmin x y) (both (Qmin (low i) (low j)) (Qmin (high i) (high j))).
  Proof. from_bounds. unfold Rmin. repeat destruct Rle_dec; lra. Qed.

  Lemma within_max : within (Rmax x y) (both (Qmax (low i) (low j)) (Qmax (high i) (high j))).
  Proof. from_bounds. unfold Rmax. repeat destruct Rle_dec; lra. Qed.
End Binary.

Definition is_positive (x : Q) : bool := negb (Qle_bool x 0).

Fixpoint repeated (x : Q) (n : nat) : Q := match n with O => 1%Q | S n => (x * repeated x n)%Q end.

Lemma real_repeated x n : real (repeated x n) = real x ^ n.
Proof. induction n as [|n earlier]; [reflexivity|]. cbn [repeated]. now rewrite real_mult, earlier. Qed.

(** A guess at the n-th root of [x], bit by bit, in units of 1 / [grid]. Nothing is proved of it: its results are checked. *)
Definition root_guess (x : Q) (n : nat) : Z :=
  let target := Qfloor (x * inject_Z (Zpos grid ^ Z.of_nat n)) in
  (fix refine (bits : nat) (root : Z) : Z :=
     match bits with
     | O => root
     | S bit => let trial := (root + 2 ^ Z.of_nat bit)%Z in refine bit (if (trial ^ Z.of_nat n <=? target)%Z then trial else root)
     end) 150%nat 0%Z.

Definition power_interval (guess : Q -> nat -> Z) (i : Interval) (numerator denominator : positive) : Interval :=
  let m := Pos.to_nat numerator in
  let n := Pos.to_nat denominator in
  let lower := guess (repeated (low i) m) n - 1 # grid in
  let upper := guess (repeated (high i) m) n + 2 # grid in
  outward (usable i && is_positive (low i) && is_positive upper
           && negb (Qle_bool (repeated (low i) m) (repeated lower n))
           && negb (Qle_bool (repeated upper n) (repeated (high i) m))) lower upper.

Section Unary.
  Context {x : R} {i : Interval} (x_in : within x i).

  Lemma within_inv : within (/ x) (outward (usable i && is_positive (low i)) (/ high i) (/ low i)).
  Proof.
    apply within_outward. intros [?%x_in positive%real_lt]%andb_prop. change (real 0) with 0 in positive.
    rewrite !real_inv. split; apply Rinv_le_contravar; lra.
  Qed.

  Lemma within_power guess m n : within (x ^^ (IZR (Zpos m) / IZR (Zpos n))) (power_interval guess i m n).
  Proof.
    apply within_outward.
    intros [[[[?%x_in x_pos%real_lt]%andb_prop upper_pos%real_lt]%andb_prop below%real_lt]%andb_prop above%real_lt]%andb_prop.
    change (real 0) with 0 in *. rewrite !real_repeated in *. set (root := x ^^ _). assert (root_pos : 0 < root) by apply power_pos.
    assert (root ^ Pos.to_nat n = x ^ Pos.to_nat m).
    { unfold root. rewrite <- !Rpower_pow, Rpower_mult, !INR_IZR_INZ, !positive_nat_Z by sign. f_equal. field. now apply not_0_IZR. }
    split; apply Rnot_lt_le; intros outside.
    - pose proof (pow_incr (real (low i)) x (Pos.to_nat m) ltac:(lra)).
      pose proof (pow_incr root _ (Pos.to_nat n) (conj (Rlt_le _ _ root_pos) (Rlt_le _ _ outside))). lra.
    - pose proof (pow_incr x (real (high i)) (Pos.to_nat m) ltac:(lra)).
      pose proof (pow_incr _ root (Pos.to_nat n) (conj (Rlt_le _ _ upper_pos) (Rlt_le _ _ outside))). lra.
  Qed.

  Lemma within_sqrt guess : within (sqrt x) (power_interval guess i 1 2).
  Proof.
    intros ok. rewrite <- power_half; [exact (within_power guess 1 2 ok)|].
    apply andb_prop in ok as [[[[?%x_in x_pos%real_lt]%andb_prop _]%andb_prop _]%andb_prop _].
    change (real 0) with 0 in x_pos. lra.
  Qed.
End Unary.

Definition close (x : R) (value tolerance : Q) : Prop := real value - real tolerance <= x <= real value + real tolerance.

Lemma within_of_close {x value tolerance} : close x value tolerance -> within x (outward true (value - tolerance) (value + tolerance)).
Proof. intros. apply within_outward. now rewrite real_minus, real_plus. Qed.

Lemma close_of_within {x i} value tolerance : within x i ->
  (usable i && Qle_bool (value - tolerance) (low i) && Qle_bool (high i) (value + tolerance))%bool = true -> close x value tolerance.
Proof.
  intros x_in [[?%x_in lower%real_le]%andb_prop upper%real_le]%andb_prop.
  rewrite real_minus in lower. rewrite real_plus in upper. unfold close. lra.
Qed.

(** Evaluates the interval of a proof, so that later ones do not repeat its computation. *)
Ltac evaluated proof :=
  lazymatch type of proof with
  | within ?x ?i => let result := eval vm_compute in i in constr:(eq_ind i (within x) proof result (eq_refl result <: i = result))
  end.

Ltac enclosure x :=
  let one rule a := let a_in := enclosure a in let proof := rule a_in in evaluated proof in
  let two rule a b := let a_in := enclosure a in let b_in := enclosure b in evaluated (rule _ _ _ _ a_in b_in) in
  lazymatch x with
  | IZR ?n => constr:(within_integer n)
  | ?a + ?b => two (@within_plus) a b
  | ?a - ?b => two (@within_minus) a b
  | ?a * ?b => two (@within_mult) a b
  | ?a / ?b => enclosure (a * / b)
  | Rmin ?a ?b => two (@within_min) a b
  | Rmax ?a ?b => two (@within_max) a b
  | / ?a => one ltac:(fun a_in => constr:(within_inv a_in)) a
  | sqrt ?a => one ltac:(fun a_in => constr:(within_sqrt a_in root_guess)) a
  | ?a ^^ (IZR (Zpos ?m) / IZR (Zpos ?n)) => one ltac:(fun a_in => constr:(within_power a_in root_guess m n)) a
  | _ => lazymatch goal with known : close x _ _ |- _ => evaluated (within_of_close known) end
  end.

(** Proves [close x value tolerance], given such facts about the variables of [x]. *)
Ltac enclose :=
  cbn [pow INR];
  lazymatch goal with
  | |- close ?x ?value ?tolerance =>
      let x_in := enclosure x in apply (close_of_within value tolerance x_in); vm_compute; reflexivity
  end.
