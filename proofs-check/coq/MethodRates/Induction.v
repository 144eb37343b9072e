(** The invariants of an accepted certificate hold at every t >= 1, and bound the error there. *)
From Halpern Require Export RateChecker.

Definition measures {V} {P : Inclusion V} (measure : Measure) (z error : V) : Prop :=
  match measure with
  | Tangent => subgradient r z (error - G z)%vec
  | GradientMapping l => error = gradient_mapping (1 / real l) z
  end.

Section Induction.
  Variables (claim : Claim.t) (evidence : Evidence.t).
  Context {V : Hilbert} {P : Inclusion V} {oracle : Oracle P}.
  Notation c := (Evidence.clock evidence false).
  Notation hints := (Evidence.single_terms evidence).
  Notation kept := (Evidence.layout evidence).
  Notation m := (Claim.method claim).
  Hypotheses (of_problem : forall assumption, In assumption (Claim.on_problem claim) -> problem_has P assumption)
             (of_oracle : forall assumption, In assumption (Claim.on_oracle claim) -> oracle_has oracle assumption).

  Lemma free_sound : claims_free claim = true -> unconstrained.
  Proof. now intros ([] & has%of_problem & ?)%existsb_exists. Qed.

  (** The first [used] samples determine a basis for the layout, at whose slots no invariant has a positive mean. *)
  Record holds (l : Layout) (t used : nat) (memory : Answers -> Memory) (invariants : list (list Series))
               (start : Answers -> nat -> V) : Prop := {
    start_known : forall k, determined used (fun a => start a k);
    start_laid_out : forall a, laid_out l (start a) (memory a);
    invariants_hold : Forall (fun W => mean_nonpositive used (fun a =>
      weighed (symbols c t) (map plain W) (gram (slots l) (fun k => start a (2 + k)%nat)))) invariants
  }.

  Section OneStage.
    Variables (l : Layout) (t used : nat) (memory : @Answers V -> @Memory V).
    Variables (invariants : list (list Series)) (start : @Answers V -> nat -> V).
    Variables (statements : list Syntax.Statement) (p : Plan).
    Variable is_first : bool.
    Notation timed := (Evidence.clock evidence is_first).
    Hypotheses (ticks : ticking timed) (valid : valid_at timed t).
    Hypothesis before : holds l t used memory invariants start.
    Notation x := (symbols timed t).
    Notation basis := (basis_of timed l statements (unknowns_of p) t used start).
    Notation finish := (finish_of statements t used).

    Lemma ground_sound after ground : ground_for claim evidence timed l statements p after = Some ground ->
      stage_fits timed hints l statements (unknowns_of p) = true /\
      staged timed (scene_for claim l p) t used (count_of statements t) finish basis /\
      forall test goal given, sound_test x test -> argues test ground invariants goal given = true ->
        mean_nonpositive finish (fun a => weighed x goal (map (quadratic_value x (basis a)) after)).
    Proof.
      unfold ground_for. destruct stage_fits eqn:fits; [|easy]. destruct map_all as [facts|] eqn:written; intros [= <-].
      destruct before as [known laid prior].
      assert (stage : staged timed (scene_for claim l p) t used (count_of statements t) finish basis)
        by (eapply stage_sound; eauto using free_sound).
      split; [easy|]. split; [easy|]. intros test goal given sound. apply argues_sound; [easy|..].
      - revert prior. apply Forall_impl. intros W bound. apply (nonpositive_later used); [|unfold finish_of; lia].
        apply (nonpositive_scale _ _ 1 _ bound); [lra|]. intros a. rewrite Rmult_1_l. right.
        apply (f_equal (weighed x _)), gram_values.
        intros k ?. rewrite form_basis by auto. apply basis_keeps. unfold carried. lia.
      - apply map_all_some in written. induction written as [|fact q ? ? found]; constructor; [|easy].
        destruct fact_form eqn:form; [|easy]. injection found as <-. eapply fact_sound; eassumption.
    Qed.

    Lemma step_sound ground next arguments test memory' :
      step_ground claim evidence timed l statements p = Some ground -> sound_test x test ->
        gives ground invariants next arguments test = true ->
      (forall a, memory' a = fst (fold_left (perform a) (at_step t statements) (memory a, used))) ->
      exists start', holds kept (S t) finish memory' next start'.
    Proof.
      intros (bindings & ran & found)%bind_some sound arguments_hold%pairwise_holds after.
      destruct keeps_layout eqn:keeps; [|easy]. apply ground_sound in found as (fits & stage & argued).
      destruct before as [known laid _]. exists (fun a => next_basis timed (passed_on p) t (basis a)). constructor.
      - intros k. eapply known_at_finish; eassumption.
      - intros a. eapply keeps_layout_sound; try eassumption; [apply stage | | apply stage|].
        + rewrite after.
          eapply (run_sound timed hints _ t used (count_of statements t)) with (call := O); try eassumption;
            [apply stage | easy | eapply bindings_describe; eassumption].
        + rewrite basis_keeps by (unfold carried; lia). apply laid.
      - induction arguments_hold as [|W given ? ? bound]; constructor; [|easy]. apply argued in bound; [|easy].
        apply (nonpositive_scale _ _ 1 _ bound); [lra|]. intros a. rewrite Rmult_1_l. right.
        change (symbols c (S t)) with (symbols timed (S t)).
        rewrite (gram_values _ _ _ _ _ (fun k => next_basis timed (passed_on p) t (basis a) (2 + k))) by easy.
        generalize (gram (slots kept) (fun k => next_basis timed (passed_on p) t (basis a) (2 + k))). clear - ticks.
        induction W as [|w W rest]; intros [|v values]; try easy. cbn [map weighed]. now rewrite rest, value_later.
    Qed.
  End OneStage.

  Lemma error_sound t used count a b memory error : ticking c -> valid_at c t ->
    is_true c (scene_for claim kept (Evidence.output evidence)) t used count a b ->
      describes c t b (bindings_of kept) memory ->
    error_form claim evidence = Some error ->
      measures (Claim.measure claim) (memory O) (form_value (symbols c t) error b).
  Proof.
    intros ticks valid truth described (z & <-%described & (g & is_g & found)%bind_some)%bind_some.
    apply (G_form_sound _ _ _ _ _ _ _ ticks valid truth) in is_g.
    destruct (Claim.measure claim) as [|l]; cbn [measures].
    - destruct is_free eqn:free.
      + injection found as <-. replace (_ - _)%vec with (0 *: z0)%vec by (rewrite is_g; same_vector).
        now apply free_subgradient, truth.
      + destruct (value_at c _ z) as [s|] eqn:known in found; [|easy]. injection found as <-.
        apply (value_at_sound c t b ticks valid) in known as (z' & at_z%truth & equal). cbn [fst snd] in at_z.
        rewrite form_add, is_g by auto. replace (_ - _)%vec with (form_value (symbols c t) s b) by same_vector.
        now rewrite <- equal.
    - apply bind_some in found as (p & is_p%(prox_form_sound _ _ _ _ _ _ _ _ ticks valid truth) & [= <-]).
      autorewrite with form in *. rewrite is_p, is_g. unfold gradient_mapping, Rdiv. now rewrite Rmult_1_l, Rinv_inv.
  Qed.

  Lemma one_of_bits check : with_enough_bits check = true -> exists bits, check bits = true.
  Proof. intros [|]%one_holds; eauto. Qed.

  Lemma at_time_sound timed t check : ticking timed -> valid_at timed t -> at_time timed t check = true ->
    exists test, sound_test (symbols timed t) test /\ check test = true.
  Proof.
    intros ? ? [bits accepted]%(one_of_bits (fun bits => _)). destruct tables_at eqn:found; [|easy]. eexists.
    split; [|exact accepted].
    intros ? ? M. now apply semidefinite_by_sound.
  Qed.

  Lemma in_tail_sound t check : ticking c -> valid_at c t -> in_tail evidence check = true ->
    (length (Evidence.head evidence) < t)%nat -> exists test, sound_test (symbols c t) test /\ check test = true.
  Proof.
    intros ticks ? [reached [bits accepted]%(one_of_bits (fun bits => _))]%both_hold ?. eexists.
    split; [|exact accepted]. intros clearing scales M.
    apply (for_large_sound _ _ _ _ t (real (Evidence.reach evidence))); try easy;
      [now apply (reaches_sound c ticks _ _ _ reached)|].
    intros k. apply inside_table, inside_rational.
  Qed.

  Lemma weight_large (t : nat) weight rate : ticking c -> (1 <= t)%nat -> 0 <= weight ->
    rate * 2 * degree c = Evidence.order evidence -> 0 <= weight ^ degree c - t ^ Evidence.order evidence ->
      (t ^^ rate) ^ 2 <= weight.
  Proof.
    intros ticks ?%one_le_step ? is_rate ?. apply (le_of_pow_le (degree c)); [apply ticks | easy|].
    rewrite <- (Rpower_pow 2), Rpower_mult, <- (Rpower_pow _ (_ ^^ _)), Rpower_mult by sign.
    change (INR 2) with (1 + 1).
    replace (rate * (1 + 1) * degree c) with (INR (Evidence.order evidence)) by lra. rewrite Rpower_pow; lra.
  Qed.

  Theorem error_bounded t : check_method claim evidence = true -> (1 <= t)%nat ->
    let bound := real (Claim.constant claim) / t ^^ real (Claim.rate claim) in
    exists error, 0 <= bound /\ (forall a, measures (Claim.measure claim) (memory_after m t a O) (error a)) /\
                  mean_nonpositive (drawn m t) (fun a => ‖error a‖ ^ 2 - bound ^ 2).
  Proof.
    unfold check_method. destruct (step_ground _ _ _ first_layout) as [first|] eqn:of_first; [|easy].
    destruct (step_ground _ _ _ kept) as [step|] eqn:of_step; [|easy].
    destruct output_ground as [output|] eqn:of_output; [|easy].
    intros [[ticks positive_bases]%check_clock_sound [K_sign%real_le rest]%both_hold]%both_hold.
    apply both_hold in rest as [rate [started [head tail]%both_hold]%both_hold].
    assert (valid : forall t, valid_at c t) by (split; [apply positive_bases | easy]).
    assert (ticks_first : ticking (Evidence.clock evidence true)) by (split; apply ticks).
    assert (valid_first : valid_at (Evidence.clock evidence true) 0) by (split; [apply (positive_bases O) | easy]).
    assert (moments : forall k, exists test, sound_test (symbols c (S k)) test /\
      check_moment claim evidence step output (moment_at evidence k) (moment_at evidence (S k)) test = true).
    { intros k. destruct (Nat.lt_ge_cases k (length (Evidence.head evidence))).
      - apply at_time_sound, (every_holds _ _ head k), in_seq; easy || lia.
      - unfold moment_at. rewrite !nth_overflow by lia. apply in_tail_sound; easy || lia. }
    assert (always : forall k, exists start,
      holds kept (S k) (drawn m (S k)) (memory_after m (S k)) (invariants_of (moment_at evidence k)) start).
    { induction k as [|k [start before]].
      - apply at_time_sound in started as (test & sound & started); try easy.
        unfold drawn, memory_after. cbn [trace]. unfold at_step. rewrite <- map_app.
        eapply (step_sound first_layout 0 0 (fun _ _ => null) [] (fun _ k => nth k [z_star; G z_star] z0) _ _ true);
          try eassumption; [|easy].
        constructor; [easy | | easy]. intros a. repeat split; try easy; [cbn; same_vector | now intros []].
      - destruct (moments k) as (test & sound & [_ stepped]%both_hold).
        rewrite drawn_after. eapply (step_sound _ _ _ _ _ _ _ _ false ticks (valid _) before); try eassumption.
        intros a. apply memory_after_step. }
    intros late. destruct t as [|k]; [lia|]. specialize (valid (S k)). destruct (always k) as [start before].
    destruct (moments k) as (test & sound & [[weight_sign [room argued]%both_hold]%both_hold _]%both_hold).
    apply bind_some in of_output
      as (error & is_error & (fits & stage & gives_goal)%(ground_sound _ _ _ _ _ _ _ _ false ticks valid before)).
    apply gives_goal in argued; [|easy]. set (basis := basis_of _ _ _ _ _ _ _) in *. change (real 0) with 0 in K_sign.
    exists (fun a => form_value (symbols c (S k)) error (basis a)). split; [sign|]. split.
    - intros a. eapply error_sound; try eassumption; [apply stage|].
      eapply bindings_describe; [eassumption | apply before].
    - apply (nonnegative_sound (symbols c (S k))) in weight_sign, room; auto.
      rewrite value_sub, !value_pow, value_time in room by auto.
      apply Qeq_bool_iff, Qeq_eqR in rate. rewrite <- !real_is_Q2R, !real_mult, !real_step in rate.
      apply (weight_large _ _ _ ticks late weight_sign rate) in room. unfold finish_of in argued.
      rewrite Nat.add_0_r in argued.
      pose proof (power_pos (S k) (real (Claim.rate claim))) as scale_pos. set (scale := _ ^^ _) in *.
      apply (nonpositive_scale _ _ (/ scale ^ 2) _ argued); [sign|]. intros a.
      rewrite (gram_values _ _ _ _ _ (fun _ => form_value (symbols c (S k)) error (basis a))) by easy.
      cbn [gram pairs_below seq flat_map map app weighed].
      rewrite value_opp, value_fixed, real_mult, <- norm_square by auto.
      slack ((l_value (symbols c (S k)) (plain (Evidence.weight evidence)) - scale ^ 2) *
        (‖form_value (symbols c (S k)) error (basis a)‖ / scale) ^ 2).
  Qed.
End Induction.
