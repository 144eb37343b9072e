(** The sharper recursions when the anchor moves. Between moves each path is Algorithm 2 for a problem that starts at
    the anchor. A move adds at most gamma times the diameter to the speed. *)
From Halpern Require Export MovingAnchor FreshNoise.

Definition started_at {V} (P : Problem V) (start : V) (inside : dom r start) : Problem V :=
  {| inclusion := {| G := G; r := r; L := L; z0 := start; z_star := z_star; L_nonneg := L_nonneg;
                     lipschitz := lipschitz; start_in_dom := inside; solution := solution |};
     monotone := monotone (Problem := P) |}.

Section Recursions.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P} {schedule : Schedule} (valid : damped schedule).
  Context {diameter : R} (bounded : diameter_le diameter).
  Local Notation alpha := (alpha schedule).
  Local Notation eta := (eta schedule).
  Local Notation gamma := (gamma schedule).
  Local Notation M := (contraction schedule).
  Local Notation step := (step_towards schedule).
  Local Notation jump n := (if anchor_moves n then gamma n * diameter else 0).

  Lemma solution_within z : dom r z -> ‖z - z_star‖ <= diameter.
  Proof. intros. apply bounded; [assumption | apply solution]. Qed.

  Lemma diameter_nonneg : 0 <= diameter.
  Proof. exact (Rle_trans _ _ _ D_nonneg (solution_within z0 start_in_dom)). Qed.

  Lemma step_towards_in_dom w n z g : dom r (step w n z g).
  Proof. apply prox_minimises, valid. Qed.

  Lemma moving_path_residual w n z g (z' := step w n z g) : dom r w ->
    let s := (/ eta n *: ((1 - beta schedule n) *: z + beta schedule n *: w - eta n *: g - z'))%vec in
    subgradient r z' s /\ ‖G z' + s‖ <= M n * (‖z' - z‖ / eta n) + ‖g - G z‖ + gamma n * diameter.
  Proof.
    intros inside. split; [apply prox_subgradient, valid|]. pose proof (gamma_pos _ valid n).
    eapply Rle_trans; [exact (path_residual (P := started_at P w inside) _ valid n z g)|].
    apply Rplus_le_compat_l, Rmult_le_compat_l; [lra | now apply solution_within].
  Qed.

  (** Moving the anchor to z' takes the rest of its pull away, so the known part gains at most that pull. *)
  Lemma moving_path_increment w n z g (z' := step w n z g) (w' := if anchor_moves (S n) then z' else w)
      (inside : dom r w) :
    exists known : V,
      ‖known‖ <= M n * (‖z' - z‖ / eta n) + alpha (S n) * ‖g - G z‖
                 + ((gamma n - gamma (S n)) * diameter + jump (S n)) /\
      forall fresh, ‖step w' (S n) z' (G z' + (1 - alpha (S n)) *: (g - G z) + fresh) - z'‖ / eta (S n)
                    <= ‖known + -1 *: fresh‖.
  Proof.
    pose proof (pull_falls _ valid n). pose proof (gamma_pos _ valid (S n)).
    pose proof (eta_pos _ valid n). pose proof (eta_pos _ valid (S n)). destruct (beta_range _ valid n).
    pose (fixed := foreseen (P := started_at P w inside) schedule n z g (alpha (S n))).
    assert (‖fixed‖ <= M n * (‖z' - z‖ / eta n) + alpha (S n) * ‖g - G z‖ + (gamma n - gamma (S n)) * diameter).
    { eapply Rle_trans;
        [exact (foreseen_bound (P := started_at P w inside) _ valid n z g _ (release_within _ valid n))|].
      apply Rplus_le_compat_l, Rmult_le_compat_l; [assumption | now apply solution_within]. }
    exists (fixed + gamma (S n) *: (w' - w))%vec. split.
    - rewrite <- Rplus_assoc. apply norm_plus_le; [assumption|]. unfold w'. destruct anchor_moves.
      + apply norm_scale_le, bounded; [lra | apply step_towards_in_dom | assumption].
      + rewrite norm_scale, distance_to_itself. lra.
    - intros fresh. apply div_le; [assumption|]. rewrite Rmult_comm, <- norm_scale_nonneg by lra.
      eapply Rle_trans; [apply prox_distance; [assumption | now apply (moving_path_residual w n z g)]|].
      right. f_equal. unfold fixed, foreseen, release, Ball.gamma.
      change (halpern_step schedule n z g) with z'. fold z'. cbn [started_at inclusion G z0]. clearbody w' z'. same_vector.
  Qed.

  Local Notation z := (moving_storm schedule).
  Let anchor n h := snd (moving_state schedule n h).
  Let v n (h : history (S n)) := estimator (fst (moving_state schedule (S n) h)).
  Let speed n (h : history (S n)) := ‖z (S n) h - z n (fst h)‖ / eta n.
  Let error n (h : history (S n)) := ‖v n h - G (z n (fst h))‖.

  Lemma moving_in_dom n h : dom r (z n h).
  Proof. destruct n; [apply start_in_dom | apply step_towards_in_dom]. Qed.

  Let anchor_in_dom n h : dom r (anchor n h).
  Proof.
    induction n as [|n earlier]; [apply start_in_dom|]. unfold anchor. cbn [moving_state moving_step snd].
    destruct anchor_moves; [apply step_towards_in_dom | apply earlier].
  Qed.

  Let fresh n (h : history (S n)) := new_noise (alpha (S n)) (z (S n) h) (z n (fst h)).

  Let estimator_next n h xi :
    v (S n) (h, xi) = (G (z (S n) h) + (1 - alpha (S n)) *: (v n h - G (z n (fst h))) + fresh n h xi)%vec.
  Proof.
    change (v (S n) (h, xi)) with
      (estimate (z (S n) h) xi + (1 - alpha (S n)) *: (v n h - estimate (z n (fst h)) xi))%vec.
    unfold fresh, new_noise, noise. same_vector.
  Qed.

  (** [extra] bounds what the moves have added to the speed. The noise that it causes must fit in the spare room. *)
  Context {Lambda sigma spare : R} {b : Bounds} (above : majorises schedule Lambda 0 sigma diameter spare b).
  Hypotheses (variance : variance_bounded 0 sigma) (smooth : noise_lipschitz Lambda) (Lambda_sign : 0 <= Lambda).
  Variable extra : nat -> R.
  Hypothesis extra_sign : forall n, 0 <= extra n.
  Hypothesis extra_next : forall n, M n * extra n + jump (S n) <= extra (S n).
  Hypothesis extra_noise : forall n, (1 - alpha (S n)) * (Lambda * eta n * extra n) <= alpha (S n) * spare.

  Let bounds_hold n :
    rms_le (E (S n)) (fun h => speed n h) (speed_max b n + extra n) /\
    rms_le (E (S n)) (fun h => error n h) (error_max b n).
  Proof.
    induction n as [|n [moved missed]].
    { destruct (majorant_start _ valid above (solution_within z0 start_in_dom) variance) as [moved missed].
      split; [|exact missed]. apply (rms_raise _ _ _ _ moved). generalize (extra_sign 0%nat). lra. }
    pose proof (alpha_nonneg _ valid (S n)). pose proof (alpha_le_1 _ valid n). pose proof (eta_pos _ valid n).
    pose proof (eta_pos _ valid (S n)). pose proof (pull_falls _ valid n). pose proof diameter_nonneg.
    assert (0 <= jump (S n)) by (pose proof (gamma_pos _ valid (S n)); destruct anchor_moves; sign).
    destruct above as [_ _ _ noise_rule error_rule speed_rule], (noise_rule n) as [? level].
    pose (spread h := (1 - alpha (S n)) * (Lambda * eta n * speed n h) + alpha (S n) * (noise_max b n - spare)).
    assert (spread_le : rms_le (E (S n)) spread (fresh_max schedule Lambda b n)).
    { eapply rms_raise; [unfold spread; rms_of_combination|]. generalize (extra_noise n). unfold fresh_max. lra. }
    assert (adds : forall h k known x, Rabs k = 1 -> ‖known‖ <= x ->
              mean_le (given (S n) h) (fun xi => ‖known + k *: fresh n h xi‖ ^ 2) (x ^ 2 + spread h ^ 2)).
    { intros h k known x unit ?. apply known_and_noise; [apply new_noise_centred; apply moving_in_dom | assumption|].
      eapply rms_weaken; [apply (new_noise_bound (S n) h (alpha (S n)) (z (S n) h) (z n (fst h)) variance smooth);
                          auto using moving_in_dom | intros; rewrite unit, Rmult_1_l; split; [sign | apply Rle_refl] |].
      apply Rplus_le_compat; [unfold speed; slack 0 | termwise; apply sqrt_le_of_square; lra]. }
    split.
    - eapply (rms_of_squares _ _ (fun h => M n * speed n h + alpha (S n) * error n h
                                           + ((gamma n - gamma (S n)) * diameter + jump (S n))) spread);
        [intros h | rms_of_combination | exact spread_le |].
      + destruct (moving_path_increment _ n (z n (fst h)) (v n h) (anchor_in_dom n (fst h))) as (known & small & next).
        apply (mean_weaken _ _ _ _ _ (adds h (-1) known _ ltac:(rewrite Rabs_left; lra) small)); [|apply Rle_refl].
        intros xi. apply square_le; [unfold speed; sign|]. refine (Rle_trans _ _ _ _ (next (fresh n h xi))).
        change (step (anchor n (fst h)) n _ _) with (z (S n) h). rewrite <- estimator_next. apply Rle_refl.
      + pose proof (proj1 moved). pose proof (proj1 missed). pose proof (proj1 spread_le). pose proof (extra_next n).
        apply (covers_shift (extra (S n)) _ _ _ (speed_rule n)); try split; sign.
    - eapply (rms_of_squares _ _ (fun h => (1 - alpha (S n)) * error n h) spread);
        [intros h | rms_of_combination | exact spread_le | apply error_rule].
      eapply mean_weaken; [apply (adds h 1 ((1 - alpha (S n)) *: (v n h - G (z n (fst h))))%vec); [apply Rabs_R1|] | |
                           apply Rle_refl].
      + apply norm_scale_le; [lra | apply Rle_refl].
      + intros xi. unfold error. rewrite estimator_next. cbn [fst]. right. do 2 f_equal. same_vector.
  Qed.

  Theorem moving_residual n :
    rms_residual_le (S n) (z (S n)) (residual_max schedule diameter b n + M n * extra n).
  Proof.
    destruct (bounds_hold n) as [moved missed]. pose proof (gamma_pos _ valid n). pose proof diameter_nonneg.
    pose proof (fun h : history (S n) =>
      moving_path_residual _ n (z n (fst h)) (v n h) (anchor_in_dom n (fst h))) as path. cbv zeta in path.
    eexists. split; [intros h; exact (proj1 (path h))|].
    rms_below (fun h => M n * speed n h + error n h + gamma n * diameter); [|unfold residual_max; lra].
    intros h. split; [sign | exact (proj2 (path h))].
  Qed.
End Recursions.
