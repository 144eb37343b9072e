(** The basis of a stage: the vectors that it is given, and then one for each answer of G, the prox or the oracle. *)
From Halpern Require Export Draws Forms.

Inductive Unknown :=
| ValueOfG (point : Form)
| SubgradientOf (argument : Form) (step : Term)  (** the s in prox argument = argument - step s *)
| Noise (call : nat) (point : Form) (size : Laurent).  (** the calls of a stage count from 0 *)

Definition argument_of (u : Unknown) : Form := match u with ValueOfG p | SubgradientOf p _ | Noise _ p _ => p end.
Definition calls_needed (u : Unknown) : nat := match u with Noise call _ _ => S call | _ => O end.

Fixpoint numbered (first : nat) (unknowns : list Unknown) : list (nat * Unknown) :=
  match unknowns with [] => [] | u :: unknowns => (first, u) :: numbered (S first) unknowns end.

(** Whether the first [calls] calls determine the first [size] basis vectors. *)
Definition known_before (all : list (nat * Unknown)) (calls size : nat) : bool :=
  every (fun entry => Nat.leb size (fst entry) or_else Nat.leb (calls_needed (snd entry)) calls) all.

Section Basis.
  Context {V : Hilbert} {P : Inclusion V} (x : nat -> R) (used : nat) (count : nat -> nat).

  (** The number of the call's first sample. *)
  Fixpoint position (call : nat) : nat := match call with O => used | S call => position call + count call end.

  Lemma position_grows call call' : (call <= call')%nat -> (position call <= position call')%nat.
  Proof. induction 1; cbn; lia. Qed.

  Definition meaning (a : Answers) (u : Unknown) (z : V) : V :=
    match u with
    | ValueOfG _ => G z
    | SubgradientOf _ step => / term_value x step *: (z - prox r (term_value x step) z)
    | Noise call _ _ => batch_mean a (position call) (count call) z - G z
    end.

  Fixpoint extended (a : Answers) (first : nat) (unknowns : list Unknown) (b : nat -> V) : nat -> V :=
    match unknowns with
    | [] => b
    | u :: unknowns => extended a (S first) unknowns (replaced b first (meaning a u (form_value x (argument_of u) b)))
    end.

  Lemma extended_keeps a unknowns : forall first b k, (k < first)%nat -> extended a first unknowns b k = b k.
  Proof.
    induction unknowns as [|u unknowns rest]; intros first b k ?; [easy|]. cbn. rewrite rest by lia.
    unfold replaced. destruct (Nat.eqb_spec k first); [lia | easy].
  Qed.

  Lemma extended_means a unknowns : forall first b i u, In (i, u) (numbered first unknowns) ->
    (length (argument_of u) <= i)%nat ->
    extended a first unknowns b i = meaning a u (form_value x (argument_of u) (extended a first unknowns b)).
  Proof.
    induction unknowns as [|u' unknowns rest]; intros first b i u; [easy|]. intros [[= -> ->]|?] ?; [|now apply rest].
    replace (form_value x _ (extended _ _ _ _)) with (form_value x (argument_of u) b)
      by (apply combination_local; intros; rewrite extended_keeps; [easy | lia]).
    cbn. rewrite extended_keeps by lia. unfold replaced. now rewrite Nat.eqb_refl.
  Qed.

  Lemma extended_determined calls size a a' : agree (position calls) a a' -> forall unknowns first b b',
    (forall i u, In (i, u) (numbered first unknowns) ->
                 (length (argument_of u) <= i)%nat /\ ((i < size)%nat -> (calls_needed u <= calls)%nat)) ->
    (forall k, (k < size)%nat -> b k = b' k) ->
    forall k, (k < size)%nat -> extended a first unknowns b k = extended a' first unknowns b' k.
  Proof.
    intros same. induction unknowns as [|u unknowns rest]; intros first b b' early equal; [easy|].
    cbn [extended]. apply rest; [intros; apply early; now right|]. intros k ?. unfold replaced.
    destruct (Nat.eqb_spec k first) as [->|]; [|auto]. destruct (early first u) as [? needed]; [now left|].
    replace (form_value x _ b') with (form_value x (argument_of u) b)
      by (apply combination_local; intros; apply equal; lia).
    destruct u as [| |call]; try easy. cbn [meaning]. unfold batch_mean. do 2 f_equal. apply sum_of_same. intros j ?.
    rewrite same; [easy|]. pose proof (position_grows (S call) calls (needed ltac:(easy))). cbn [position] in *. lia.
  Qed.
End Basis.
