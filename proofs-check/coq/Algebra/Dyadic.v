(** Balls in binary floating point. Sums and products are exact, and [trim] rounds. *)
From Halpern Require Export Lists Rational.

Record Ball := ball { middle : Z; margin : Z; exponent : Z }.

Definition two (e : Z) : R := powerRZ 2 e.

(** The least product of a number in the ball with [p]. *)
Definition lowest (a : Ball) (p : R) : R := (IZR (middle a) * p - IZR (margin a) * Rabs p) * two (exponent a).
Definition inside (x : R) (a : Ball) : Prop := forall p, lowest a p <= x * p.

Lemma two_pos e : 0 < two e.
Proof. apply powerRZ_lt. lra. Qed.
#[export] Hint Resolve two_pos : sign.

Lemma two_add e f : two (e + f) = two e * two f.
Proof. apply powerRZ_add. lra. Qed.

Lemma two_whole k : (0 <= k)%Z -> IZR (2 ^ k) = two k.
Proof. destruct k; [easy | intros _; apply Zpower_pos_powerRZ | easy]. Qed.

Lemma inside_iff x a :
  inside x a <-> exists d, x = (IZR (middle a) + d) * two (exponent a) /\ - IZR (margin a) <= d <= IZR (margin a).
Proof.
  unfold inside, lowest. pose proof (two_pos (exponent a)) as above. set (u := two _) in *. split.
  - intros ends. exists (x / u - IZR (middle a)). split; [field; lra|].
    generalize (ends 1) (ends (-1)). rewrite Rabs_R1, Rabs_left by lra. intros.
    assert (x = x / u * u) by (field; lra). split; apply (Rmult_le_reg_r u); lra.
  - intros (d & -> & ?) p. assert (0 <= d * p + IZR (margin a) * Rabs p) by (unfold Rabs; destruct Rcase_abs; nra). nra.
Qed.

Definition point_ball (n e : Z) : Ball := ball n 0 e.
Definition b_zero := point_ball 0 0.
Definition b_one := point_ball 1 0.
Definition is_nil (a : Ball) : bool := match middle a, margin a with Z0, Z0 => true | _, _ => false end.

Lemma inside_point n e : inside (IZR n * two e) (point_ball n e).
Proof. intros p. unfold lowest. cbn. lra. Qed.

Lemma inside_one : inside 1 b_one.
Proof. intros p. unfold lowest. cbn. lra. Qed.

Lemma lowest_nil a p : is_nil a = true -> lowest a p = 0.
Proof. destruct a as [[] [] e]; try easy. intros _. unfold lowest. cbn. ring. Qed.

Lemma inside_zero : inside 0 b_zero.
Proof. intros p. rewrite lowest_nil by easy. lra. Qed.

(** The same ball in the unit 2^e, or a slightly wider one if that unit is larger. *)
Definition in_unit (e : Z) (a : Ball) : Ball :=
  let k := (exponent a - e)%Z in
  if is_nil a then ball 0 0 e
  else ball (Z.shiftl (middle a) k) (if (0 <=? k)%Z then Z.shiftl (margin a) k else Z.shiftl (margin a) k + 2) e.

Lemma in_unit_exponent e a : exponent (in_unit e a) = e.
Proof. unfold in_unit. now destruct is_nil. Qed.

Lemma in_smaller_unit e a p : (e <= exponent a)%Z -> lowest (in_unit e a) p = lowest a p.
Proof.
  intros smaller. unfold in_unit. destruct (is_nil a) eqn:nil; [now rewrite !lowest_nil|].
  destruct (Z.leb_spec 0 (exponent a - e)); [|lia]. unfold lowest. cbn [middle margin exponent].
  rewrite !Z.shiftl_mul_pow2, !mult_IZR, two_whole by easy.
  replace (two (exponent a)) with (two (exponent a - e) * two e) by (rewrite <- two_add; f_equal; lia). ring.
Qed.

