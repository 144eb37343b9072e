(** An argument shows that the mean of a goal is at most 0, because the invariants less the facts and the goal, with
    their multipliers, are a sum of squares. An invariant or a goal is a list of weights for 1 and the inner products of
    some vectors. *)
From Halpern Require Export StageFacts.

Record Argument := argument { of_invariants : list Series; of_facts : list Series; scaled_by : Scaling }.

Definition pairs_below (n : nat) : list (nat * nat) := flat_map (fun i => map (pair i) (seq 0 (S i))) (seq 0 n).

Definition gram {V : Space} (n : nat) (v : nat -> V) : list R :=
  1 :: map (fun p => ⟨v (fst p), v (snd p)⟩) (pairs_below n).

Definition gram_forms (n : nat) (f : nat -> Form) : list Quadratic :=
  quadratic (fixed 1) [] :: map (fun p => quadratic [] [(fixed 1, f (fst p), f (snd p))]) (pairs_below n).

(** What the arguments about one stage have in common. *)
Record Ground := { gram_before : list Expanded; gram_after : list Expanded; ground_facts : list (bool * Expanded) }.

Definition ground_of (shears : list Shear) (before after : list Quadratic) (facts : list (bool * Quadratic)) : Ground :=
  {| gram_before := map (expanded shears) before;
     gram_after := map (expanded shears) after;
     ground_facts := map (fun fact => (fst fact, expanded shears (snd fact))) facts |}.

Fixpoint mixture (multipliers : list Series) (invariants : list (list Series)) : list Laurent :=
  match multipliers, invariants with
  | [] :: multipliers, _ :: invariants => mixture multipliers invariants
  | m :: multipliers, W :: invariants => f_add (f_scale (plain m) (map plain W)) (mixture multipliers invariants)
  | _, _ => []
  end.

Definition argues (test : Test) (ground : Ground) (invariants : list (list Series)) (goal : list Laurent)
                  (given : Argument) : bool :=
  every (fun m => is_nonnegative test (plain m)) (of_invariants given) and_also
  pairwise (fun m (fact : bool * Expanded) => fst fact or_else is_nonnegative test (plain m)) (of_facts given)
    (ground_facts ground) and_also
  is_sum_of_squares test (scaled_by given)
    (combine (mixture (of_invariants given) invariants) (gram_before ground)
     ++ combine (map l_opp goal) (gram_after ground)
     ++ combine (map l_opp (map plain (of_facts given))) (map snd (ground_facts ground))).

Fixpoint weighed (x : nat -> R) (weights : list Laurent) (values : list R) : R :=
  match weights, values with w :: weights, v :: values => l_value x w * v + weighed x weights values | _, _ => 0 end.

