(** A stage starts from a layout, which says how the state is made of z*, G z* and some more vectors, the slots. *)
From Halpern Require Export Symbolic.

Record Layout := layout {
  slots : nat;
  anchor_in : list Q;
  variables_in : list (list Q);
  G_in : list (list Q * list Q);
  r_in : list (list Q * list Q)
}.

Definition first_layout : Layout := layout 1 [0; 0; 1]%Q [] [] [].

Definition laid_out {V} {P : Inclusion V} (l : Layout) (b : nat -> V) (memory : Memory) : Prop :=
  let value f := combination real f b in
  b 0%nat = z_star /\ b 1%nat = G z_star /\ value (anchor_in l) = z0 /\
  (forall k f, nth_error (variables_in l) k = Some f -> value f = memory k) /\
  (forall e, In e (G_in l) -> G (value (fst e)) = value (snd e)) /\
  (forall e, In e (r_in l) -> subgradient r (value (fst e)) (value (snd e))).

(** All that the facts need to know of a stage, whose calls end at the sample [finish]. *)
Record staged {V} {P : Inclusion V} (c : Clock) (scene : Scene) (t used : nat) (count : nat -> nat) (finish : nat)
              (basis : Answers -> nat -> V) : Prop := {
  scene_true : forall a, is_true c scene t used count a (basis a);
  solution_first : forall a, basis a O = z_star;
  count_pos : forall call, (0 < count call)%nat;
  known_early : forall call f, known_before (answers_in scene) call (length f) = true ->
    determined (position used count call) (fun a => form_value (symbols c t) f (basis a));
  noise_sound : forall i call point size, In (i, Noise call point size) (answers_in scene) ->
    known_before (answers_in scene) call (length point) = true /\ l_value (symbols c t) size <= count call /\
    (position used count call + count call <= finish)%nat
}.

