(** What the theorem about a method file says. *)
From Halpern Require Export Rational MethodFile.

Section Properties.
  Context {V : Hilbert} {P : Inclusion V}.

  (** With mu = 0, G is monotone. *)
  Definition strongly_monotone (mu : R) : Prop := forall x y, mu * ‖x - y‖ ^ 2 <= ⟨G x - G y, x - y⟩.
  Definition comonotone (rho : R) : Prop := forall x y, rho * ‖G x - G y‖ ^ 2 <= ⟨G x - G y, x - y⟩.
  Definition unconstrained : Prop := forall z, dom r z /\ r z = 0.

  (** Some subgradient [s] at [z] makes G z + s that short. *)
  Definition residual_le (z : V) (bound : R) : Prop := exists s, subgradient r z s /\ ‖G z + s‖ <= bound.

  Context {oracle : Oracle P}.

  (** For a method that may sample outside [dom r]. *)
  Definition unbiased_everywhere : Prop := forall t h z, centred (given t h) (fun xi => estimate z xi - G z)%vec.
  Definition variance_bounded_everywhere (B sigma : R) : Prop := forall t h z,
    mean_le (given t h) (fun xi => ‖estimate z xi - G z‖ ^ 2) (B ^ 2 * ‖z - z0‖ ^ 2 + sigma ^ 2).
  Definition mean_square_lipschitz_everywhere (Lambda : R) : Prop := forall t h x y,
    mean_le (given t h) (fun xi => ‖estimate x xi - estimate y xi‖ ^ 2) (Lambda ^ 2 * ‖x - y‖ ^ 2).
End Properties.

Inductive OnProblem :=
| Lipschitz (bound : Q) | Distance (bound : Q) | Monotone (mu : Q) | Comonotone (rho : Q) | Unconstrained.

Inductive OnOracle :=
| UnbiasedEverywhere | Variance (everywhere : bool) (B sigma : Q) | MeanSquare (everywhere : bool) (Lambda : Q).

Inductive Measure := Tangent | GradientMapping (inverse_step : Q).

Module Claim.
  Record t := {
    method : Syntax.Method;
    on_problem : list OnProblem;
    on_oracle : list OnOracle;
    measure : Measure;
    constant : Q;
    rate : Q
  }.
End Claim.

Definition problem_has {V} (P : Inclusion V) (assumption : OnProblem) : Prop :=
  match assumption with
  | Lipschitz bound => L <= real bound
  | Distance bound => D <= real bound
  | Monotone mu => strongly_monotone (real mu)
  | Comonotone rho => comonotone (real rho)
  | Unconstrained => unconstrained
  end.

Definition oracle_has {V} {P : Inclusion V} (oracle : Oracle P) (assumption : OnOracle) : Prop :=
  match assumption with
  | UnbiasedEverywhere => unbiased_everywhere
  | Variance false B sigma => variance_bounded (real B) (real sigma)
  | Variance true B sigma => variance_bounded_everywhere (real B) (real sigma)
  | MeanSquare false Lambda => mean_square_lipschitz (real Lambda)
  | MeanSquare true Lambda => mean_square_lipschitz_everywhere (real Lambda)
  end.

Fixpoint assuming {A} (has : A -> Prop) (assumptions : list A) (conclusion : Prop) : Prop :=
  match assumptions with [] => conclusion | first :: rest => has first -> assuming has rest conclusion end.

(** A claim that assumes nothing of an oracle is about the method with exact values of G. *)
Definition method_guarantee (claim : Claim.t) : Prop :=
  let recurrence := Claim.method claim in
  match Claim.on_oracle claim with
  | [] =>
      forall (V : Hilbert) (P : Inclusion V), assuming (problem_has P) (Claim.on_problem claim)
        (forall t : nat, (1 <= t)%nat ->
           match Claim.measure claim with
           | Tangent => residual_le (exact_iterate recurrence t)
           | GradientMapping l => Rle (‖gradient_mapping (1 / real l) (exact_iterate recurrence t)‖)
           end (real (Claim.constant claim) / t ^^ real (Claim.rate claim)))
  | on_oracle =>
      forall (V : Hilbert) (P : Inclusion V) (oracle : Oracle P), assuming (problem_has P) (Claim.on_problem claim)
        (assuming (oracle_has oracle) on_oracle
           (forall t : nat, (1 <= t)%nat ->
              match Claim.measure claim with
              | Tangent => rms_residual_le (drawn recurrence t) (iterate recurrence t)
              | GradientMapping l =>
                  rms_le (E (drawn recurrence t)) (fun h => ‖gradient_mapping (1 / real l) (iterate recurrence t h)‖)
              end (real (Claim.constant claim) / t ^^ real (Claim.rate claim))))
  end.
