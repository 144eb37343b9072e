(** Sums over the inner products of a basis. A matrix keeps each row from its diagonal on. *)
From Halpern Require Export Lists InnerProduct.

Section Totals.
  Context {V : Space}.

  Fixpoint combination {A} (f : A -> R) (xs : list A) (b : nat -> V) : V :=
    match xs with [] => 0 *: b O | a :: xs => f a *: b O + combination f xs (from b) end.

  (** [f a p] is what the entry [a] makes of its inner product [p]. *)
  Fixpoint row_total {A} (f : A -> R -> R) (row : list A) (u : V) (b : nat -> V) : R :=
    match row with [] => 0 | a :: row => f a ⟨u, b O⟩ + row_total f row u (from b) end.

  Fixpoint total {A} (f : A -> R -> R) (M : list (list A)) (b : nat -> V) : R :=
    match M with [] => 0 | row :: M => row_total f row (b O) b + total f M (from b) end.

  Definition times {A} (f : A -> R) (a : A) (p : R) : R := f a * p.

  Lemma row_times {A} (f : A -> R) row u : forall b, row_total (times f) row u b = ⟨u, combination f row b⟩.
  Proof. induction row as [|a row rest]; intros b; cbn; rewrite ?rest; unfold times; expand; ring. Qed.

  Lemma row_padded {A} (f : A -> R -> R) add : (forall a a' p, f (add a a') p = f a p + f a' p) ->
    forall u row row' b, row_total f (padded add row row') u b = row_total f row u b + row_total f row' u b.
  Proof. intros sum u. induction row as [|a row rest]; intros [|a' row'] b; cbn; rewrite ?sum, ?rest; ring. Qed.

  Lemma total_padded {A} (f : A -> R -> R) add : (forall a a' p, f (add a a') p = f a p + f a' p) ->
    forall M M' b, total f (padded (padded add) M M') b = total f M b + total f M' b.
  Proof.
    intros sum. induction M as [|row M rest]; intros [|row' M'] b; cbn; rewrite ?row_padded, ?rest by easy; ring.
  Qed.

  Lemma row_map {A B} (g : B -> R -> R) (f : A -> R -> R) h k : (forall a p, g (h a) p = k * f a p) ->
    forall u row b, row_total g (map h row) u b = k * row_total f row u b.
  Proof. intros each u. induction row as [|a row rest]; intros b; cbn; rewrite ?each, ?rest; ring. Qed.

  Lemma total_map {A B} (g : B -> R -> R) (f : A -> R -> R) h k : (forall a p, g (h a) p = k * f a p) ->
    forall M b, total g (map (map h) M) b = k * total f M b.
  Proof. intros each. induction M as [|row M rest]; intros b; cbn; rewrite ?(row_map _ _ _ _ each), ?rest; ring. Qed.

  Lemma total_linear {A} (f g h : A -> R -> R) k : (forall a p, f a p = g a p + k * h a p) ->
    forall M b, total f M b = total g M b + k * total h M b.
  Proof.
    intros each. induction M as [|row M rest]; intros b; cbn; [ring|]. rewrite rest.
    enough (rows : forall u b, row_total f row u b = row_total g row u b + k * row_total h row u b)
      by (rewrite rows; ring).
    induction row as [|a row later]; intros; cbn; rewrite ?each, ?later; ring.
  Qed.

  Lemma total_map_all {A B} (g : B -> R -> R) (f : A -> R -> R) h k M M' :
    map_all (map_all h) M = Some M' -> (forall a a' p, h a = Some a' -> g a' p <= k * f a p) ->
    forall b, total g M' b <= k * total f M b.
  Proof.
    intros found%map_all_some each. induction found as [|row row' M M' rows%map_all_some _ rest]; intros b; cbn; [lra|].
    enough (forall u b, row_total g row' u b <= k * row_total f row u b) as first
      by (generalize (first (b O) b) (rest (from b)); lra).
    induction rows as [|a a' row row' entry _ later]; intros u b'; cbn; [lra|].
    generalize (each _ _ ⟨u, b' O⟩ entry) (later u (from b')). lra.
  Qed.
End Totals.

Definition semidefinite {A} (f : A -> R -> R) (M : list (list A)) : Prop :=
  forall (V : Space) (b : nat -> V), 0 <= total f M b.

(** Entry (i, j) becomes [h (scales i + scales j)] of it. *)
Fixpoint row_rescaled {A B} (h : Z -> A -> B) (first : Z) (scales : list Z) (row : list A) : list B :=
  match row with [] => [] | a :: row => h (first + hd 0 scales)%Z a :: row_rescaled h first (tl scales) row end.

Fixpoint rescaled {A B} (h : Z -> A -> B) (scales : list Z) (M : list (list A)) : list (list B) :=
  match M with [] => [] | row :: M => row_rescaled h (hd 0%Z scales) scales row :: rescaled h (tl scales) M end.

Fixpoint stretched {V : Space} (w : R) (scales : list Z) (b : nat -> V) (k : nat) : V :=
  match k with O => powerRZ w (hd 0%Z scales) *: b O | S k => stretched w (tl scales) (from b) k end.

Lemma semidefinite_rescaled {A B} (g : B -> R -> R) (f : A -> R -> R) h w k scales M : 0 < w -> 0 < k ->
  (forall e a p, g (h e a) (powerRZ w e * p) <= k * f a p) -> semidefinite g (rescaled h scales M) -> semidefinite f M.
Proof.
  intros w_pos k_pos each after V b. specialize (after V (stretched w scales b)).
  enough (total g (rescaled h scales M) (stretched w scales b) <= k * total f M b) by nra. clear after.
  assert (rows : forall e (u : V) row scales b,
    row_total g (row_rescaled h e scales row) (powerRZ w e *: u)%vec (stretched w scales b) <= k * row_total f row u b).
  { intros e u. induction row as [|a row rest]; intros scales' b'; cbn [row_total row_rescaled]; [lra|].
    rewrite Rmult_plus_distr_l. apply Rplus_le_compat; [|apply (rest (tl scales') (from b'))].
    eapply Rle_trans; [right | apply each]. f_equal. cbn. rewrite powerRZ_add by lra. expand. ring. }
  revert scales b. induction M as [|row M rest]; intros scales b; cbn [total rescaled]; [lra|].
  rewrite Rmult_plus_distr_l. apply Rplus_le_compat; [apply rows | apply (rest (tl scales) (from b))].
Qed.
