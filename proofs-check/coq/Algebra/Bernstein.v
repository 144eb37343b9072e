(** Polynomials in s, for s in (0, reach]. With y = reach / s, a polynomial of degree n times y^n is a polynomial in
    y - 1 >= 0, whose coefficients are those of Bernstein. Higher powers of s widen the first of them. *)
From Halpern Require Export Hilbert Laurent Semidefinite.

Fixpoint poly_low (y : R) (coefficients : list Ball) (p : R) : R :=
  match coefficients with [] => 0 | a :: rest => lowest a p + y * poly_low y rest p end.

Lemma poly_low_add y p xs : forall ys, poly_low y (padded b_add xs ys) p = poly_low y xs p + poly_low y ys p.
Proof. induction xs as [|a xs rest]; intros [|b ys]; cbn; rewrite ?lowest_add, ?rest; ring. Qed.

Lemma poly_low_single y p a k : poly_low y (repeat b_zero k ++ [a]) p = y ^ k * lowest a p.
Proof.
  induction k as [|k fewer]; cbn [repeat app poly_low pow]; rewrite ?fewer, ?(lowest_nil b_zero) by easy; ring.
Qed.

Definition about_one : list Ball -> list Ball := fold_right (fun a sum => padded b_add (a :: sum) sum) [].

Lemma poly_low_about_one y xs p : poly_low (y - 1) (about_one xs) p = poly_low y xs p.
Proof.
  induction xs as [|a xs rest]; [easy|]. unfold about_one in *. cbn [fold_right]. rewrite poly_low_add. cbn [poly_low].
  rewrite rest. ring.
Qed.

Fixpoint each_coefficient (bits : Z) (count : nat) (M : list (list (list Ball))) : bool :=
  match count with
  | O => every (every is_empty) M
  | S count => is_semidefinite bits (map (map (hd b_zero)) M) and_also each_coefficient bits count (map (map (@tl _)) M)
  end.

Lemma each_coefficient_sound bits w count : 0 <= w ->
  forall M, each_coefficient bits count M = true -> semidefinite (poly_low w) M.
Proof.
  intros ?. induction count as [|count fewer]; intros M accepted V b; cbn [each_coefficient] in accepted.
  - revert b. induction M as [|row M rest]; intros b; cbn in *; [lra|]. apply both_hold in accepted as [empty ?].
    apply Rplus_le_le_0_compat; [|auto]. clear rest. generalize (b O). intros u. revert b.
    induction row as [|[|] row later]; intros b'; cbn in *; [lra | rewrite Rplus_0_l; auto | easy].
  - apply both_hold in accepted as [first%is_semidefinite_sound others%fewer]. specialize (first V b).
    specialize (others V b).
    rewrite (total_map _ (fun a => lowest (hd b_zero a)) _ 1) in first by (intros; ring).
    rewrite (total_map _ (fun a => poly_low w (tl a)) _ 1) in others by (intros; ring).
    rewrite (total_linear _ (fun a => lowest (hd b_zero a)) (fun a => poly_low w (tl a)) w); [nra|].
    intros [|] p; cbn [hd tl poly_low]; rewrite ?(lowest_nil b_zero) by easy; ring.
Qed.

(** [expand] gives the polynomial in y of each entry. *)
Definition semidefinite_throughout (bits : Z) (n : nat) (expand : Laurent -> option (list Ball)) (M : Matrix) : bool :=
  match map_all (map_all (fun e => option_map about_one (expand e))) M with
  | Some polynomials => each_coefficient (bits + 12) (S n) polynomials
  | None => false
  end.

Lemma semidefinite_throughout_sound bits n expand M (f : Laurent -> R) y k : 1 <= y -> 0 < k ->
  (forall e xs p, expand e = Some xs -> poly_low y xs p <= k * f e * p) ->
  semidefinite_throughout bits n expand M = true -> semidefinite (times f) M.
Proof.
  unfold semidefinite_throughout. intros ? ? each. destruct map_all as [polynomials|] eqn:found; [|easy].
  intros accepted%(each_coefficient_sound _ (y - 1)) V b; [|lra]. specialize (accepted V b).
  enough (total (poly_low (y - 1)) polynomials b <= k * total (times f) M b) by nra.
  apply (total_map_all _ _ _ _ _ _ found). intros e xs p. destruct (expand e) eqn:expanded; intros [= <-].
  rewrite poly_low_about_one. unfold times. rewrite <- Rmult_assoc. now apply each.
Qed.

Definition least_power : Laurent -> Z -> Z := fold_left (fun least a => Z.min least (hd 0%Z (fst a))).

