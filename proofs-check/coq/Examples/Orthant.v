(** The hypotheses can be met. For any b in R^d, find the point of the nonnegative orthant that is nearest to b,
    with G z = z - b seen through unbounded multiplicative noise. Both theorems apply. *)
From Halpern Require Import Headline Boxes UnboundedNoise.

Fixpoint origin (d : nat) : Euclidean d :=
  match d with O => tt | S d => (0, origin d) end.

Fixpoint orthant (d : nat) : {r : ConvexFunction (Euclidean d) | is_indicator r} :=
  match d with
  | O => exist _ (whole_space (origin 0)) (fun _ _ => eq_refl)
  | S d => exist _ (set_product half_line _ (fun _ _ => eq_refl) (proj2_sig (orthant d))) (fun _ _ => eq_refl)
  end.

Lemma origin_in_orthant d : dom (proj1_sig (orthant d)) (origin d).
Proof. induction d; [exact I | split; [apply Rle_refl | assumption]]. Qed.

Section Orthant.
  Variables (d : nat) (b : Euclidean d).
  Let Z := proj1_sig (orthant d).

  #[local] Instance nearest_point : Problem (Euclidean d).
  Proof.
    unshelve refine {| inclusion := {| G z := (z - b)%vec; r := Z; L := 1; z0 := origin d; z_star := prox Z 1 b |} |}.
    - lra.
    - intros x y. regroup (x - y)%vec. lra.
    - apply origin_in_orthant.
    - replace (-1 *: _)%vec with (/ 1 *: (b - prox Z 1 b))%vec by same_vector. apply prox_subgradient. lra.
    - intros x y. cbn [G]. generalize (inner_nonneg _ (x - y)). expand. lra.
  Defined.

  #[local] Instance noisy : Oracle nearest_point.
  Proof.
    refine {| sampling := {| given _ _ := unbounded_law |}; estimate z xi := ((1 + size xi) *: (z - b))%vec |}.
    intros t h z _ w. cbn [given G inclusion nearest_point Sample].
    replace (fun xi => _) with (fun xi => ⟨w, z - b⟩ * size xi); [apply size_mean|].
    apply FunctionalExtensionality.functional_extensionality. intros xi. expand. ring.
  Defined.

  Let second_moment := mean_of_has_mean _ _ _ size_variance.

  Lemma noisy_variance : variance_bounded 2 (2 * ‖z0 - b‖).
  Proof.
    intros t h z _. cbn [given estimate sampling noisy Sample]. change (G z) with (z - b)%vec.
    mean_below (fun xi => ‖z - b‖ ^ 2 * size xi ^ 2).
    - intros xi. expand. lra.
    - rewrite Rpow_mult_distr. generalize (inner_nonneg _ (z - z0 - (z0 - b))). expand. lra.
  Qed.

  Lemma noisy_smooth : mean_square_lipschitz 2.
  Proof.
    intros t h x y _ _. cbn [given estimate sampling noisy Sample].
    pose proof (mean_of_has_mean _ _ _ (size_mean 2)).
    mean_below (fun xi => ‖x - y‖ ^ 2 * (1 + 2 * size xi + size xi ^ 2)); [intros xi; expand; lra | nra].
  Qed.

  Definition orthant_theorem_2_1 := theorem_2_1 2 (2 * ‖z0 - b‖) 2 noisy_variance (Rle_refl 2) Rlt_0_1.

  Definition orthant_theorem_3_2 := theorem_3_2 2 (2 * ‖z0 - b‖) 2 noisy_smooth noisy_variance ltac:(sign).
End Orthant.
