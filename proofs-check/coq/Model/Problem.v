(** The problem, its oracle, and the measures of optimality (Section 1, and Assumption 3.1). *)
From Halpern Require Export Prox History Power.

(** Find z with 0 in G z + the subgradients of r at z. The start is [z0], and [z_star] is a solution. *)
Class Inclusion (V : Hilbert) := {
  G : V -> V;
  r : ConvexFunction V;
  L : R;
  z0 : V;
  z_star : V;
  L_nonneg : 0 <= L;
  lipschitz : forall x y, ‖G x - G y‖ <= L * ‖x - y‖;
  start_in_dom : dom r z0;
  solution : subgradient r z_star (-1 *: G z_star)
}.
#[export] Hint Resolve L_nonneg : sign.

(** Assumption 1.1. *)
Class Problem (V : Hilbert) := {
  inclusion : Inclusion V;
  monotone : forall x y, 0 <= ⟨G x - G y, x - y⟩
}.
#[global] Existing Instance inclusion.
Coercion inclusion : Problem >-> Inclusion.

(** An unbiased oracle: [estimate z xi] is the paper's G~(z, xi). *)
Class Oracle {V} (P : Inclusion V) := {
  sampling : Sampling;
  estimate : V -> Sample -> V;
  unbiased : forall t h z, dom r z -> centred (given t h) (fun xi => estimate z xi - G z)%vec
}.
#[global] Existing Instance sampling.

Section Definitions.
  Context {V : Hilbert} {P : Inclusion V} {oracle : Oracle P}.

  Definition D : R := ‖z0 - z_star‖.

  (** Assumption 1.2. Repair: Section 3 needs it at every point of [dom r], not only at z_t. *)
  Definition variance_bounded (B sigma : R) : Prop := forall t h z, dom r z ->
    mean_le (given t h) (fun xi => ‖estimate z xi - G z‖ ^ 2) (B ^ 2 * ‖z - z0‖ ^ 2 + sigma ^ 2).

  (** Assumption 3.1. *)
  Definition mean_square_lipschitz (Lambda : R) : Prop := forall t h x y, dom r x -> dom r y ->
    mean_le (given t h) (fun xi => ‖estimate x xi - estimate y xi‖ ^ 2) (Lambda ^ 2 * ‖x - y‖ ^ 2).

  (** Equation (1.4). *)
  Definition gradient_mapping (rho : R) (z : V) : V := / rho *: (z - prox r rho (z - rho *: G z)).

  (** Equation (1.5), over a set [U]: [gap] is the supremum of <G z, z - u>. *)
  Definition is_gap (U : V -> Prop) (z : V) (gap : R) : Prop :=
    is_lub (fun y => exists u, U u /\ y = ⟨G z, z - u⟩) gap.

  (** The root mean square of the tangent residual Res(z) = min { |G z + s| : s a subgradient at z }
      is at most [bound], with the subgradients [s] as witnesses. *)
  Definition rms_residual_le (t : nat) (z : history t -> V) (bound : R) : Prop :=
    exists s : history t -> V,
      (forall h, subgradient r (z h) (s h)) /\ rms_le (E t) (fun h => ‖G (z h) + s h‖) bound.

  Lemma D_nonneg : 0 <= D.
  Proof. apply norm_nonneg. Qed.
End Definitions.
#[export] Hint Resolve D_nonneg : sign.
