(** A method's statements, run on forms. The answers of G, the prox and the oracle are looked up in a scene. *)
From Halpern Require Export MethodClaim Scalars Unknowns.

(** A point, and G or a subgradient there. *)
Notation Evaluation := (Form * Form)%type (only parsing).

Record Scene := {
  is_free : bool;  (** there are no constraints *)
  anchor_form : Form;
  of_G : list Evaluation;
  of_r : list Evaluation;
  answers_in : list (nat * Unknown)
}.

Definition sizes_in (statements : list Syntax.Statement) : list Syntax.Scalar :=
  flat_map (fun s => match s with Syntax.Draw _ (Syntax.batch size _) => [size] | _ => [] end) statements.

Section Free.
  Context {V : Hilbert} {P : Inclusion V} (free : unconstrained).

  Lemma free_subgradient z v : subgradient r z (0 *: v)%vec.
  Proof. split; [apply free|]. intros u _. rewrite (proj2 (free z)), (proj2 (free u)), inner_scale. lra. Qed.

  Lemma free_prox eta z : 0 < eta -> prox r eta z = z.
  Proof.
    intros. apply prox_unique; [easy|]. replace (_ *: _)%vec with (0 *: z)%vec by same_vector. apply free_subgradient.
  Qed.

  Lemma free_force v : G z_star = (0 *: v)%vec.
  Proof.
    apply equal_of_distance, le_of_square_le; [lra|]. destruct solution as [_ least].
    generalize (least (z_star - G z_star)%vec (proj1 (free _))). rewrite !(fun z => proj2 (free z)). expand. lra.
  Qed.
End Free.

Section Symbolic.
  Variables (c : Clock) (hints : list Term) (scene : Scene).

  Definition value_at (known : list Evaluation) (point : Form) : option Form :=
    option_map snd (find (fun e => same_form c (fst e) point) known).

  Definition prox_form (argument : Form) (step : Laurent) : option Form :=
    obtain eta := as_positive c hints step in
    if is_free scene then Some argument
    else option_map fst (find (fun e => same_form c (f_add (fst e) (f_scale [eta] (snd e))) argument) (of_r scene)).

  Definition Bindings := nat -> option Form.

  Fixpoint vector_form (variables : Bindings) (e : Syntax.Vector) : option Form :=
    let form := vector_form variables in
    match e with
    | Syntax.zero => Some []
    | Syntax.z0 => Some (anchor_form scene)
    | Syntax.Read (name k) => variables k
    | Syntax.Sum x y => obtain f := form x in obtain g := form y in Some (f_add f g)
    | Syntax.Difference x y => obtain f := form x in obtain g := form y in Some (f_sub f g)
    | Syntax.Multiple k x => obtain f := form x in obtain k := scalar_form c hints k in Some (f_scale k f)
    | Syntax.G x => bind (form x) (value_at (of_G scene))
    | Syntax.prox x eta => obtain f := form x in bind (scalar_form c hints eta) (prox_form f)
    end.

  (** [noises] are the unknowns of this call, one for each point. *)
  Fixpoint draw (call : nat) (before after : Bindings) (xs : list Name) (points : list Syntax.Vector)
                (noises : list (nat * Unknown)) : option Bindings :=
    match xs, points, noises with
    | [], _, _ => Some after
    | name x :: xs, z :: points, (i, Noise call' point _) :: noises =>
        obtain f := vector_form before z in
        obtain exact := value_at (of_G scene) f in
        if Nat.eqb call' call and_also same_form c point f
        then draw call before (replaced after x (Some (f_add exact (basis_form i)))) xs points noises else None
    | _, _, _ => None
    end.

  Fixpoint run (call : nat) (statements : list Syntax.Statement) (variables : Bindings) : option Bindings :=
    match statements with
    | [] => Some variables
    | Syntax.Assign (name x) e :: rest =>
        obtain f := vector_form variables e in run call rest (replaced variables x (Some f))
    | Syntax.Draw xs (Syntax.batch _ points) :: rest =>
        let noises := filter (fun entry => Nat.eqb (calls_needed (snd entry)) (S call)) (answers_in scene) in
        bind (draw call variables variables xs points noises) (run (S call) rest)
    end.

  Context {V : Hilbert} {P : Inclusion V} (t used : nat) (count : nat -> nat) (a : @Answers V) (b : nat -> V).
  Hypotheses (ticks : ticking c) (valid : valid_at c t).
  Notation x := (symbols c t).
  Notation value f := (form_value x f b).

  Record is_true : Prop := {
    free_true : is_free scene = true -> unconstrained;
    anchor_true : value (anchor_form scene) = z0;
    of_G_true : forall e, In e (of_G scene) -> G (value (fst e)) = value (snd e);
    of_r_true : forall e, In e (of_r scene) -> subgradient r (value (fst e)) (value (snd e));
    answers_true : forall i u, In (i, u) (answers_in scene) -> b i = meaning x used count a u (value (argument_of u))
  }.

  Hypothesis truth : is_true.

  Lemma value_at_sound known f g : value_at known f = Some g -> exists p, In (p, g) known /\ value p = value f.
  Proof.
    unfold value_at. destruct find as [[p v]|] eqn:found; intros [= <-]. apply find_some in found as [? ?].
    exists p. split; [easy | now apply same_form_sound].
  Qed.

  Lemma G_form_sound f g : value_at (of_G scene) f = Some g -> value g = G (value f).
  Proof. intros (p & listed%(of_G_true truth) & <-)%value_at_sound. easy. Qed.

  Lemma prox_form_sound f step g : prox_form f step = Some g -> value g = prox r (l_value x step) (value f).
  Proof.
    intros (eta & [is_eta ?]%(as_positive_sound c hints t ticks valid) & found)%bind_some.
    destruct (is_free scene) eqn:free.
    - injection found as <-. now rewrite free_prox by (easy || now apply truth).
    - destruct find as [e|] eqn:match_found; [|easy]. injection found as <-.
      apply find_some in match_found as [at_e%(of_r_true truth) <-%(same_form_sound c t _ _ b ticks valid)].
      symmetry. apply prox_unique; [easy|]. rewrite form_add, form_scale, is_eta by auto.
      now replace (/ _ *: _)%vec with (value (snd e)) by same_vector.
  Qed.

  Definition describes (variables : Bindings) (memory : Memory) : Prop :=
    forall k f, variables k = Some f -> value f = memory k.

  Lemma vector_form_sound variables memory : describes variables memory ->
    forall e f, vector_form variables e = Some f -> value f = vector_at t memory e.
  Proof.
    intros described.
    induction e as [| |[k]|e of_e e' of_e'|e of_e e' of_e'|k e of_e|e of_e|e of_e eta]; cbn [vector_form vector_at];
      intros result.
    - intros [= <-]. apply form_nil.
    - intros [= <-]. apply truth.
    - apply described.
    - intros (f & <-%of_e & (g & <-%of_e' & [= <-])%bind_some)%bind_some. now apply form_add.
    - intros (f & <-%of_e & (g & <-%of_e' & [= <-])%bind_some)%bind_some. now apply form_sub.
    - intros (f & <-%of_e & (p & <-%(scalar_form_sound c hints t ticks valid) & [= <-])%bind_some)%bind_some.
      now apply form_scale.
    - intros (f & <-%of_e & found)%bind_some. now apply G_form_sound.
    - intros (f & <-%of_e & (p & <-%(scalar_form_sound c hints t ticks valid) & found)%bind_some)%bind_some.
      now apply prox_form_sound.
  Qed.

  Lemma describes_store variables memory k f v :
    describes variables memory -> value f = v -> describes (replaced variables k (Some f)) (store memory (name k, v)).
  Proof. intros described <- i g. unfold replaced, store. destruct Nat.eqb; [now intros [= <-] | apply described]. Qed.

  Lemma draw_sound call before memory : describes before memory ->
    forall xs points noises after memory' result, incl noises (answers_in scene) -> describes after memory' ->
    draw call before after xs points noises = Some result ->
    describes result (fold_left store (combine xs (map (fun z => batch_mean a (position used count call) (count call)
                                                                   (vector_at t memory z)) points)) memory').
  Proof.
    intros described.
    induction xs as [|[k] xs rest]; intros points noises after memory' result listed ?; [now intros [= <-]|].
    destruct points as [|z points], noises as [|[i [| |call' point size]] noises]; try easy.
    apply incl_cons_inv in listed as [noise%(answers_true truth) listed]. cbn [draw map combine fold_left].
    intros (f & is_z%(vector_form_sound _ _ described) & (exact & is_G%G_form_sound & found)%bind_some)%bind_some.
    destruct (Nat.eqb_spec call' call) as [->|]; [|easy]. destruct same_form eqn:is_point; [|easy].
    apply (same_form_sound c t _ _ b) in is_point; try easy. revert found. apply rest, describes_store; try easy.
    rewrite form_add, form_basis, noise, is_G by auto. cbn [meaning argument_of]. rewrite is_point, is_z. same_vector.
  Qed.

  Theorem run_sound statements : forall call variables memory result,
    (forall j, count (call + j) = batch_size t (nth j (sizes_in statements) Syntax.t)) ->
    describes variables memory -> run call statements variables = Some result ->
    describes result (fst (fold_left (perform a) (at_step t statements) (memory, position used count call))).
  Proof.
    induction statements as [|[[k] e|xs [size points]] statements rest];
      intros call variables memory result counts described;
      cbn [run at_step map fold_left perform draws]; [now intros [= <-]|..].
    - intros (f & is_e%(vector_form_sound _ _ described) & found)%bind_some. rewrite Nat.add_0_r.
      apply (rest _ _ _ _ counts (describes_store _ _ _ _ _ described is_e) found).
    - intros (after & drawn & found)%bind_some.
      replace (batch_size t size) with (count call) by (now rewrite <- (Nat.add_0_r call), counts).
      apply (rest (S call) after); [intros j; rewrite Nat.add_succ_comm; apply counts | | easy].
      eapply draw_sound; try eassumption. apply incl_filter.
  Qed.
End Symbolic.
