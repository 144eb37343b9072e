(** The schedules and the three methods. *)
From Halpern Require Export Problem.

Record Schedule := { alpha : nat -> R; beta : nat -> R; eta : nat -> R }.

Definition power_schedule (a c H power : R) : Schedule := {|
  alpha t := c / (t + a);
  beta t := a / (t + a);
  eta t := 1 / (H * (t + a) ^^ power)
|}.

(** The schedules of Algorithm 1, which has no use for [alpha], and of Algorithm 2. *)
Definition single_call_schedule (a H : R) : Schedule := power_schedule a 1 H (3 / 4).
Definition storm_schedule (H : R) : Schedule := power_schedule 1 1 H (1 / 2).

(** Before step [t] of Algorithm 2: z_t, z_{t-1} and v_{t-1}. The last two are not read at t = 0. *)
Record StormState (V : Space) := { point : V; previous : V; estimator : V }.
Arguments point {V}.
Arguments previous {V}.
Arguments estimator {V}.

Section Methods.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P} (schedule : Schedule).

  (** The step that all three methods take from [z], with [g] in the place of G(z). *)
  Definition halpern_step (t : nat) (z g : V) : V :=
    prox r (eta schedule t) ((1 - beta schedule t) *: z + beta schedule t *: z0 - eta schedule t *: g).

  (** The noise-free reference sequence of Section 2.2. *)
  Fixpoint anchored (t : nat) : V :=
    match t with
    | O => z0
    | S t => let z := anchored t in halpern_step t z (G z)
    end.

  (** Algorithm 1. *)
  Fixpoint single_call (t : nat) : history t -> V :=
    match t with
    | O => fun _ => z0
    | S t => fun h => let z := single_call t (fst h) in halpern_step t z (estimate z (snd h))
    end.

  (** Algorithm 2. Both calls of a step use the same sample. *)
  Definition storm_estimate (t : nat) (state : StormState V) (xi : Sample) : V :=
    match t with
    | O => estimate (point state) xi
    | S _ => estimate (point state) xi + (1 - alpha schedule t) *: (estimator state - estimate (previous state) xi)
    end.

  Definition storm_step (t : nat) (state : StormState V) (xi : Sample) : StormState V :=
    let v := storm_estimate t state xi in
    {| point := halpern_step t (point state) v; previous := point state; estimator := v |}.

  Fixpoint storm_state (t : nat) : history t -> StormState V :=
    match t with
    | O => fun _ => {| point := z0; previous := z0; estimator := z0 |}
    | S t => fun h => storm_step t (storm_state t (fst h)) (snd h)
    end.

  Definition storm (t : nat) (h : history t) : V := point (storm_state t h).
End Methods.
