(** Functions of t as polynomials. Symbol 0 is s = (speed (t + shift))^(-1/degree), which falls to 0 as t grows.
    Symbol j + 1 is the degree-th root of the j-th base, which is a polynomial in s. *)
From Halpern Require Export Laurent Dyadic Power.

(** A function of s alone: pairs of an exponent and a coefficient. *)
Definition Series := list (Z * Q).
Definition plain (p : Series) : Laurent := map (fun a => ([fst a], snd a)) p.
(** The first base is such that the next step's s is s over its root. *)
Definition later (p : Series) : Laurent := map (fun a => ([fst a; (- fst a)%Z], snd a)) p.

(** One that is [at_start] speaks of t = 0 alone, where s^degree is a number, and so knows more zeros. *)
Record Clock := clock { shift : Q; speed : Q; degree : nat; other_bases : list Series; at_start : bool }.

Definition root_power (j : nat) (k : Z) : Powers := repeat 0%Z (S j) ++ [k].

Section Clock.
  Variable c : Clock.
  Let q := Z.of_nat (degree c).

  Definition bases : list Series := [(0%Z, 1%Q); (q, speed c)] :: other_bases c.
  Definition time : Laurent := l_sub [([(- q)%Z], (/ speed c)%Q)] (fixed (shift c)).

  (** Replaces the degree-th power of root [j] by its base, up to [fuel] times in each term. *)
  Fixpoint lower_root (fuel j : nat) (base p : Laurent) : Laurent :=
    match fuel, partition (fun a => (q <=? nth (S j) (fst a) 0)%Z) p with
    | S fuel, ((_ :: _) as high, low) => lower_root fuel j base (l_add low (l_mul base high))
    | _, _ => p
    end.

  Fixpoint lower_roots (j : nat) (all : list Series) (p : Laurent) : Laurent :=
    match all with
    | [] => p
    | base :: all => lower_roots (S j) all (lower_root 200 j (l_scale (root_power j (- q), 1%Q) (plain base)) p)
    end.

  Definition reduced : Laurent -> Laurent := lower_roots 0 bases.

  Definition pinned : Laurent -> Laurent :=
    let add a := let turns := (hd 0 (fst a) / q)%Z in
                 l_add (l_scale ([(- (q * turns))%Z], (/ (speed c * shift c)) ^ turns)%Q [a]) in
    fold_right add [].

  Definition is_zero (p : Laurent) : bool :=
    match p with
    | [] => true
    | [_] => false
    | _ => let clearing := fold_left (fun m a => padded Z.max m (map (fun k => Z.max 0 (- k)) (fst a))) p [] in
           let cleared := reduced (l_scale (clearing, 1%Q) p) in
           is_empty (if at_start c then pinned cleared else cleared)
    end.

  Definition same (p p' : Laurent) : bool := is_zero (l_sub p p').

  Definition s_at (t : nat) : R := (/ (real (speed c) * (t + real (shift c)))) ^^ (/ degree c).
  Definition series_value (s : R) (p : Series) : R := l_value (fun _ => s) (plain p).
  Definition symbols (t k : nat) : R :=
    match k with O => s_at t | S j => series_value (s_at t) (nth j bases []) ^^ (/ degree c) end.

  Lemma symbols_positive t : all_positive (symbols t).
  Proof. intros []; apply power_pos. Qed.

  Lemma value_plain x p : l_value x (plain p) = series_value (x O) p.
  Proof. unfold series_value. induction p as [|a p rest]; cbn; [easy|]. fold (plain p). now rewrite rest. Qed.

  Record ticking : Prop := {
    shift_pos : 0 < real (shift c);
    speed_pos : 0 < real (speed c);
    degree_pos : (0 < degree c)%nat
  }.

  Record valid_at (t : nat) : Prop := {
    bases_positive : forall base, In base bases -> 0 < series_value (s_at t) base;
    start_is_now : at_start c = true -> t = O
  }.

  Hypothesis ticks : ticking.

  Lemma root_raised y : 0 < y -> (y ^^ (/ degree c)) ^ degree c = y.
  Proof.
    intros. rewrite <- Rpower_pow, Rpower_mult, Rinv_l by (sign || apply not_0_INR; destruct ticks; lia).
    now apply Rpower_1.
  Qed.

  Lemma s_raised (t : nat) : s_at t ^ degree c = / (real (speed c) * (t + real (shift c))).
  Proof. apply root_raised. destruct ticks. sign. Qed.

  Lemma value_time t : l_value (symbols t) time = t.
  Proof.
    pose proof (symbols_positive t). unfold time. autorewrite with laurent. unfold term_value. cbn.
    unfold q. rewrite powerRZ_neg', <- pow_powerRZ, s_raised, Rinv_inv, real_inv. destruct ticks. field. sign.
  Qed.

  Lemma s_later t : s_at (S t) = symbols t 0 / symbols t 1.
  Proof.
    cbn [symbols nth bases]. replace (series_value _ _) with (1 + real (speed c) * s_at t ^ degree c).
    - rewrite s_raised. unfold s_at. destruct ticks. pose proof (pos_INR t).
      rewrite <- power_quotient, S_INR by sign. f_equal. field. repeat split; nra.
    - unfold series_value. cbn. unfold term_value. cbn. unfold q. rewrite <- pow_powerRZ. ring.
  Qed.

  Lemma value_later t p : l_value (symbols t) (later p) = l_value (symbols (S t)) (plain p).
  Proof.
    induction p as [|a p rest]; [easy|]. cbn [later plain map l_value]. f_equal; [|exact rest].
    unfold term_value. cbn [fst snd monomial]. change (symbols (S t) 0) with (s_at (S t)). rewrite s_later.
    unfold Rdiv, from. rewrite powerRZ_mult, powerRZ_neg', powerRZ_inv'. ring.
  Qed.

  (** Whether s is at most [reach] from step [t] on. *)
  Definition reaches (reach : Q) (t : nat) : bool :=
    is_positive reach and_also
    Qle_bool 1 (Nat.iter (degree c) (Qmult reach) 1%Q * (speed c * (inject_Z (Z.of_nat t) + shift c))).

  Lemma real_step t : real (inject_Z (Z.of_nat t)) = t.
  Proof. symmetry. apply INR_IZR_INZ. Qed.

  Lemma reaches_sound reach first t : reaches reach first = true -> (first <= t)%nat -> s_at t <= real reach.
  Proof.
    intros [above%real_positive large%real_le]%both_hold order%le_INR.
    apply (le_of_pow_le (degree c)); [apply ticks | lra|]. rewrite s_raised.
    rewrite !real_mult, real_plus, real_step in large. change (real 1) with 1 in large.
    replace (real (Nat.iter _ _ _)) with (real reach ^ degree c) in large
      by (clear; induction (degree c) as [|n fewer]; [easy|]; cbn [Nat.iter nat_rect pow];
        now rewrite real_mult, fewer).
    destruct ticks. rewrite <- (Rmult_1_l (/ _)). apply div_le; [sign|]. apply (Rle_trans _ _ _ large). termwise.
  Qed.

  Variable t : nat.
  Hypothesis valid : valid_at t.

  Lemma monomial_root j k : forall x, monomial x (root_power j k) = powerRZ (x (S j)) k.
  Proof.
    unfold root_power. induction (S j) as [|i fewer]; intros x; cbn; [ring|]. rewrite fewer. unfold from. ring.
  Qed.

  Lemma root_of_base j base : nth_error bases j = Some base ->
    symbols t (S j) ^ degree c = l_value (symbols t) (plain base).
  Proof.
    intros found. rewrite value_plain. cbn [symbols]. rewrite (nth_error_nth _ _ _ found).
    eapply root_raised, valid, nth_error_In, found.
  Qed.

  Lemma value_lower_root fuel j base : l_value (symbols t) base = 1 ->
    forall p, l_value (symbols t) (lower_root fuel j base p) = l_value (symbols t) p.
  Proof.
    intros one. pose proof (symbols_positive t). induction fuel as [|fuel less]; intros p; [easy|]. cbn [lower_root].
    pose proof (value_partition (symbols t) (fun a => (q <=? nth (S j) (fst a) 0)%Z) p) as parts.
    destruct partition as [[|a high] low]; [easy|]. rewrite less, value_add, value_mul, one, parts by easy.
    cbn [fst snd]. ring.
  Qed.

  Lemma value_reduced p : l_value (symbols t) (reduced p) = l_value (symbols t) p.
  Proof.
    pose proof (symbols_positive t) as above. unfold reduced. generalize root_of_base.
    change (forall j base, nth_error bases j = Some base -> _)
      with (forall j base, nth_error bases j = Some base ->
                           symbols t (S (0 + j)) ^ degree c = l_value (symbols t) (plain base)).
    generalize 0%nat. revert p. induction bases as [|base all rest]; intros p first roots; [easy|].
    cbn [lower_roots]. rewrite rest.
    - apply value_lower_root. rewrite value_scale, <- (roots 0%nat), Nat.add_0_r by easy. unfold term_value, q.
      cbn [fst snd]. rewrite monomial_root, powerRZ_neg', <- pow_powerRZ. change (real 1) with 1.
      field. apply pow_nonzero, Rgt_not_eq, above.
    - intros j. rewrite Nat.add_succ_comm. apply (roots (S j)).
  Qed.

  Lemma value_pinned p : l_value (symbols 0) (pinned p) = l_value (symbols 0) p.
  Proof.
    pose proof (symbols_positive 0) as above. induction p as [|a p rest]; [easy|]. unfold pinned in *. cbn [fold_right].
    rewrite value_add, value_scale, rest by easy. generalize (hd 0 (fst a) / q)%Z. intros turns.
    replace (term_value _ _) with 1; [cbn [l_value]; ring|]. unfold term_value. cbn [fst snd monomial symbols].
    assert (unit : real (/ (speed c * shift c)) = s_at 0 ^ degree c)
      by (now rewrite s_raised, real_inv, real_mult, Rplus_0_l).
    pose proof (above O) as s_pos. cbn [symbols] in s_pos.
    rewrite real_is_Q2R, RMicromega.Q2RpowerRZ, <- real_is_Q2R, unit.
    - rewrite <- Rpower_pow, !powerRZ_Rpower, Rpower_mult, Rmult_1_r, <- Rpower_plus by sign.
      unfold q. now rewrite opp_IZR, mult_IZR, <- INR_IZR_INZ, Rplus_opp_r, Rpower_O.
    - left. intros zero%Qeq_eqR. rewrite <- !real_is_Q2R, unit in zero. revert zero. now apply pow_nonzero, Rgt_not_eq.
  Qed.

  Lemma is_zero_sound p : is_zero p = true -> l_value (symbols t) p = 0.
  Proof.
    destruct p as [|a [|b p]]; try easy. unfold is_zero. generalize (a :: b :: p). intros p'.
    generalize (fold_left (fun m a => padded Z.max m (map (fun k => Z.max 0 (- k)) (fst a))) p' []). intros m empty.
    pose proof (symbols_positive t) as above. pose proof (term_pos _ above (m, 1%Q) eq_refl).
    enough (value : l_value (symbols t) (reduced (l_scale (m, 1%Q) p')) = 0)
      by (rewrite value_reduced, value_scale in value by easy; nra).
    destruct (at_start c) eqn:now; [|now destruct reduced].
    rewrite (start_is_now _ valid now), <- value_pinned. now destruct pinned.
  Qed.

  Lemma same_sound p p' : same p p' = true -> l_value (symbols t) p = l_value (symbols t) p'.
  Proof. intros zero%is_zero_sound. rewrite value_sub in zero by apply symbols_positive. lra. Qed.
End Clock.
#[export] Hint Resolve symbols_positive : core.
