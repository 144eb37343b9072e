(** Whether a matrix of functions of t is positive semidefinite at one t. *)
From Halpern Require Export Clock Semidefinite.

Section AtOneTime.
  Variables (c : Clock) (bits : Z).

  (** For each symbol, balls around its powers. *)
  Definition Tables := list (Z -> Ball).

  Definition table_of (a : Ball) : option (Z -> Ball) :=
    obtain inverse := root_of_quotient bits 1 a b_one in
    let up := power_table bits 24 a in
    let down := power_table bits 24 inverse in
    Some (fun k => match k with Zneg n => down (Pos.to_nat n) | _ => up (Z.to_nat k) end).

  Fixpoint times_monomial (tables : Tables) (m : Powers) (a : Ball) : option Ball :=
    match m, tables with
    | [], _ => Some a
    | Z0 :: m, _ :: tables => times_monomial tables m a
    | k :: m, table :: tables => times_monomial tables m (trim bits (b_mul a (table k)))
    | _, [] => None
    end.

  Fixpoint ball_of (tables : Tables) (p : Laurent) : option Ball :=
    match p with
    | [] => Some b_zero
    | (m, factor) :: p =>
        obtain first := times_monomial tables m (of_rational bits factor) in
        obtain rest := ball_of tables p in Some (b_add first rest)
    end.

  Definition tables_at (t : nat) : option Tables :=
    let line := (speed c * (inject_Z (Z.of_nat t) + shift c))%Q in
    obtain s := bind (root_of_quotient bits (degree c) (of_rational bits line) b_one) table_of in
    let of_root base := bind (bind (ball_of [s] (plain base)) (root_of_quotient bits (degree c) b_one)) table_of in
    obtain roots := map_all of_root (bases c) in Some (s :: roots).

  (** A row that is exactly 0 must have no margin. *)
  Definition entry_ball (tables : Tables) (p : Laurent) : option Ball :=
    obtain a := ball_of tables p in
    Some (if (Z.abs (middle a) <=? margin a)%Z and_also is_zero c p then b_zero else a).

  Definition semidefinite_by (tables : Tables) (M : Matrix) : bool :=
    match map_all (map_all (entry_ball tables)) M with
    | Some balls => is_semidefinite (bits + 12) balls
    | None => false
    end.

  Fixpoint tabulate (x : nat -> R) (tables : Tables) : Prop :=
    match tables with
    | [] => True
    | table :: tables => (forall k, inside (powerRZ (x O) k) (table k)) /\ tabulate (from x) tables
    end.

  Lemma table_sound x a table : table_of a = Some table -> 0 < x -> inside x a ->
    forall k, inside (powerRZ x k) (table k).
  Proof.
    unfold table_of. intros (inverse & found & [= <-])%bind_some ? within [|n|n]; try now apply (inside_table _ _ x).
    cbn [powerRZ]. rewrite <- pow_inv. apply inside_table, (inside_root _ _ _ x _ _ _ found); [lia | sign | easy|].
    replace ((/ x) ^ 1 * x) with 1 by (field; lra). apply inside_one.
  Qed.

  Lemma times_monomial_sound m : forall x tables y a b,
    tabulate x tables -> inside y a -> times_monomial tables m a = Some b -> inside (y * monomial x m) b.
  Proof.
    induction m as [|k m rest]; intros x tables y a b known within.
    - destruct tables; intros [= <-]; now rewrite Rmult_1_r.
    - destruct tables as [|table tables]; [now destruct k|]. destruct known as [first others].
      cbn [monomial]. rewrite <- Rmult_assoc.
      destruct k; apply (rest _ _ _ _ _ others); auto using inside_trim, inside_mul. cbn. now rewrite Rmult_1_r.
  Qed.

  Lemma ball_of_sound x tables : tabulate x tables -> forall p a, ball_of tables p = Some a -> inside (l_value x p) a.
  Proof.
    intros known. induction p as [|[m factor] p rest]; cbn [ball_of]; intros a found; passed; [apply inside_zero|].
    apply inside_add; [|auto]. eapply times_monomial_sound; eauto. apply inside_rational.
  Qed.

  Variable t : nat.
  Hypotheses (ticks : ticking c) (valid : valid_at c t).

  Lemma tables_sound tables : tables_at t = Some tables -> tabulate (symbols c t) tables.
  Proof.
    intros (s & (a & a_found & s_found)%bind_some & (roots & found%map_all_some & [= <-])%bind_some)%bind_some.
    assert (of_s : forall k, inside (powerRZ (s_at c t) k) (s k)).
    { apply (table_sound _ _ _ s_found); [apply power_pos|].
      eapply (inside_root _ _ _ _ _ _ _ a_found); [apply ticks | apply power_pos | apply inside_rational|].
      rewrite s_raised, real_mult, real_plus, real_step, Rinv_l by (easy || destruct ticks; sign). apply inside_one. }
    split; [exact of_s|]. unfold from. cbn [symbols]. generalize (bases_positive _ _ valid).
    induction found as [|base table all tables first _ rest]; intros above; [easy|].
    split; [|apply rest; intros; apply above; now right].
    apply bind_some in first as (root & (whole & whole_found & root_found)%bind_some & table_found).
    apply (table_sound _ _ _ table_found); [apply power_pos|].
    apply (inside_root _ _ _ 1 _ _ _ root_found); [apply ticks | apply power_pos | apply inside_one|].
    cbn [nth]. rewrite root_raised, Rmult_1_r by (easy || apply above; now left).
    now apply (ball_of_sound _ [s]).
  Qed.

  Theorem semidefinite_by_sound tables M :
    tables_at t = Some tables -> semidefinite_by tables M = true -> semidefinite (times (l_value (symbols c t))) M.
  Proof.
    unfold semidefinite_by. intros known%tables_sound. destruct map_all as [balls|] eqn:found; [|easy].
    intros accepted%is_semidefinite_sound V b. rewrite <- Rmult_1_l. apply (Rle_trans _ _ _ (accepted V b)).
    apply (total_map_all _ _ _ _ _ _ found). intros e a p (a' & within & [= <-])%bind_some. rewrite Rmult_1_l.
    destruct (if Z.leb _ _ then _ else _) eqn:zero; [|now apply (ball_of_sound _ _ known)].
    apply both_hold in zero as [_ zero]. unfold times. rewrite (is_zero_sound c) by easy. apply inside_zero.
  Qed.
End AtOneTime.
