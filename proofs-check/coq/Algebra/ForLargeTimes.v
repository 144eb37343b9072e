(** Whether a matrix of functions of t is positive semidefinite at every t whose s is at most a reach.
    Each product of roots is replaced by its Taylor polynomial, whose error is bounded by algebra alone. *)
From Halpern Require Export Clock Bernstein.

(** scale * (the roots) = polynomial + s^count * (a number in [error]). *)
Record RootModel := { roots : Powers; polynomial : Laurent; error : Ball }.

Lemma power_difference q a b : 0 < a -> 0 < b -> Rabs (a - b) * b ^ q <= Rabs (a ^ S q - b ^ S q).
Proof.
  intros. cbn. assert (0 < b ^ q) by sign. destruct (Rle_dec a b).
  - assert (a ^ q <= b ^ q) by (apply pow_incr; lra). rewrite !Rabs_left1; nra.
  - assert (b ^ q <= a ^ q) by (apply pow_incr; lra). rewrite !Rabs_pos_eq; nra.
Qed.

Section ForLargeTimes.
  Variables (c : Clock) (bits : Z) (powers : nat -> Ball) (n : nat).
  Let q := Z.of_nat (degree c).

  (** From degree W p' = W' p, for the root p of W. The highest coefficient comes first. *)
  Fixpoint root_series (W : Laurent) (count : nat) : list Q :=
    match count with
    | O => []
    | 1%nat => [1%Q]
    | S earlier =>
        let found := root_series W earlier in
        let i := Z.of_nat earlier in
        let add sum a :=
          let k := hd 0%Z (fst a) in
          if (k <=? 0)%Z then sum
          else q_add sum (q_mul (snd a * inject_Z (k - q * (i - k))) (nth (Z.to_nat (k - 1)) found 0%Q)) in
        Qred (fold_left add W 0%Q / inject_Z (q * i)) :: found
    end.

  Definition taylor_polynomial (count : nat) (m : Powers) : Laurent :=
    let series := root_series (reduced c (l_pow [(0%Z :: m, 1%Q)] (degree c))) count in
    flat_map (fun a => single [Z.of_nat (fst a)] (snd a)) (combine (seq 0 count) (rev series)).

  (** For positive numbers, |rho - p| p^(degree - 1) <= |rho^degree - p^degree|. *)
  Definition model_of (count : nat) (scale : Q) (guess : Powers * Laurent) : option RootModel :=
    let p := l_scale ([], scale) (snd guess) in
    let excess := l_sub (reduced c (l_pow [(0%Z :: fst guess, scale)] (degree c))) (l_pow p (degree c)) in
    obtain X := range_of bits powers (l_scale ([(- Z.of_nat count)%Z], 1%Q) excess) in
    obtain P := range_of bits powers p in
    let most := point_ball (Z.abs (middle X) + margin X) (exponent X) in
    let least := b_pow bits (point_ball (middle P - margin P) (exponent P)) (pred (degree c)) in
    let quotient := guess_root bits 1 least most in
    let size := if is_nil X then 0%Z else (middle quotient + margin quotient)%Z in
    if above_zero P and_also surely_le most (b_mul (point_ball size (exponent quotient)) least)
    then Some {| roots := fst guess; polynomial := p; error := ball 0 size (exponent quotient) |} else None.

  Definition same_powers (m m' : Powers) : bool := match compare_powers m m' with Eq => true | _ => false end.

  (** The entry times [scale] without its roots, and what that leaves out. *)
  Fixpoint without_roots (count : nat) (scale : Q) (models : list RootModel) (e : Laurent) : option (Laurent * Ball) :=
    match e with
    | [] => Some ([], b_zero)
    | (m, factor) :: e =>
        obtain rest := without_roots count scale models e in
        let k := hd 0%Z m in
        if same_powers (tl m) [] then Some (l_add [(m, q_mul scale factor)] (fst rest), snd rest) else
        obtain model := find (fun model => same_powers (tl m) (roots model)) models in
        if (Z.of_nat n <=? k + Z.of_nat count)%Z then
          let left_out := b_mul (error model) (at_reach bits powers factor (Z.to_nat (k + Z.of_nat count))) in
          Some (l_add (l_scale ([k], factor) (polynomial model)) (fst rest), b_add (spread left_out) (snd rest))
        else None
    end.

  Definition expansion_by (count : nat) (scale : Q) (models : list RootModel) (e : Laurent) : option (list Ball) :=
    obtain parts := without_roots count scale models e in
    obtain xs := expansion bits powers n (fst parts) in Some (padded b_add [snd parts] xs).

  Definition semidefinite_with_roots (M : Matrix) : bool :=
    let all := concat (concat M) in
    let count := (S n + Z.to_nat (- least_power all 0))%nat in
    let note found a := if existsb (same_powers (tl (fst a))) ([] :: found) then found else tl (fst a) :: found in
    let guesses := map (fun m => (m, taylor_polynomial count m)) (fold_left note all []) in
    let scale := Zpos (fold_right (fun guess => denominator (snd guess)) xH guesses) # 1 in
    match map_all (model_of count scale) guesses with
    | Some models => semidefinite_throughout bits n (expansion_by count scale models) M
    | None => false
    end.

  (** The matrix is multiplied by [clearing], and row and column i are divided by s^(scales i). *)
  Definition semidefinite_for_large (clearing : Term) (scales : list Z) (M : Matrix) : bool :=
    is_positive (snd clearing) and_also
    semidefinite_with_roots (rescaled (fun e a => reduced c (l_scale ([(- e)%Z], 1%Q) (l_scale clearing a))) scales M).

  Variables (t : nat) (reach : R).
  Hypotheses (ticks : ticking c) (valid : valid_at c t).
  Hypotheses (reached : s_at c t <= reach) (of_reach : forall k, inside (reach ^ k) (powers k)).
  Let x := symbols c t.
  Let y := reach / x O.
  Let above : all_positive x := symbols_positive c t.
  Let s_range : 0 < x O <= reach := conj (above O) reached.

  Definition is_model (count : nat) (scale : Q) (model : RootModel) : Prop :=
    exists d, inside d (error model) /\
              real scale * monomial (from x) (roots model) = l_value x (polynomial model) + d * x O ^ count.

  Lemma value_power_of_s k factor : term_value x ([k], factor) = real factor * powerRZ (x O) k.
  Proof. unfold term_value. cbn [fst snd monomial]. ring. Qed.

  Lemma model_sound count scale guess model : 0 < real scale -> model_of count scale guess = Some model ->
    is_model count scale model.
  Proof.
    unfold model_of. generalize (l_scale ([], scale) (snd guess)). intros p scale_pos.
    intros (X & in_X%(range_sound _ _ x reach) & (P & in_P%(range_sound _ _ x reach) & found)%bind_some)%bind_some;
      try easy.
    revert found.
    generalize (guess_root bits 1 (b_pow bits (point_ball (middle P - margin P) (exponent P)) (pred (degree c)))
                                (point_ball (Z.abs (middle X) + margin X) (exponent X))). intros quotient.
    generalize (if is_nil X then 0 else middle quotient + margin quotient)%Z. intros size.
    destruct above_zero eqn:least_pos; [|easy]. destruct surely_le eqn:room; intros [= <-].
    eapply surely_le_sound in room; [|apply inside_point | apply inside_mul; [|apply inside_pow]; apply inside_point].
    rewrite value_scale, value_sub, (value_reduced c ticks t valid : forall p, l_value x _ = l_value x p) in in_X
      by easy.
    rewrite !value_pow, value_term, value_power_of_s, powerRZ_neg', <- pow_powerRZ in in_X by easy.
    unfold is_model. cbn [error roots polynomial]. fold x in in_X. set (rho := real scale * _).
    replace (term_value x _) with rho in in_X by (unfold term_value, rho; cbn [fst snd monomial powerRZ]; ring).
    assert (0 < rho) by (apply Rmult_lt_0_compat; auto using monomial_pos).
    assert (0 < x O ^ count) by apply pow_lt, above.
    set (v := l_value x p) in *. set (u := x O ^ count) in *. set (least := IZR (middle P - margin P) * _) in *.
    assert (0 < least <= v).
    { split; [apply Z.ltb_lt in least_pos; apply Rmult_lt_0_compat; [apply IZR_lt; lia | sign]|].
      generalize (in_P 1). unfold lowest, least. rewrite Rabs_R1, minus_IZR. lra. }
    destruct ticks as [_ _ some]. destruct (degree c) as [|k]; [lia|]. cbn [pred] in room.
    change (real 1) with 1 in in_X.
    assert (small : Rabs (rho ^ S k - v ^ S k) <= IZR size * two (exponent quotient) * least ^ k * u).
    { apply inside_iff in in_X as (d & value & ?).
      replace (rho ^ S k - v ^ S k) with (1 * / u * (rho ^ S k - v ^ S k) * u) by (field; lra).
      rewrite value, !Rabs_mult, (Rabs_pos_eq u), (Rabs_pos_eq (two _)) by sign. apply Rmult_le_compat_r; [lra|].
      eapply Rle_trans; [|exact room]. apply Rmult_le_compat_r; [sign|]. rewrite plus_IZR, abs_IZR.
      unfold Rabs. repeat destruct Rcase_abs; lra. }
    pose proof (power_difference k rho v ltac:(lra) ltac:(lra)). assert (least ^ k <= v ^ k) by (apply pow_incr; lra).
    assert (0 < least ^ k) by (apply pow_lt; lra). pose proof (two_pos (exponent quotient)).
    assert (near : Rabs (rho - v) <= IZR size * (two (exponent quotient) * u)).
    { apply (Rmult_le_reg_r (least ^ k)); [easy|]. pose proof (Rabs_pos (rho - v)). nra. }
    exists ((rho - v) / u). split; [|field; lra]. apply inside_iff. exists ((rho - v) / (two (exponent quotient) * u)).
    cbn [middle margin exponent]. split; [field; lra|]. revert near. unfold Rabs.
    destruct Rcase_abs; (split; [apply le_div | apply div_le]); sign.
  Qed.

  Lemma same_powers_sound x' m m' : same_powers m m' = true -> monomial x' m = monomial x' m'.
  Proof. unfold same_powers. destruct compare_powers eqn:?; try easy. intros _. now apply monomial_same. Qed.

  Lemma without_roots_sound count scale models : Forall (is_model count scale) models ->
    forall e parts, without_roots count scale models e = Some parts ->
    inside (y ^ n * (real scale * l_value x e - l_value x (fst parts))) (snd parts).
  Proof.
    intros all. induction e as [|[m factor] e rest]; cbn [without_roots]; intros parts.
    { intros [= <-]. cbn [fst snd l_value]. replace (y ^ n * _) with 0 by ring. apply inside_zero. }
    intros (others & earlier%rest & found)%bind_some. destruct (same_powers (tl m) []).
    - assert (parts = (l_add [(m, q_mul scale factor)] (fst others), snd others)) as -> by congruence.
      cbn [fst snd]. rewrite value_add by easy. cbn [l_value]. unfold term_value. cbn [fst snd]. rewrite real_q_mul.
      now replace (y ^ n * _) with (y ^ n * (real scale * l_value x e - l_value x (fst others))) by ring.
    - apply bind_some in found as (model & [listed same%(same_powers_sound (from x))]%find_some & found).
      destruct (Z.leb_spec (Z.of_nat n) (hd 0%Z m + Z.of_nat count)); [|easy]. injection found as <-. cbn [fst snd].
      destruct (proj1 (Forall_forall _ _) all _ listed) as (d & within & value). set (k := Z.to_nat _).
      replace (y ^ n * _)
        with (y ^ n * (d * (real factor * x O ^ k)) + y ^ n * (real scale * l_value x e - l_value x (fst others))).
      + apply inside_add; [|easy]. apply (inside_beyond x reach s_range n k); [lia|]. fold y.
        replace (y ^ k * _) with (d * (y ^ k * (real factor * x O ^ k))) by ring.
        apply inside_mul; [easy | now apply inside_at_reach].
      + rewrite value_add, value_scale, value_power_of_s by easy. cbn [l_value]. unfold term_value. cbn [fst snd].
        rewrite (monomial_apart x m), same, (pow_powerRZ _ k). unfold k.
        rewrite Z2Nat.id, powerRZ_add, <- pow_powerRZ by (lia || apply Rgt_not_eq, above).
        replace (l_value x (polynomial model)) with (real scale * monomial (from x) (roots model) - d * x O ^ count)
          by lra. ring.
  Qed.

  Lemma with_roots_sound M : semidefinite_with_roots M = true -> semidefinite (times (l_value x)) M.
  Proof.
    unfold semidefinite_with_roots. set (count := (S n + _)%nat). set (guesses := map _ _). set (scale := _ # 1).
    assert (scale_pos : 0 < real scale) by now apply real_positive. clearbody count guesses scale.
    destruct map_all as [models|] eqn:found; [|easy]. pose proof (ratio_large x reach s_range) as large.
    fold y in large.
    apply (semidefinite_throughout_sound _ _ _ _ _ y (y ^ n * real scale)); [easy | sign|].
    intros e xs p (parts & left_out%without_roots_sound & (main & expanded & result)%bind_some)%bind_some.
    - replace xs with (padded b_add [snd parts] main) by congruence. rewrite poly_low_add. cbn [poly_low].
      apply (expansion_sound _ _ x reach s_range of_reach _ _ _ p) in expanded. fold y in expanded.
      specialize (left_out p). lra.
    - apply map_all_some in found. clear left_out. induction found; eauto using model_sound.
  Qed.

  Theorem for_large_sound clearing scales M : semidefinite_for_large clearing scales M = true ->
    semidefinite (times (l_value x)) M.
  Proof.
    intros [positive%(term_pos x above) accepted%with_roots_sound]%both_hold. revert accepted.
    apply (semidefinite_rescaled _ _ _ (x O) (term_value x clearing)); [apply above | easy|].
    intros e a p. unfold times, x at 1. rewrite (value_reduced c), !value_scale by easy. fold x.
    rewrite value_power_of_s, powerRZ_neg'. change (real 1) with 1. right. field. apply Rgt_not_eq, powerRZ_lt, above.
  Qed.
End ForLargeTimes.

(** Whether the clock runs, and its bases are positive at every t. [reach] bounds the s of t = 0. *)
Definition check_clock (c : Clock) (reach : Q) : bool :=
  let powers := power_table 128 16 (of_rational 128 reach) in
  let is_above_zero base :=
    let n := Z.to_nat (fold_right (fun a => Z.max (fst a)) 0%Z base) in
    semidefinite_throughout 128 n (expansion 128 powers n) [[l_sub (plain base) (fixed (1 # 2 ^ 100))]] in
  is_positive (shift c) and_also is_positive (speed c) and_also Nat.ltb 0 (degree c) and_also reaches c reach 0
  and_also every is_above_zero (bases c).

Theorem check_clock_sound c reach : check_clock c reach = true ->
  ticking c /\ forall t base, In base (bases c) -> 0 < series_value (s_at c t) base.
Proof.
  intros [?%real_positive [?%real_positive [?%Nat.ltb_lt [reached all]%both_hold]%both_hold]%both_hold]%both_hold.
  assert (ticks : ticking c) by easy. split; [easy|]. intros t base listed%(every_holds _ _ all).
  assert (s_range : 0 < symbols c t 0 <= real reach)
    by (split; [apply power_pos | apply (reaches_sound c ticks _ 0); auto with arith]).
  pose proof (ratio_large _ _ s_range).
  eapply (semidefinite_throughout_sound _ _ _ _ (l_value (symbols c t))), semidefinite_alone in listed;
    [| eassumption | | intros; eapply (expansion_sound _ _ _ _ s_range); [|eassumption]]; [|sign|].
  - rewrite value_sub, value_fixed, value_plain in listed by easy. pose proof (real_positive (1 # 2 ^ 100) eq_refl).
    cbn [symbols] in listed. lra.
  - intros k. apply inside_table, inside_rational.
Qed.