Section Argument.
  Context {V : Hilbert} {P : Inclusion V} {oracle : Oracle P} (c : Clock) (t : nat).
  Notation x := (symbols c t).
  Let above := symbols_positive c t.

  Lemma gram_values n f (b v : nat -> V) :
    (forall k, (k < n)%nat -> form_value x (f k) b = v k) -> map (quadratic_value x b) (gram_forms n f) = gram n v.
  Proof.
    intros equal. unfold gram_forms, gram. cbn [map].
    f_equal; [unfold quadratic_value; cbn [constant_part]; rewrite value_fixed by easy; cbn; ring|]. rewrite map_map.
    apply map_ext_in.
    intros p (i & ?%in_seq & (j & <- & ?%in_seq)%in_map_iff)%in_flat_map. unfold quadratic_value.
    cbn [constant_part products products_value fold_right fst snd]. rewrite !equal, value_fixed by (easy || lia). cbn.
    ring.
  Qed.

  Lemma weighed_add f : forall g values, weighed x (f_add f g) values = weighed x f values + weighed x g values.
  Proof.
    unfold f_add.
    induction f as [|w f rest]; intros [|w' g] [|v values]; cbn [padded weighed]; rewrite ?rest, ?value_add
      by easy; ring.
  Qed.

  Lemma weighed_map h k : (forall w, l_value x (h w) = k * l_value x w) ->
    forall f values, weighed x (map h f) values = k * weighed x f values.
  Proof.
    intros each. induction f as [|w f rest]; intros [|v values]; cbn [map weighed]; rewrite ?rest, ?each; ring.
  Qed.

  Lemma terms_weighed (b : nat -> V) rest weights : forall qs,
    terms_value x b (combine weights qs ++ rest)
      = weighed x weights (map (expanded_value x b) qs) + terms_value x b rest.
  Proof.
    unfold terms_value.
    induction weights as [|w weights later]; intros [|q qs]; cbn [combine app map weighed fold_right fst snd];
      rewrite ?later; ring.
  Qed.

  Variables (test : Test) (n : nat) (basis : @Answers V -> nat -> V).
  Hypothesis sound : sound_test x test.

  Lemma mixture_sound (values : Answers -> list R) multipliers : forall invariants,
    every (fun m => is_nonnegative test (plain m)) multipliers = true ->
    Forall (fun W => mean_nonpositive n (fun a => weighed x (map plain W) (values a))) invariants ->
    mean_nonpositive n (fun a => weighed x (mixture multipliers invariants) (values a)).
  Proof.
    assert (nothing : mean_nonpositive n (fun _ => 0)) by (apply nonpositive_always; intros; lra).
    induction multipliers as [|m multipliers rest]; [easy|].
    intros invariants [m_sign signs]%both_hold [|W others first later].
    { now destruct m. }
    specialize (rest _ signs later). destruct m as [|term m]; [easy|].
    apply (nonpositive_sum _ _ _ _ _ rest first (nonnegative_sound x above _ _ sound m_sign)). intros a. cbn [mixture].
    unfold f_scale. rewrite weighed_add, (weighed_map _ _ (value_mul x above _)). lra.
  Qed.

  Theorem argues_sound shears before after facts invariants goal given :
    Forall (fun W => mean_nonpositive n
      (fun a => weighed x (map plain W) (map (quadratic_value x (basis a)) before))) invariants ->
    Forall (fun fact => usable c t n basis (fst fact) (snd fact)) facts ->
    argues test (ground_of shears before after facts) invariants goal given = true ->
    mean_nonpositive n (fun a => weighed x goal (map (quadratic_value x (basis a)) after)).
  Proof.
    intros prior all_usable [signs [fact_signs squares]%both_hold]%both_hold.
    apply (mixture_sound _ _ _ signs) in prior.
    cbn [ground_of gram_before gram_after ground_facts] in *.
    assert (added : mean_nonpositive n (fun a => - weighed x (map plain (of_facts given))
                                                     (map (fun fact => quadratic_value x (basis a) (snd fact)) facts))).
    { clear squares prior. revert fact_signs. generalize (of_facts given).
      induction all_usable as [|fact facts first _ rest]; intros [|m multipliers]; try easy.
      - intros _. apply nonpositive_always. cbn. intros. lra.
      - intros [m_sign later%rest]%both_hold.
        eapply (nonpositive_sum _ _ _ 1 _ later (first (l_value x (plain m)) _)); [lra|].
        intros a. cbn [map weighed]. lra.
        Unshelve. apply one_holds in m_sign as [|]; eauto using nonnegative_sound. }
    apply (nonpositive_sum _ _ _ 1 _ prior added); [lra|]. intros a.
    destruct (expanded_basis x above shears (basis a)) as [b same].
    apply (sum_of_squares_sound x above _ _ _ b sound) in squares.
    rewrite <- (app_nil_r (combine (map l_opp (map plain _)) _)), !terms_weighed in squares.
    rewrite !(weighed_map l_opp (-1)) in squares by (intros; rewrite value_opp by easy; lra).
    rewrite !map_map, !(map_ext _ _ same) in squares. cbn [snd terms_value fold_right] in squares.
    rewrite (map_ext _ _ (fun fact => same (snd fact))) in squares. lra.
  Qed.
End Argument.