Lemma floor_of_quotient n d : (0 < d)%Z -> exists f, IZR n = (IZR (n / d) + f) * IZR d /\ 0 <= f <= 1.
Proof.
  intros above. destruct (Z.mod_pos_bound n d above) as [?%IZR_le ?%IZR_lt]. exists (IZR (n mod d) / IZR d). split.
  - rewrite (Z.div_mod n d) at 1 by lia. rewrite plus_IZR, mult_IZR. field. lra.
  - split; [sign | apply div_le; lra].
Qed.

Lemma in_unit_wider e a p : lowest (in_unit e a) p <= lowest a p.
Proof.
  destruct (Z.le_gt_cases e (exponent a)); [right; now apply in_smaller_unit|].
  unfold in_unit. destruct (is_nil a) eqn:nil; [rewrite !lowest_nil by easy; lra|].
  destruct (Z.leb_spec 0 (exponent a - e)); [lia|]. unfold lowest. cbn [middle margin exponent].
  rewrite !Z.shiftl_div_pow2, plus_IZR by lia. set (k := (- (exponent a - e))%Z).
  assert (above : (0 < 2 ^ k)%Z) by (apply Z.pow_pos_nonneg; lia).
  destruct (floor_of_quotient (middle a) _ above) as (f & -> & ?), (floor_of_quotient (margin a) _ above)
    as (g & -> & ?).
  rewrite two_whole by lia. replace (two e) with (two k * two (exponent a)) by (rewrite <- two_add; f_equal; lia).
  assert (0 <= f * p + (2 - g) * Rabs p) by (unfold Rabs; destruct Rcase_abs; nra).
  slack ((f * p + (2 - g) * Rabs p) * two k * two (exponent a)).
Qed.

Definition trim (bits : Z) (a : Ball) : Ball :=
  let excess := (Z.log2 (Z.abs (middle a)) - bits)%Z in if (0 <? excess)%Z then in_unit (exponent a + excess) a else a.

Lemma inside_trim bits x a : inside x a -> inside x (trim bits a).
Proof. intros within p. unfold trim. destruct Z.ltb; [|easy]. eapply Rle_trans; [apply in_unit_wider | easy]. Qed.

Definition b_add (a b : Ball) : Ball :=
  if is_nil a then b else if is_nil b then a else
  let e := Z.min (exponent a) (exponent b) in
  let a := in_unit e a in
  let b := in_unit e b in
  ball (middle a + middle b) (margin a + margin b) e.

Lemma lowest_add a b p : lowest (b_add a b) p = lowest a p + lowest b p.
Proof.
  unfold b_add. destruct (is_nil a) eqn:?; [rewrite (lowest_nil a) by easy; ring|].
  destruct (is_nil b) eqn:?; [rewrite (lowest_nil b) by easy; ring|]. set (e := Z.min _ _).
  rewrite <- (in_smaller_unit e a), <- (in_smaller_unit e b) by lia.
  unfold lowest. cbn [middle margin exponent]. rewrite !in_unit_exponent, !plus_IZR. ring.
Qed.

Lemma inside_add x y a b : inside x a -> inside y b -> inside (x + y) (b_add a b).
Proof. intros in_a in_b p. rewrite lowest_add. generalize (in_a p) (in_b p). lra. Qed.

Definition b_mul (a b : Ball) : Ball :=
  ball (middle a * middle b) (margin a * (Z.abs (middle b) + margin b) + margin b * Z.abs (middle a))
       (exponent a + exponent b).

Lemma inside_mul x y a b : inside x a -> inside y b -> inside (x * y) (b_mul a b).
Proof.
  rewrite !inside_iff. intros (d & -> & ?) (e & -> & ?). cbn [b_mul middle margin exponent].
  exists (d * (IZR (middle b) + e) + e * IZR (middle a)). rewrite two_add, plus_IZR, !mult_IZR, plus_IZR, !abs_IZR.
  split; [ring|].
  assert (product : forall u v U W, - U <= u <= U -> - W <= v <= W -> - (U * W) <= u * v <= U * W) by (intros; nra).
  assert (size : forall u, - Rabs u <= u <= Rabs u) by (intros; unfold Rabs; destruct Rcase_abs; lra).
  pose proof (size (IZR (middle b))).
  pose proof (product d (IZR (middle b) + e) (IZR (margin a))
    (Rabs (IZR (middle b)) + IZR (margin b)) ltac:(lra) ltac:(lra)).
  pose proof (product e _ (IZR (margin b)) _ ltac:(lra) (size (IZR (middle a)))). lra.
