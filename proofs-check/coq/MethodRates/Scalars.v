(** A method's scalars as polynomials in the clock's symbols. A divisor, a root and its base, and a prox step must each
    equal a single term, which is looked up among the hints. *)
From Halpern Require Export Running Clock.

Section Scalars.
  Variables (c : Clock) (hints : list Term).

  Definition as_term (p : Laurent) : option Term :=
    match p with [a] => Some a | _ => find (fun a => same c [a] p) hints end.

  Definition as_positive (p : Laurent) : option Term :=
    obtain a := as_term p in if is_positive (snd a) then Some a else None.

  Definition inverted (p : Laurent) : option Laurent :=
    obtain a := as_term p in if is_positive (snd a * snd a) then Some [inverse a] else None.

  Definition as_number (p : Laurent) : option Q :=
    match p with [] => Some 0%Q | [([], k)] => Some (Qred k) | _ => None end.

  Definition whole_power (p : Laurent) (n : Z) : option Laurent :=
    match n with
    | Zneg n => obtain p := inverted p in Some (l_pow p (Pos.to_nat n))
    | _ => Some (l_pow p (Z.to_nat n))
    end.

  Definition rational_power (p : Laurent) (k : Q) : option Laurent :=
    if (Qden k =? 1)%positive then whole_power p (Qnum k) else
    obtain base := as_positive p in
    obtain whole := whole_power [base] (Qnum k) in
    obtain root := find (fun a => is_positive (snd a) and_also same c (l_pow [a] (Pos.to_nat (Qden k))) whole) hints in
    Some [root].

  Fixpoint scalar_form (e : Syntax.Scalar) : option Laurent :=
    let both x y f := obtain p := scalar_form x in obtain q := scalar_form y in f p q in
    match e with
    | Syntax.Integer n => Some (fixed (n # 1))
    | Syntax.t => Some (time c)
    | Syntax.Add x y => both x y (fun p q => Some (l_add p q))
    | Syntax.Subtract x y => both x y (fun p q => Some (l_sub p q))
    | Syntax.Multiply x y => both x y (fun p q => Some (l_mul p q))
    | Syntax.Divide x y => both x y (fun p q => obtain q := inverted q in Some (l_mul p q))
    | Syntax.Raise x y => both x y (fun p q => bind (as_number q) (rational_power p))
    end.

  Variable t : nat.
  Hypotheses (ticks : ticking c) (valid : valid_at c t).
  Notation value := (l_value (symbols c t)).
  Let above := symbols_positive c t.

  Lemma as_term_sound p a : as_term p = Some a -> value [a] = value p.
  Proof.
    destruct p as [|? [|]]; unfold as_term; try (intros [_ ?]%find_some; now apply same_sound). now intros [= <-].
  Qed.

  Lemma as_positive_sound p a : as_positive p = Some a -> value [a] = value p /\ 0 < value p.
  Proof.
    intros (a' & <-%as_term_sound & found)%bind_some. passed. split; [easy|]. rewrite value_term. now apply term_pos.
  Qed.

  Lemma inverted_sound p q : inverted p = Some q -> value q = / value p.
  Proof. intros (a & <-%as_term_sound & found)%bind_some. passed. now rewrite !value_term, value_inverse. Qed.

  Lemma whole_power_sound p n q : whole_power p n = Some q -> value q = powerRZ (value p) n.
  Proof.
    destruct n; unfold whole_power.
    1, 2: intros found%(f_equal (option_map value)); cbn [option_map] in found; rewrite value_pow in found by easy;
      now injection found.
    intros (p' & inverse%inverted_sound & [= <-])%bind_some. now rewrite value_pow, inverse, pow_inv.
  Qed.

  Lemma rational_power_sound p k q : rational_power p k = Some q -> value q = raised (value p) (real k).
  Proof.
    unfold rational_power. destruct k as [n d]. cbn [Qnum Qden]. destruct (Pos.eqb_spec d 1) as [->|_].
    { intros ->%whole_power_sound. symmetry. apply raised_whole. }
    intros (base & [is_base ?]%as_positive_sound
      & (whole & power%whole_power_sound & (root & [_ found]%find_some & [= <-])%bind_some)%bind_some)%bind_some.
    apply both_hold in found as [root_pos%(term_pos _ above) equal%(same_sound c ticks t valid)].
    rewrite <- value_term in root_pos.
    rewrite value_pow, power, is_base, powerRZ_Rpower, <- Rpower_pow in equal by easy.
    unfold raised. destruct Rlt_dec; [|easy]. rewrite real_is_Q2R. unfold Q2R. cbn [Qnum Qden].
    rewrite <- Rpower_mult, <- equal, Rpower_mult, INR_IZR_INZ, positive_nat_Z, Rinv_r, Rpower_1;
      easy || now apply not_0_IZR.
  Qed.

  Lemma as_number_sound p k : as_number p = Some k -> real k = value p.
  Proof. destruct p as [|[[|] k'] [|]]; intros [= <-]; [easy|]. now rewrite real_reduced, value_term, value_number. Qed.

  Theorem scalar_form_sound e : forall p, scalar_form e = Some p -> value p = scalar_at t e.
  Proof.
    induction e as [n| |x of_x y of_y|x of_x y of_y|x of_x y of_y|x of_x y of_y|x of_x y of_y];
      cbn [scalar_form scalar_at]; intros result.
    1: intros [= <-]; now rewrite value_fixed.
    1: intros [= <-]; now apply value_time.
    all: intros (p & <-%of_x & (q & <-%of_y & found)%bind_some)%bind_some.
    1-3: injection found as <-; now autorewrite with laurent.
    - apply bind_some in found as (q' & inverse%inverted_sound & [= <-]). now rewrite value_mul, inverse.
    - apply bind_some in found as (k & <-%as_number_sound & found). now apply rational_power_sound.
  Qed.
End Scalars.