Section Expansion.
  Variables (bits : Z) (powers : nat -> Ball).

  Definition at_reach (factor : Q) (k : nat) : Ball := trim bits (b_mul (of_rational bits factor) (powers k)).

  (** Nothing if there is a root, or a pole at s = 0. *)
  Fixpoint expansion (n : nat) (e : Laurent) : option (list Ball) :=
    match e with
    | [] => Some []
    | (m, factor) :: e =>
        match sign_of_powers (tl m), (0 <=? hd 0 m)%Z, expansion n e with
        | Eq, true, Some rest =>
            let k := Z.to_nat (hd 0%Z m) in
            let a := at_reach factor k in
            Some (padded b_add (if Nat.leb k n then repeat b_zero (n - k) ++ [a] else [spread a]) rest)
        | _, _, _ => None
        end
    end.

  Definition range_of (e : Laurent) : option Ball :=
    match expansion 0 e with Some [] => Some b_zero | Some [a] => Some a | _ => None end.

  Variables (x : nat -> R) (reach : R).
  Hypotheses (s_range : 0 < x O <= reach) (of_reach : forall k, inside (reach ^ k) (powers k)).
  Let y := reach / x O.

  Lemma ratio_large : 1 <= y.
  Proof. apply le_div; lra. Qed.

  Lemma inside_at_reach factor k : inside (y ^ k * (real factor * x O ^ k)) (at_reach factor k).
  Proof.
    replace (y ^ k * _) with (real factor * (y * x O) ^ k) by (rewrite Rpow_mult_distr; ring).
    replace (y * x O) with reach by (unfold y; field; lra). apply inside_trim, inside_mul; auto using inside_rational.
  Qed.

  Lemma inside_beyond n k v a : (n <= k)%nat -> inside (y ^ k * v) a -> inside (y ^ n * v) (spread a).
  Proof.
    intros order within. pose proof ratio_large. assert (0 < y ^ n) by sign.
    assert (y ^ n <= y ^ k) by now apply Rle_pow.
    replace (y ^ n * v) with (y ^ n / y ^ k * (y ^ k * v)) by (field; lra). apply inside_spread; [|easy].
    split; [apply le_div | apply div_le]; lra.
  Qed.

  Lemma monomial_apart m : monomial x m = powerRZ (x O) (hd 0%Z m) * monomial (from x) (tl m).
  Proof. destruct m; cbn; ring. Qed.

  Lemma expansion_sound n e : forall xs p, expansion n e = Some xs -> poly_low y xs p <= y ^ n * l_value x e * p.
  Proof.
    induction e as [|[m factor] e rest]; intros xs p; cbn [expansion]; [intros [= <-]; cbn; lra|].
    destruct sign_of_powers eqn:no_roots; try easy. destruct (Z.leb_spec 0 (hd 0%Z m)); [|easy].
    destruct expansion as [others|]; intros [= <-]. rewrite poly_low_add. cbn [l_value].
    rewrite Rmult_plus_distr_l, Rmult_plus_distr_r. apply Rplus_le_compat; [|auto].
    unfold term_value. cbn [fst snd]. rewrite monomial_apart, monomial_one, Rmult_1_r by easy.
    set (k := Z.to_nat _). replace (hd 0%Z m) with (Z.of_nat k) by lia. rewrite <- pow_powerRZ.
    pose proof (inside_at_reach factor k) as within. pose proof ratio_large. destruct (Nat.leb_spec k n).
    - rewrite poly_low_single. replace n with (n - k + k)%nat at 2 by lia. rewrite pow_add.
      eapply Rle_trans; [apply Rmult_le_compat_l; [sign | apply within] | lra].
    - cbn [poly_low]. rewrite Rmult_0_r, Rplus_0_r. apply (inside_beyond n k); [lia | easy].
  Qed.

  Lemma range_sound e a : range_of e = Some a -> inside (l_value x e) a.
  Proof.
    unfold range_of. intros found p. destruct (expansion 0 e) as [xs|] eqn:expanded; [|easy].
    apply (expansion_sound _ _ _ p) in expanded.
    destruct xs as [|? [|]]; passed; cbn [poly_low pow] in expanded; rewrite ?(lowest_nil b_zero) by easy; lra.
  Qed.
End Expansion.

Lemma semidefinite_alone {A} (f : A -> R) a : semidefinite (times f) [[a]] -> 0 <= f a.
Proof. intros above. specialize (above line_space (fun _ => 1)). unfold times in above. cbn in above. lra. Qed.