Qed.

Definition b_opp (a : Ball) : Ball := ball (- middle a) (margin a) (exponent a).

Lemma inside_opp x a : inside x a -> inside (- x) (b_opp a).
Proof. intros within p. generalize (within (- p)). unfold lowest. cbn. rewrite opp_IZR, Rabs_Ropp. lra. Qed.

(** It holds every multiple of the ball by a number from -1 to 1. *)
Definition spread (a : Ball) : Ball := ball 0 (Z.abs (middle a) + margin a) (exponent a).

Lemma inside_spread k x a : -1 <= k <= 1 -> inside x a -> inside (k * x) (spread a).
Proof.
  rewrite !inside_iff. intros ? (d & -> & ?). exists (k * (IZR (middle a) + d)). cbn. split; [ring|].
  rewrite plus_IZR, abs_IZR. unfold Rabs. destruct Rcase_abs; nra.
Qed.

Definition of_rational (bits : Z) (x : Q) : Ball :=
  trim bits match Qden x with
            | xH => point_ball (Qnum x) 0
            | d => let k := Z.max 0 (bits + Z.log2 (Zpos d) - Z.log2 (Z.abs (Qnum x))) in
                   ball (Z.shiftl (Qnum x) k / Zpos d) 1 (- k)
            end.

Lemma inside_rational bits x : inside (real x) (of_rational bits x).
Proof.
  assert (rounded : forall k, (0 <= k)%Z -> inside (real x) (ball (Z.shiftl (Qnum x) k / QDen x) 1 (- k))).
  { intros k ?. apply inside_iff. cbn [middle margin exponent]. rewrite Z.shiftl_mul_pow2 by easy.
    destruct (floor_of_quotient (Qnum x * 2 ^ k) (QDen x) eq_refl) as (f & whole & ?). exists f. split; [|lra].
    rewrite mult_IZR, two_whole in whole by easy. rewrite real_is_Q2R. unfold Q2R, two at 1. rewrite powerRZ_neg'.
    fold (two k). pose proof (two_pos k). assert (0 < IZR (QDen x)) by now apply IZR_lt.
    apply (Rmult_eq_reg_r (two k * IZR (QDen x))); [|sign]. field_simplify; lra. }
  apply inside_trim. destruct x as [n []]; try apply rounded, Z.le_max_l. intros p. unfold lowest. cbn. lra.
Qed.

Definition above_zero (a : Ball) : bool := (margin a <? middle a)%Z.
Definition not_below_zero (a : Ball) : bool := (margin a <=? middle a)%Z.

Lemma above_zero_sound x a : inside x a -> above_zero a = true -> 0 < x.
Proof. intros (d & -> & ?)%inside_iff ?%Z.ltb_lt%IZR_lt. apply Rmult_lt_0_compat; [lra | sign]. Qed.

Lemma not_below_zero_sound x a : inside x a -> not_below_zero a = true -> 0 <= x.
Proof. intros (d & -> & ?)%inside_iff ?%Z.leb_le%IZR_le. apply Rmult_le_pos; [lra | sign]. Qed.

Definition surely_le (a b : Ball) : bool := not_below_zero (b_add b (b_opp a)).

Lemma surely_le_sound x y a b : inside x a -> inside y b -> surely_le a b = true -> x <= y.
Proof. intros ?%inside_opp ? order. eapply not_below_zero_sound in order; [|apply inside_add; eassumption]. lra. Qed.

Fixpoint b_pow (bits : Z) (a : Ball) (n : nat) : Ball :=
  match n with O => b_one | S n => trim bits (b_mul a (b_pow bits a n)) end.

Lemma inside_pow bits x a n : inside x a -> inside (x ^ n) (b_pow bits a n).
Proof. intros. induction n; cbn; auto using inside_one, inside_trim, inside_mul. Qed.

