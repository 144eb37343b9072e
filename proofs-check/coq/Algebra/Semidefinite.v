(** Whether every matrix in a matrix of balls is positive semidefinite, by Cholesky's method on whole numbers.
    Each step takes off an exact square, and what rounding leaves of its row is charged to the diagonal. *)
From Halpern Require Export Triangle Dyadic.

(** A middle and a margin. *)
Local Notation Entry := (Z * Z)%type (only parsing).
Definition entry_low (a : Entry) (p : R) : R := IZR (fst a) * p - IZR (snd a) * Rabs p.
Definition entry_add (a b : Entry) : Entry := (fst a + fst b, snd a + snd b)%Z.

(** An entry of the factor, and a bound on what it leaves. *)
Definition factor_of (pivot : Z) (a : Entry) : Z * Z :=
  let l := (fst a / (2 * pivot))%Z in (l, Z.abs (fst a - 2 * pivot * l) + Z.abs (snd a))%Z.

Fixpoint taken_off (factor : list (Z * Z)) : list (list Entry) :=
  match factor with
  | [] => []
  | (l, rest) :: factor => ((- (l * l) - rest, 0) :: map (fun a => (-2 * l * fst a, 0)) factor)%Z :: taken_off factor
  end.

Definition sum_of_seconds (row : list (Z * Z)) : Z := fold_right (fun a sum => snd a + sum)%Z 0%Z row.

Fixpoint eliminates (fuel : nat) (M : list (list Entry)) : bool :=
  match M, fuel with
  | [], _ => true
  | _, O => false
  | [] :: M, S fuel => eliminates fuel M
  | ((diagonal, error) :: row) :: M, S fuel =>
      let pivot := Z.max 0 (Z.sqrt (diagonal - error - sum_of_seconds row) - Z.of_nat (length row)) in
      let factor := map (factor_of pivot) row in
      (pivot * pivot + sum_of_seconds factor + error <=? diagonal)%Z
      and_also eliminates fuel (padded (padded entry_add) M (taken_off factor))
  end.

Section Elimination.
  Context {V : Space}.
  Let along (factor : list (Z * Z)) (b : nat -> V) : V := combination (fun a => IZR (fst a)) factor b.

  Fixpoint charged (factor : list (Z * Z)) (b : nat -> V) : R :=
    match factor with [] => 0 | a :: factor => IZR (snd a) * ⟨b O, b O⟩ + charged factor (from b) end.

  Lemma total_taken_off factor : forall b,
    total entry_low (taken_off factor) b = - ⟨along factor b, along factor b⟩ - charged factor b.
  Proof.
    induction factor as [|[l rest] factor later]; intros b; [cbn; expand; ring|].
    cbn [taken_off total row_total charged]. rewrite later.
    rewrite (row_map _ (times (fun a => IZR (fst a))) _ (-2 * IZR l)), row_times.
    - unfold entry_low, along. cbn [fst snd combination]. rewrite minus_IZR, opp_IZR, mult_IZR. expand. ring.
    - intros a p. unfold entry_low, times. cbn [fst snd]. rewrite !mult_IZR. ring.
  Qed.

  Lemma row_by_factor pivot (u : V) row : forall b, let factor := map (factor_of pivot) row in
    2 * IZR pivot * ⟨u, along factor b⟩ - IZR (sum_of_seconds factor) * ⟨u, u⟩ - charged factor b
    <= row_total entry_low row u b.
  Proof.
    induction row as [|a row rest]; intros b; [cbn; expand; lra|]. specialize (rest (from b)).
    unfold along, sum_of_seconds in *. cbn [map combination fold_right charged row_total] in *.
    set (others := map _ row) in *. unfold factor_of, entry_low at 1. cbn [fst snd]. generalize (fst a / (2 * pivot))%Z.
    intros l.
    rewrite !plus_IZR, !abs_IZR, minus_IZR, !mult_IZR, inner_plus_right, inner_scale_right.
    assert (small : Rabs ⟨u, b O⟩ <= ⟨u, u⟩ + ⟨b O, b O⟩).
    { apply Rabs_le. generalize (inner_nonneg _ (u + b O)) (inner_nonneg _ (u - b O)). expand. lra. }
    set (p := ⟨u, b O⟩) in *. set (d := IZR (fst a) - 2 * IZR pivot * IZR l).
    assert (- (d * p) <= Rabs d * Rabs p) by (rewrite <- Rabs_mult, <- Rabs_Ropp; apply Rle_abs).
    assert (IZR (snd a) * Rabs p <= Rabs (IZR (snd a)) * Rabs p) by (termwise; apply Rle_abs).
    assert ((Rabs d + Rabs (IZR (snd a))) * Rabs p <= (Rabs d + Rabs (IZR (snd a))) * (⟨u, u⟩ + ⟨b O, b O⟩))
      by termwise.
    unfold d in *. lra.
  Qed.

  Lemma eliminates_sound fuel : forall M (b : nat -> V), eliminates fuel M = true -> 0 <= total entry_low M b.
  Proof.
    induction fuel as [|fuel less]; intros [|[|[diagonal error] row] M] b; cbn [eliminates total row_total]; try easy;
      try lra.
    - intros ?%(less _ (from b)). lra.
    - generalize (Z.max 0 (Z.sqrt (diagonal - error - sum_of_seconds row) - Z.of_nat (length row))). intros pivot.
      intros [room%Z.leb_le%IZR_le rest%(less _ (from b))]%both_hold. rewrite !plus_IZR, mult_IZR in room.
      rewrite total_padded, total_taken_off in rest by (intros; unfold entry_low; cbn; rewrite !plus_IZR; ring).
      pose proof (row_by_factor pivot (b O) row (from b)) as first. cbv zeta in first.
      set (v := along _ _) in *. unfold entry_low at 1. cbn [fst snd]. rewrite Rabs_pos_eq by sign.
      apply (Rmult_le_compat_r ⟨b O, b O⟩) in room; [|sign].
      pose proof (inner_nonneg _ (IZR pivot *: b O + v)) as square.
      rewrite inner_plus, !inner_plus_right, !inner_scale, !inner_scale_right, (inner_symmetric _ v (b O)) in square.
      lra.
  Qed.
End Elimination.

(** The diagonal is first scaled to about 2^bits. *)
Definition is_semidefinite (bits : Z) (M : list (list Ball)) : bool :=
  let scale row := let a := hd b_zero row in ((exponent a + Z.log2 (middle a) - bits) / 2)%Z in
  eliminates (length M + length (concat M))
    (rescaled (fun e a => let a := in_unit e a in (middle a, margin a)) (map scale M) M).

Theorem is_semidefinite_sound bits M : is_semidefinite bits M = true -> semidefinite lowest M.
Proof.
  intros accepted.
  eapply (semidefinite_rescaled entry_low _ _ 2 1); [lra | lra | | intros V b; eapply eliminates_sound, accepted].
  intros e a p. rewrite Rmult_1_l. eapply Rle_trans; [right | apply (in_unit_wider e)].
  unfold entry_low, lowest. cbn [fst snd]. fold (two e).
  rewrite in_unit_exponent, Rabs_mult, (Rabs_pos_eq (two e)) by sign. ring.
Qed.
