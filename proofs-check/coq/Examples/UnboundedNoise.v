(** A law whose samples have no bound: with probability 2^-(n+1) the sample is +-(3/2)^(n/2), with a fair sign. *)
From Halpern Require Export Expectation.

Definition Draw : Type := nat * bool.
Definition size (xi : Draw) : R := (if snd xi then 1 else -1) * sqrt ((3 / 2) ^ fst xi).

Definition partial_mean (f : Draw -> R) : nat -> R :=
  sum_f_R0 (fun n => (1 / 2) ^ S n * ((f (n, true) + f (n, false)) / 2)).

Lemma limit_of_multiple k (u w : nat -> R) l : (forall n, w n = k * u n) -> Un_cv u l -> Un_cv w (k * l).
Proof.
  intros same converges. apply (Un_cv_ext (fun n => k * u n)); [auto|]. apply CV_mult; [|assumption].
  intros e ?. exists 0%nat. intros. now rewrite R_dist_eq.
Qed.

Lemma geometric_mean f first ratio : 0 <= ratio < 1 ->
  (forall n, (1 / 2) ^ S n * ((f (n, true) + f (n, false)) / 2) = first * ratio ^ n) ->
  Un_cv (partial_mean f) (first * / (1 - ratio)).
Proof.
  intros range terms. apply (limit_of_multiple _ (sum_f_R0 (fun n => 1 * ratio ^ n))).
  - intros n. rewrite scal_sum. apply sum_eq. intros. rewrite terms. ring.
  - apply GP_infinite. rewrite Rabs_pos_eq; lra.
Qed.

Definition unbounded_law : Law Draw.
Proof.
  refine {| has_mean f := Un_cv (partial_mean f) |}.
  - intros c. replace c with (c / 2 * / (1 - 1 / 2)) at 1 by field. apply geometric_mean; intros; cbn; lra.
  - intros f g m n f_mean g_mean. refine (Un_cv_ext _ _ _ _ (CV_plus _ _ _ _ f_mean g_mean)).
    intros count. unfold partial_mean. rewrite <- sum_plus. apply sum_eq. intros. lra.
  - intros k f m. apply limit_of_multiple. intros count. unfold partial_mean.
    rewrite scal_sum. apply sum_eq. intros. lra.
  - intros f g m n f_mean g_mean below. refine (Rle_cv_lim _ f_mean g_mean).
    intros count. apply sum_growing. intros. termwise; apply below.
Defined.

Lemma size_mean k : has_mean unbounded_law (fun xi => k * size xi) 0.
Proof. replace 0 with (0 * / (1 - 0)) by field. apply geometric_mean; unfold size; intros; cbn [fst snd]; lra. Qed.

Lemma size_square xi : size xi ^ 2 = (3 / 2) ^ fst xi.
Proof. unfold size. rewrite Rpow_mult_distr, pow2_sqrt by sign. destruct (snd xi); lra. Qed.

Lemma size_variance : has_mean unbounded_law (fun xi => size xi ^ 2) 2.
Proof.
  replace 2 with (1 / 2 * / (1 - 1 / 2 * (3 / 2))) by field. apply geometric_mean; [lra|].
  intros n. rewrite !size_square, Rpow_mult_distr. cbn. lra.
Qed.

Theorem size_unbounded bound : exists xi, bound < size xi ^ 2.
Proof.
  destruct (Pow_x_infinity (3 / 2)) with (b := bound + 1) as [n large]; [rewrite Rabs_pos_eq; lra|].
  exists (n, true). specialize (large n (le_n n)).
  rewrite Rabs_pos_eq in large by sign. rewrite size_square. cbn [fst]. lra.
Qed.
