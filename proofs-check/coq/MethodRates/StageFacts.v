(** The quadratics whose mean the assumptions make at least 0. *)
From Halpern Require Export Stage Quadratics.

Inductive Fact :=
| OfProblem (assumption i j : nat)  (** i and j count the evaluations of G *)
| Subgradients (i j : nat)  (** these count the evaluations of the subgradient *)
| Cycle (i j k : nat)
| OfOracle (assumption i j : nat)  (** i and j are the basis vectors of noises *)
| Orthogonal (i : nat) (known : Form).  (** its mean is exactly 0 *)

Definition is_equality (fact : Fact) : bool := match fact with Orthogonal _ _ => true | _ => false end.

Section Facts.
  Variables (c : Clock) (on_problem : list OnProblem) (on_oracle : list OnOracle) (scene : Scene).

  Let one := fixed 1.
  Let squared (k : Q) := fixed (k * k).
  Let square (weight : Laurent) (f : Form) := (weight, f, f).

  Definition apart (known : list Evaluation) (i j : nat) : option Evaluation :=
    obtain e := nth_error known i in
    obtain e' := nth_error known j in Some (f_sub (fst e) (fst e'), f_sub (snd e) (snd e')).

  Definition problem_fact (assumption : OnProblem) (move change : Form) : option Quadratic :=
    match assumption with
    | Distance D => Some (quadratic (squared D) [square (fixed (-1)) (f_sub (anchor_form scene) (basis_form 0))])
    | Lipschitz L => Some (quadratic [] [square (squared L) move; square (fixed (-1)) change])
    | Monotone mu => Some (quadratic [] [(one, move, f_sub change (f_scale (fixed mu) move))])
    | Comonotone rho => Some (quadratic [] [(one, change, f_sub move (f_scale (fixed rho) change))])
    | Unconstrained => None
    end.

  Definition in_domain (point : Form) : bool :=
    is_free scene or_else existsb (same_form c point) (anchor_form scene :: map fst (of_r scene)).

  (** The call, the point and the batch of a noise that is centred. *)
  Definition noise_at (i : nat) : option (nat * Form * Laurent) :=
    match find (fun entry => Nat.eqb (fst entry) i) (answers_in scene) with
    | Some (_, Noise call point size) =>
        if existsb (fun assumption => match assumption with UnbiasedEverywhere => true | _ => false end) on_oracle
           or_else in_domain point
        then Some (call, point, size) else None
    | _ => None
    end.

  Definition oracle_fact (assumption : OnOracle) (i j : nat) : option Quadratic :=
    obtain noise := noise_at i in
    let '(call, point, size) := noise in
    match assumption with
    | UnbiasedEverywhere => None
    | Variance everywhere B sigma =>
        if everywhere or_else in_domain point
        then Some (quadratic (squared sigma) [square (squared B) (f_sub point (anchor_form scene));
                                              square (l_opp size) (basis_form i)])
        else None
    | MeanSquare everywhere Lambda =>
        obtain noise' := noise_at j in
        let '(call', point', _) := noise' in
        obtain g := value_at c (of_G scene) point in
        obtain g' := value_at c (of_G scene) point' in
        if Nat.eqb call' call and_also (everywhere or_else (in_domain point and_also in_domain point'))
        then Some (quadratic [] [square (squared Lambda) (f_sub point point'); square (fixed (-1)) (f_sub g g');
                                 square (l_opp size) (f_sub (basis_form i) (basis_form j))])
        else None
    end.

  Definition fact_form (fact : Fact) : option Quadratic :=
    match fact with
    | OfProblem k i j =>
        obtain assumption := nth_error on_problem k in
        obtain e := apart (of_G scene) i j in problem_fact assumption (fst e) (snd e)
    | Subgradients i j => obtain e := apart (of_r scene) i j in Some (quadratic [] [(one, fst e, snd e)])
    | Cycle i j k =>
        obtain p := nth_error (of_r scene) i in
        obtain q := nth_error (of_r scene) j in
        obtain u := nth_error (of_r scene) k in
        Some (quadratic [] [(one, f_sub (snd q) (snd p), f_sub (fst q) (fst u));
                            (one, f_sub (snd u) (snd p), f_sub (fst u) (fst p))])
    | OfOracle k i j => obtain assumption := nth_error on_oracle k in oracle_fact assumption i j
    | Orthogonal i known =>
        obtain noise := noise_at i in
        if known_before (answers_in scene) (fst (fst noise)) (length known)
        then Some (quadratic [] [(one, known, basis_form i)]) else None
    end.

  Context {V : Hilbert} {P : Inclusion V} {oracle : Oracle P}.
  Variables (t used : nat) (count : nat -> nat) (finish : nat) (basis : @Answers V -> nat -> V).
  Hypotheses (ticks : ticking c) (valid : valid_at c t) (stage : staged c scene t used count finish basis).
  Hypotheses (of_problem : forall assumption, In assumption on_problem -> problem_has P assumption)
             (of_oracle : forall assumption, In assumption on_oracle -> oracle_has oracle assumption).
  Notation x := (symbols c t).
  Notation value f a := (form_value x f (basis a)).
  Notation first call := (position used count call).
  Let truth := scene_true _ _ _ _ _ _ _ stage.

  Local Ltac multiply_out :=
    unfold quadratic_value, square, squared, one; cbn [constant_part products products_value fold_right];
    change (l_value x []) with 0; autorewrite with form; change (real 1) with 1; change (real (-1)) with (-1).

  Lemma problem_fact_sound assumption e q i j a : In assumption on_problem -> apart (of_G scene) i j = Some e ->
    problem_fact assumption (fst e) (snd e) = Some q -> 0 <= quadratic_value x (basis a) q.
  Proof.
    intros has%of_problem (p & at_p%nth_error_In & (p' & at_p'%nth_error_In & [= <-])%bind_some)%bind_some.
    apply (truth a) in at_p, at_p'. cbn [fst snd].
    destruct assumption; cbn [problem_fact problem_has] in *; intros [= <-]; multiply_out;
      rewrite <- ?at_p, <- ?at_p', <- ?norm_square.
    - pose proof (lipschitz (value (fst p) a) (value (fst p') a)) as near.
      apply (Rmult_le_compat_r (‖value (fst p) a - value (fst p') a‖)) in has; [|sign].
      apply (fun near => square_le _ _ (norm_nonneg _) (Rle_trans _ _ _ near has)) in near. lra.
    - rewrite (anchor_true _ _ _ _ _ _ _ (truth a)), (solution_first _ _ _ _ _ _ _ stage).
      apply square_le in has; [|sign]. unfold D in has. lra.
    - generalize (has (value (fst p) a) (value (fst p') a)). expand. lra.
    - generalize (has (value (fst p) a) (value (fst p') a)). expand. lra.
  Qed.

  Lemma in_domain_sound point a : in_domain point = true -> dom r (value point a).
  Proof.
    intros [free%(truth a)|(f & listed & ->%(same_form_sound c t _ _ (basis a) ticks valid))%existsb_exists]%one_holds;
      [apply free|].
    destruct listed as [<-|(e & <- & listed)%in_map_iff];
      [|now apply (of_r_true _ _ _ _ _ _ _ (truth a)) in listed as [? _]].
    rewrite (anchor_true _ _ _ _ _ _ _ (truth a)). apply start_in_dom.
  Qed.

  Definition noise_of (point : Form) (a : Answers) (answer : V -> V) : V :=
    (answer (value point a) - G (value point a))%vec.

  Record is_noise (i call : nat) (point : Form) (size : Laurent) : Prop := {
    point_known : determined (first call) (fun a => value point a);
    noise_fair : forall a k h, centred (given k h) (fun xi => noise_of point a (answer_to xi));
    noise_value : forall a, basis a i = (/ count call *: noise_sum (first call) (noise_of point) (count call) a)%vec;
    size_small : l_value x size <= count call;
    noise_drawn : (first call + count call <= finish)%nat
  }.

  Lemma noise_at_sound i call point size : noise_at i = Some (call, point, size) -> is_noise i call point size.
  Proof.
    unfold noise_at. destruct find as [[i' [| |call' point' size']]|] eqn:found; try easy.
    destruct (if existsb _ _ then _ else _) eqn:fair; intros [= -> -> ->].
    apply find_some in found as [listed <-%Nat.eqb_eq].
    destruct (noise_sound _ _ _ _ _ _ _ stage _ _ _ _ listed) as (? & ? & ?). constructor; try easy.
    - now apply stage.
    - intros a k h. apply one_holds in fair as [([] & has%of_oracle & ?)%existsb_exists|?]; try easy; [apply has|].
      now apply unbiased, in_domain_sound.
    - intros a. cbn [fst]. rewrite (answers_true _ _ _ _ _ _ _ (truth a) _ _ listed). apply batch_noise, stage.
  Qed.

  Lemma noise_known call point : determined (first call) (fun a => value point a) ->
    determined (first call) (noise_of point).
  Proof. intros known a a' same. unfold noise_of. now rewrite (known a a'). Qed.

  Lemma oracle_fact_sound assumption i j q : In assumption on_oracle -> oracle_fact assumption i j = Some q ->
    mean_nonpositive finish (fun a => - quadratic_value x (basis a) q).
  Proof.
    intros has%of_oracle ([[call point] size] & [known fair is_mean small drawn]%noise_at_sound & found)%bind_some.
    pose proof (count_pos _ _ _ _ _ _ _ stage call) as some.
    apply (nonpositive_later (first call + count call)); [|easy].
    destruct assumption as [|everywhere B sigma|everywhere Lambda]; [easy|..].
    - destruct (if everywhere then _ else _) eqn:applies in found; [|easy]. injection found as <-.
      eapply (nonpositive_scale _ _ 1);
        [apply (batch_variance _ _ (noise_known _ _ known) fair
          (fun a => real B ^ 2 * ‖value point a - z0‖ ^ 2 + real sigma ^ 2));
           [| | exact some | exact small] | lra|].
      + intros a a' same. now rewrite (known a a').
      + intros a k h. destruct everywhere; apply has. now apply in_domain_sound.
      + intros a. multiply_out. rewrite <- is_mean, (anchor_true _ _ _ _ _ _ _ (truth a)), !norm_square. lra.
    - apply bind_some in found as ([[call' point'] size'] & [known' fair' is_mean' _ _]%noise_at_sound & found).
      apply bind_some in found as (g & is_g & (g' & is_g' & found)%bind_some).
      destruct (Nat.eqb_spec call' call) as [->|]; [|easy].
      destruct (if everywhere then _ else _) eqn:applies in found; [|easy].
      injection found as <-. set (difference a answer := (noise_of point a answer - noise_of point' a answer)%vec).
      assert (centre : forall a k h, centred (given k h) (fun xi => difference a (answer_to xi))).
      { intros a k h w. generalize (centred_combination _ 1 _ _ (fair a k h) (fair' a k h) w). unfold difference.
        now replace (fun xi => ⟨w, noise_of point a (answer_to xi) - 1 *: noise_of point' a (answer_to xi)⟩)
          with (fun xi => ⟨w, noise_of point a (answer_to xi) - noise_of point' a (answer_to xi)⟩)
          by (apply FunctionalExtensionality.functional_extensionality; intros; expand; ring). }
      eapply (nonpositive_scale _ _ 1);
        [apply (batch_variance _ difference) with
           (variance := fun a => real Lambda ^ 2 * ‖value point a - value point' a‖ ^ 2
                                 - ‖G (value point a) - G (value point' a)‖ ^ 2);
           [| exact centre | | | exact some | exact small] | lra|].
      + intros a a' same. unfold difference, noise_of. now rewrite (known a a'), (known' a a').
      + intros a a' same. now rewrite (known a a'), (known' a a').
      + intros a k h. apply centred_square; [apply centre|].
        apply (mean_weaken _ (fun xi => ‖estimate (value point a) xi - estimate (value point' a) xi‖ ^ 2)
                           (real Lambda ^ 2 * ‖value point a - value point' a‖ ^ 2)); [| |lra].
        * destruct everywhere; apply has; apply both_hold in applies as [? ?]; now apply in_domain_sound.
        * intros xi. right. do 2 f_equal. unfold difference, noise_of, answer_to. same_vector.
      + intros a. multiply_out.
        rewrite (G_form_sound _ _ _ _ _ _ _ ticks valid (truth a) _ _ is_g),
          (G_form_sound _ _ _ _ _ _ _ ticks valid (truth a) _ _ is_g').
        replace (/ count call *: _)%vec with (basis a i - basis a j)%vec; [rewrite !norm_square; lra|].
        rewrite is_mean, is_mean'. unfold noise_sum, difference. rewrite (sum_of_minus _ (fun k => noise_of point a _)).
        apply lt_0_INR in some. cbn [INR] in some. same_vector.
  Qed.

  (** Then a fact may be added to a goal, with the weight [k]. *)
  Definition usable (is_exact : bool) (q : Quadratic) : Prop :=
    forall k, is_exact = true \/ 0 <= k -> mean_nonpositive finish (fun a => - k * quadratic_value x (basis a) q).

  Theorem fact_sound fact q : fact_form fact = Some q -> usable (is_equality fact) q.
  Proof.
    assert (in_the_mean : mean_nonpositive finish (fun a => - quadratic_value x (basis a) q) -> usable false q).
    { intros bound k [|]; [easy|]. apply (nonpositive_scale _ _ k _ bound); intros; lra. }
    assert (always : (forall a, 0 <= quadratic_value x (basis a) q) -> usable false q).
    { intros above. apply in_the_mean, nonpositive_always. intros a. specialize (above a). lra. }
    destruct fact as [k i j|i j|i j k|k i j|i known]; cbn [fact_form is_equality].
    - intros (assumption & ?%nth_error_In & (e & ? & ?)%bind_some)%bind_some. eauto using problem_fact_sound.
    - intros (e & (p & at_p%nth_error_In & (p' & at_p'%nth_error_In & [= <-])%bind_some)%bind_some & [= <-])%bind_some.
      apply always. intros a. apply (truth a) in at_p, at_p'. cbn [fst snd]. multiply_out.
      generalize (subgradient_monotone _ _ _ _ _ at_p at_p'). expand. lra.
    - intros (p & at_p%nth_error_In
        & (p' & at_p'%nth_error_In & (u & at_u%nth_error_In & [= <-])%bind_some)%bind_some)%bind_some.
      apply always. intros a. apply (truth a) in at_p as [in_p at_p], at_p' as [in_p' at_p'], at_u as [in_u at_u].
      multiply_out.
      generalize (at_p _ in_p') (at_p' _ in_u) (at_u _ in_p). expand. lra.
    - intros (assumption & ?%nth_error_In & ?)%bind_some. eauto using oracle_fact_sound.
    - intros ([[call point] size] & [point_is_known fair is_mean _ drawn]%noise_at_sound & found)%bind_some k _.
      destruct known_before eqn:early; [|easy]. injection found as <-. apply stage in early. cbn [fst] in early.
      apply (nonpositive_later (first call + count call)); [|easy].
      eapply (nonpositive_scale _ _ 1);
        [apply (batch_orthogonal _ _ (noise_known _ _ point_is_known) fair
          (fun a => (- k * / count call) *: value known a)%vec) | lra|].
      + intros a a' same. now rewrite (early a a').
      + intros a. multiply_out. rewrite is_mean, inner_scale, inner_scale_right. lra.
  Qed.
End Facts.
