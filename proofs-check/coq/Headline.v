(** * The paper's two theorems, with its own constants

    J.-H. Kim and A. Alacaoglu, Improving the Last-Iterate Guarantees of Anytime Algorithms for Stochastic
    Monotone Variational Inequalities.

    [Problem] is Assumption 1.1 and [Oracle] an unbiased oracle (Model/Problem.v). [D] is |z0 - z_star|.
    [single_call] and [storm] are Algorithms 1 and 2 (Model/Methods.v).
    [mean_le (E t) f c] says E f <= c for a function [f] of the first [t] samples, and [rms_le] says sqrt (E f^2) <= c.
    [V] is any Hilbert space, such as R^d, which is [Euclidean d]. Examples/Orthant.v meets every hypothesis. *)
From Halpern Require Export SingleCall.GapRate Storm.Rate.

Section Algorithm1.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P}.
  Variables B sigma a : R.
  Hypothesis assumption_1_2 : variance_bounded B sigma.
  Hypothesis a_large : 2 <= a.
  (** Repair: the paper sets rho = 1 / L without saying that L > 0. *)
  Hypothesis L_pos : 0 < L.

  Let rho := 1 / L.
  Let H := sqrt (L ^ 2 + 2 * B ^ 2).
  Let z := single_call (power_schedule a 1 H (3 / 4)).
  (** The last estimate in the proof of Theorem 2.1 is K^2 / sqrt (t - 1 + a). *)
  Let K := sqrt (25 * a ^ 2 * H ^ 2 * D ^ 2 / 8 * (3 + L / (H * a ^^ (3 / 4))) ^ 2
                 + 2 * (/ rho ^ 2 + L ^ 2) / (H ^ 2 * (a - 1 / 2)) * (sigma ^ 2 + 25 / 2 * B ^ 2 * D ^ 2)).

  Let rho_pos : 0 < rho.
  Proof. unfold rho. sign. Qed.

  Let parameters : single_call_parameters L B a H.
  Proof. unfold H. split; [| |rewrite pow2_sqrt]; sign. Qed.

  Theorem theorem_2_1 (t : nat) : (1 <= t)%nat ->
    rms_le (E t) (fun h => ‖gradient_mapping rho (z t h)‖) (K / (t - 1 + a) ^^ (1 / 4)) /\
    mean_le (E t) (fun h => ‖gradient_mapping rho (z t h)‖) (K / (t - 1 + a) ^^ (1 / 4)).
  Proof. split; [|apply jensen]; now apply (single_call_rate parameters assumption_1_2 rho). Qed.

  (** The paper gives the order; the constant is the one that its Appendix C leads to.
      [U] is a part of Z = [dom r] within [radius] of z0. *)
  Theorem corollary_2_2 (t : nat) U radius gap :
    is_indicator r -> 0 <= radius -> part_within (dom r) U z0 radius -> (1 <= t)%nat ->
    (forall h, is_gap U (z t h) (gap h)) ->
    let m := K / (t - 1 + a) ^^ (1 / 4) in
    let M := sqrt (25 / 2 * D ^ 2 + 2 * ((sigma ^ 2 + 25 / 2 * B ^ 2 * D ^ 2) / (H ^ 2 * (a - 1 / 2) * sqrt a))) in
    mean_le (E t) gap ((radius + rho * ‖G z0‖ + (1 + rho * L) * M) * m + rho * m ^ 2).
  Proof. intros. now apply (gap_rate parameters assumption_1_2 rho U radius). Qed.

  (** One oracle call a step, so O(epsilon^-4) calls. [gap_complexity] is the same for the gap. *)
  Theorem corollary_2_3 epsilon (t : nat) : 0 < epsilon -> (1 <= t)%nat -> (K / epsilon) ^ 4 <= t ->
    mean_le (E t) (fun h => ‖gradient_mapping rho (z t h)‖) epsilon.
  Proof. apply (single_call_complexity parameters assumption_1_2 rho rho_pos). Qed.
End Algorithm1.

Section Algorithm2.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P}.
  Variables B sigma Lambda : R.
  Hypothesis assumption_3_1 : mean_square_lipschitz Lambda.
  (** Repair: Theorem 3.2 cites Assumptions 1.1 and 3.1 only. It also needs an unbiased oracle, and Assumption 1.2
      at every point. [variance_of_mean_square_lipschitz] gives a B and a sigma from Assumption 3.1. *)
  Hypothesis assumption_1_2 : variance_bounded B sigma.
  Hypothesis sigma_nonneg : 0 <= sigma.

  Let H := Rmax (2 * L) (4 * sqrt (1024 * Lambda ^ 2 + 4 + 16 * B ^ 2)).
  Let z := storm (power_schedule 1 1 H (1 / 2)).
  Let K := 27 * H * Rmax sigma (4 * D).

  (** Res(z_t) is the least |G z_t + s| over the subgradients [s] at z_t. *)
  Theorem theorem_3_2 (t : nat) : (1 <= t)%nat ->
    exists s, (forall h, subgradient r (z t h) (s h)) /\
      rms_le (E t) (fun h => ‖G (z t h) + s h‖) (K / sqrt t) /\
      mean_le (E t) (fun h => ‖G (z t h) + s h‖) (K / sqrt t).
  Proof.
    intros late. destruct (storm_rate (Rle_refl H) assumption_1_2 assumption_3_1 sigma_nonneg t late) as (s & ? & ?).
    exists s. auto using jensen.
  Qed.

  (** At most two oracle calls a step, so O(epsilon^-2) calls, as Section 3 says. *)
  Theorem complexity_of_algorithm_2 epsilon (t : nat) : 0 < epsilon -> (1 <= t)%nat -> (K / epsilon) ^ 2 <= t ->
    rms_residual_le t (z t) epsilon.
  Proof. apply (storm_complexity (Rle_refl H) assumption_1_2 assumption_3_1 sigma_nonneg). Qed.
End Algorithm2.