(** The first [count] powers are computed once, when this is given its first three arguments. *)
Fixpoint successive (bits : Z) (a first : Ball) (count : nat) : list Ball :=
  match count with O => [] | S count => first :: successive bits a (trim bits (b_mul a first)) count end.
Definition power_table (bits : Z) (count : nat) (a : Ball) : nat -> Ball :=
  let table := successive bits a b_one count in
  fun n => match nth_error table n with Some power => power | None => b_pow bits a n end.

Lemma inside_table bits count x a n : inside x a -> inside (x ^ n) (power_table bits count a n).
Proof.
  intros within. unfold power_table. destruct nth_error as [power|] eqn:found; [|now apply inside_pow].
  rewrite <- (Rmult_1_r (x ^ n)). revert n found. generalize inside_one. generalize 1, b_one.
  induction count as [|count fewer]; intros y first ? [|n]; cbn; try easy.
  - intros [= <-]. now rewrite Rmult_1_l.
  - intros found. replace (x * x ^ n * y) with (x ^ n * (x * y)) by ring. eauto using inside_trim, inside_mul.
Qed.

(** * Roots and quotients. A guess is confirmed by multiplying back. *)

Fixpoint root_by_bits (place : nat) (q n found : Z) : Z :=
  match place with
  | O => found
  | S place => let more := (found + Z.shiftl 1 (Z.of_nat place))%Z in
               root_by_bits place q n (if (more ^ q <=? n)%Z then more else found)
  end.

Definition whole_root (q n : Z) : Z :=
  match q with
  | 1 => n | 2 => Z.sqrt n | 4 => Z.sqrt (Z.sqrt n)
  | _ => root_by_bits (Z.to_nat (Z.log2 n / q + 1)) q n 0
  end%Z.

Definition guess_root (bits q : Z) (a b : Ball) : Ball :=
  let e := ((exponent b + Z.log2 (middle b) - exponent a - Z.log2 (middle a)) / q - bits)%Z in
  let root := whole_root q (Z.shiftl (middle b) (exponent b - exponent a - q * e) / middle a) in
  ball root (4 + 2 * (margin a * root / middle a + margin b * root / middle b)) e.

(** The positive x with x^q a = b. *)
Definition root_of_quotient (bits : Z) (q : nat) (a b : Ball) : option Ball :=
  let guess := guess_root bits (Z.of_nat q) a b in
  let back n := b_mul (b_pow (bits + 8) (point_ball n (exponent guess)) q) a in
  let high := (middle guess + margin guess)%Z in
  if above_zero a and_also (0 <=? high)%Z and_also surely_le (back (middle guess - margin guess)%Z) b
     and_also surely_le b (back high)
  then Some guess else None.

Lemma le_of_pow_le q x y : (0 < q)%nat -> 0 <= y -> x ^ q <= y ^ q -> x <= y.
Proof.
  intros some ? below. apply Rnot_lt_le. intros ?. destruct q as [|n]; [lia|].
  assert (y ^ n <= x ^ n) by (apply pow_incr; lra). assert (0 < x ^ n) by (apply pow_lt; lra). cbn in below. nra.
Qed.

Lemma inside_root bits q x y a b root : root_of_quotient bits q a b = Some root ->
  (0 < q)%nat -> 0 < x -> inside y a -> inside (x ^ q * y) b -> inside x root.
Proof.
  unfold root_of_quotient. generalize (guess_root bits (Z.of_nat q) a b). intros [m d e]. cbn [middle margin exponent].
  intros found some x_pos in_a in_b. destruct (if above_zero a then _ else _) eqn:tests in found; [|easy].
  injection found as <-.
  apply both_hold in tests as [y_pos [?%Z.leb_le%IZR_le [low high]%both_hold]%both_hold].
  apply (above_zero_sound y) in y_pos; [|easy].
  eapply surely_le_sound in low, high; try eassumption;
    try (apply inside_mul; [apply inside_pow, inside_point | eassumption]).
  apply Rmult_le_reg_r, le_of_pow_le in low, high; try easy; try sign.
  rewrite minus_IZR in low. rewrite plus_IZR in high. intros p. unfold lowest, Rabs. cbn. destruct Rcase_abs; nra.
Qed.
