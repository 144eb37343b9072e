(** Method files: how they are written, and what they compute. *)
From Coq Require Export List.
From Halpern Require Export Problem.
Export ListNotations.

(** A variable that holds a vector. The method returns [name 0]. *)
Inductive Name := name (number : nat).

Module Syntax.
  Inductive Scalar :=
  | Integer (n : Z)
  | t
  | Add (x y : Scalar)
  | Subtract (x y : Scalar)
  | Multiply (x y : Scalar)
  | Divide (x y : Scalar)
  | Raise (x p : Scalar).

  Inductive Vector :=
  | zero
  | z0
  | Read (x : Name)
  | Sum (x y : Vector)
  | Difference (x y : Vector)
  | Multiple (k : Scalar) (x : Vector)
  | G (x : Vector)
  | prox (x : Vector) (eta : Scalar).

  (** The mean of a batch of fresh samples, each of them evaluated at all of the points. *)
  Inductive Call := batch (size : Scalar) (points : list Vector).
  Definition sample := batch (Integer 1).

  Inductive Statement := Assign (x : Name) (v : Vector) | Draw (xs : list Name) (call : Call).

  Record Method := method { start : list Statement; step : list Statement }.
End Syntax.

(** A number that is not positive has whole powers only. *)
Definition raised (x p : R) : R := if Rlt_dec 0 x then x ^^ p else powerRZ x (Int_part p).

Fixpoint scalar_at (t : nat) (x : Syntax.Scalar) : R :=
  match x with
  | Syntax.Integer n => IZR n
  | Syntax.t => t
  | Syntax.Add x y => scalar_at t x + scalar_at t y
  | Syntax.Subtract x y => scalar_at t x - scalar_at t y
  | Syntax.Multiply x y => scalar_at t x * scalar_at t y
  | Syntax.Divide x y => scalar_at t x / scalar_at t y
  | Syntax.Raise x p => raised (scalar_at t x) (scalar_at t p)
  end.

Definition ceiling (x : R) : Z := (- Int_part (- x))%Z.
Definition batch_size (t : nat) (size : Syntax.Scalar) : nat := Nat.max 1 (Z.to_nat (ceiling (scalar_at t size))).

(** All that runs in the first [t] steps, each statement with its t. *)
Definition at_step (t : nat) (statements : list Syntax.Statement) := map (pair t) statements.
Fixpoint trace (m : Syntax.Method) (t : nat) : list (nat * Syntax.Statement) :=
  match t with
  | O => at_step 0 (Syntax.start m)
  | S t => trace m t ++ at_step t (Syntax.step m)
  end.

Definition draws (line : nat * Syntax.Statement) : nat :=
  match line with (t, Syntax.Draw _ (Syntax.batch size _)) => batch_size t size | _ => 0 end.

(** How many samples [t] steps draw. *)
Definition drawn (m : Syntax.Method) (t : nat) : nat := list_sum (map draws (trace m t)).

Section Meaning.
  Context {V : Hilbert} {P : Inclusion V}.

  Definition null : V := (0 *: z0)%vec.
  Definition Memory := nat -> V.

  Fixpoint vector_at (t : nat) (memory : Memory) (x : Syntax.Vector) : V :=
    match x with
    | Syntax.zero => null
    | Syntax.z0 => z0
    | Syntax.Read (name k) => memory k
    | Syntax.Sum x y => vector_at t memory x + vector_at t memory y
    | Syntax.Difference x y => vector_at t memory x - vector_at t memory y
    | Syntax.Multiple k x => scalar_at t k *: vector_at t memory x
    | Syntax.G x => G (vector_at t memory x)
    | Syntax.prox x eta => prox r (scalar_at t eta) (vector_at t memory x)
    end.

  Definition store (memory : Memory) (assignment : Name * V) : Memory :=
    let '(name x, v) := assignment in fun k => if Nat.eqb k x then v else memory k.

  (** [answers k z] is the estimate of G z from the k-th sample of a run. *)
  Definition Answers := nat -> V -> V.

  Fixpoint sum_of (count : nat) (f : nat -> V) : V :=
    match count with O => null | S k => sum_of k f + f k end.

  Definition batch_mean (answers : Answers) (used count : nat) (z : V) : V :=
    (/ count *: sum_of count (fun k => answers (used + k)%nat z))%vec.

  (** The state is the memory, and the number of samples that are used up. *)
  Definition perform (answers : Answers) (state : Memory * nat) (line : nat * Syntax.Statement) : Memory * nat :=
    let '(memory, used) := state in
    let '(t, statement) := line in
    (match statement with
     | Syntax.Assign x v => store memory (x, vector_at t memory v)
     | Syntax.Draw xs (Syntax.batch _ points) =>
         let mean_at z := batch_mean answers used (draws line) (vector_at t memory z) in
         fold_left store (combine xs (map mean_at points)) memory
     end, (used + draws line)%nat).

  Definition memory_after (m : Syntax.Method) (t : nat) (answers : Answers) : Memory :=
    fst (fold_left (perform answers) (trace m t) (fun _ => null, O)).

  (** z_t of a method that draws no sample. *)
  Definition exact_iterate (m : Syntax.Method) (t : nat) : V := memory_after m t (fun _ => G) O.

  Context {oracle : Oracle P}.

  (** The k-th sample of the run is the k-th of the history. Nothing reads the answers beyond its end. *)
  Fixpoint answers_of (n : nat) : history n -> Answers :=
    match n with
    | O => fun _ _ => G
    | S n => fun h k => if Nat.eqb k n then fun z => estimate z (snd h) else answers_of n (fst h) k
    end.

  (** z_t. *)
  Definition iterate (m : Syntax.Method) (t : nat) (h : history (drawn m t)) : V := memory_after m t (answers_of _ h) O.
End Meaning.