Section Stage.
  Variables (c : Clock) (hints : list Term) (free : bool) (l : Layout).
  Variables (statements : list Syntax.Statement) (unknowns : list Unknown).

  Definition carried : nat := 2 + slots l.
  Let all := numbered carried unknowns.
  Definition lifted : list Q -> Form := map fixed.

  Definition scene_of : Scene :=
    let force := if free then [] else basis_form 1 in
    let old := map (fun e => (lifted (fst e), lifted (snd e))) in
    let new_G entry := match entry with (i, ValueOfG p) => [(p, basis_form i)] | _ => [] end in
    let new_r entry :=
      match entry with
      | (i, SubgradientOf p step) => [(f_sub p (f_scale [step] (basis_form i)), basis_form i)]
      | _ => []
      end in
    {| is_free := free;
       anchor_form := lifted (anchor_in l);
       of_G := (basis_form 0, force) :: old (G_in l) ++ flat_map new_G all;
       of_r := (basis_form 0, f_sub [] force) :: old (r_in l) ++ flat_map new_r all;
       answers_in := all |}.

  Definition bindings_of : Bindings := fun k => option_map lifted (nth_error (variables_in l) k).

  Definition unknown_fits (entry : nat * Unknown) : bool :=
    Nat.leb (length (argument_of (snd entry))) (fst entry) and_also
    match snd entry with
    | ValueOfG _ => true
    | SubgradientOf _ step => is_positive (snd step)
    | Noise call point size =>
        known_before all call (length point) and_also
        match bind (nth_error (sizes_in statements) call) (scalar_form c hints) with
        | Some N => same c size N
        | None => false
        end
    end.

  Definition stage_fits : bool :=
    let fits (f : list Q) := Nat.leb (length f) carried in
    fits (anchor_in l) and_also every fits (variables_in l)
    and_also every (fun e => fits (fst e) and_also fits (snd e)) (G_in l ++ r_in l) and_also every unknown_fits all.

  Context {V : Hilbert} {P : Inclusion V}.
  Variables (t used : nat) (start : @Answers V -> nat -> V) (memory : @Answers V -> @Memory V).
  Hypotheses (ticks : ticking c) (valid : valid_at c t) (is_unconstrained : free = true -> unconstrained).
  Hypotheses (fitting : stage_fits = true) (laid : forall a, laid_out l (start a) (memory a))
             (start_known : forall k, determined used (fun a => start a k)).
  Notation x := (symbols c t).

  Definition count_of (call : nat) : nat := batch_size t (nth call (sizes_in statements) Syntax.t).
  Definition finish_of : nat := used + list_sum (map draws (at_step t statements)).
  Definition basis_of (a : Answers) : nat -> V := extended x used count_of a carried unknowns (start a).

  Lemma basis_keeps a k : (k < carried)%nat -> basis_of a k = start a k.
  Proof. apply extended_keeps. Qed.

  Lemma form_lifted f : forall b : nat -> V, form_value x (lifted f) b = combination real f b.
  Proof. induction f as [|k f rest]; intros b; [easy|]. cbn [lifted map]. now rewrite form_cons, rest, value_fixed. Qed.

  Lemma lifted_keeps a f : Nat.leb (length f) carried = true ->
    form_value x (lifted f) (basis_of a) = combination real f (start a).
  Proof. intros ?%Nat.leb_le. rewrite form_lifted. apply combination_local. intros. apply basis_keeps. lia. Qed.

  Lemma unknown_sound i u : In (i, u) all -> (length (argument_of u) <= i)%nat /\ unknown_fits (i, u) = true.
  Proof.
    destruct (both_hold _ _ fitting) as [_ [_ [_ each]%both_hold]%both_hold]. intros fits%(every_holds _ _ each).
    split; [|easy]. now apply both_hold in fits as [?%Nat.leb_le _].
  Qed.

  Lemma basis_means a i u : In (i, u) all ->
    basis_of a i = meaning x used count_of a u (form_value x (argument_of u) (basis_of a)).
  Proof. intros listed. apply extended_means; [easy | now apply unknown_sound]. Qed.

  Lemma scene_of_true a : is_true c scene_of t used count_of a (basis_of a).
  Proof.
    destruct (both_hold _ _ fitting) as [anchor_fits [_ [evaluations_fit _]%both_hold]%both_hold].
    destruct (laid a) as (first & second & anchor & _ & at_G & at_r).
    assert (origin : form_value x (basis_form 0) (basis_of a) = z_star)
      by (rewrite form_basis, basis_keeps; auto; unfold carried; lia).
    assert (force : form_value x (if free then [] else basis_form 1) (basis_of a) = G z_star).
    { destruct free; [symmetry; now apply free_force, is_unconstrained|]. rewrite form_basis, basis_keeps; auto.
      unfold carried. lia. }
    constructor; cbn [scene_of is_free anchor_form of_G of_r answers_in];
      [easy | now rewrite lifted_keeps | | | apply basis_means].
    - intros e [<-|[(old & <- & listed)%in_map_iff|([i [p| |]] & listed & found)%in_flat_map]%in_app_or]; try easy;
        cbn [fst snd].
      + now rewrite origin, force.
      + destruct (both_hold _ _ (every_holds _ _ evaluations_fit old ltac:(auto using in_or_app))).
        rewrite !lifted_keeps; auto.
      + destruct found as [<-|[]]. cbn [fst snd]. now rewrite form_basis, (basis_means a _ _ listed) by auto.
    - intros e [<-|[(old & <- & listed)%in_map_iff|([i [|p step|]] & listed & found)%in_flat_map]%in_app_or]; try easy;
        cbn [fst snd].
      + rewrite form_sub, origin, force by auto. replace (_ - _)%vec with (-1 *: G z_star)%vec by (cbn; same_vector).
        apply solution.
      + destruct (both_hold _ _ (every_holds _ _ evaluations_fit old ltac:(auto using in_or_app))).
        rewrite !lifted_keeps; auto.
      + destruct found as [<-|[]]. cbn [fst snd]. autorewrite with form. rewrite (basis_means a _ _ listed).
        cbn [meaning argument_of].
        apply unknown_sound in listed as [_ [_ step_pos%(term_pos x)]%both_hold]; [|auto]. set (z := form_value _ _ _).
        replace (z - term_value x step *: _)%vec with (prox r (term_value x step) z) by same_vector.
        now apply prox_subgradient.
  Qed.

  Lemma bindings_describe a : describes c t (basis_of a) bindings_of (memory a).
  Proof.
    destruct (both_hold _ _ fitting) as [_ [variables_fit _]%both_hold]. intros k f. unfold bindings_of.
    destruct nth_error eqn:found; intros [= <-]. rewrite lifted_keeps; [now apply laid|].
    apply (every_holds _ _ variables_fit), (nth_error_In _ _ found).
  Qed.

  Lemma basis_determined calls f : (forall i u, In (i, u) all -> (i < length f)%nat -> (calls_needed u <= calls)%nat) ->
    determined (position used count_of calls) (fun a => form_value x f (basis_of a)).
  Proof.
    intros early a a' same. apply combination_local, (extended_determined _ _ _ calls _ _ _ same).
    - intros i u listed. split; [now apply unknown_sound | now apply early].
    - intros k _. apply start_known, (agree_fewer _ _ _ _ same), (position_grows used count_of 0). lia.
  Qed.

  Lemma finish_position : position used count_of (length (sizes_in statements)) = finish_of.
  Proof.
    assert (sum : forall n, position used count_of n = (used + list_sum (map count_of (seq 0 n)))%nat).
    { induction n as [|n fewer]; [cbn; lia|]. rewrite seq_S, map_app, list_sum_app. cbn. lia. }
    rewrite sum. unfold finish_of, count_of. f_equal. clear.
    induction statements as [|[|xs [size points]] rest later]; [easy | exact later|].
    cbn [sizes_in flat_map app length seq map at_step draws]. rewrite <- seq_shift, map_map. unfold list_sum in *.
    cbn [fold_right nth].
    now f_equal.
  Qed.

  Lemma noise_fits i call point size : In (i, Noise call point size) all ->
    known_before all call (length point) = true /\ l_value x size <= count_of call /\
      (call < length (sizes_in statements))%nat.
  Proof.
    intros [_ [_ [early found]%both_hold]%both_hold]%unknown_sound. destruct bind as [N|] eqn:written in found; [|easy].
    apply bind_some in written as (e & listed & is_N%(scalar_form_sound c hints t ticks valid)).
    repeat split; [easy|..].
    - rewrite (same_sound c ticks t valid _ _ found), is_N. unfold count_of. rewrite (nth_error_nth _ _ _ listed).
      apply batch_size_large.
    - apply nth_error_Some. congruence.
  Qed.

  Lemma known_at_finish f : determined finish_of (fun a => form_value x f (basis_of a)).
  Proof.
    rewrite <- finish_position. apply basis_determined. intros i [] listed _; cbn; try lia.
    now apply noise_fits in listed.
  Qed.

  Theorem stage_sound : staged c scene_of t used count_of finish_of basis_of.
  Proof.
    constructor.
    - apply scene_of_true.
    - intros a. rewrite basis_keeps by (unfold carried; lia). apply laid.
    - intros call. exact (batch_size_pos t (nth call (sizes_in statements) Syntax.t)).
    - intros call f early. apply basis_determined.
      intros i u [?%Nat.leb_le|?%Nat.leb_le]%(every_holds _ _ early)%one_holds ?; cbn in *; lia.
    - intros i call point size (? & ? & ?)%noise_fits. repeat split; try easy. rewrite <- finish_position.
      now apply (position_grows used count_of (S call)).
  Qed.
End Stage.
