(** Equations for a method file's scalars, and for running it one step at a time. *)
From Halpern Require Export Draws.

Lemma batch_size_is t size (n : nat) : n < scalar_at t size <= S n -> batch_size t size = S n.
Proof.
  intros range. rewrite S_INR, INR_IZR_INZ in range. unfold batch_size, ceiling, Int_part.
  rewrite <- (up_tech _ (- Z.of_nat n - 1)); rewrite ?plus_IZR, ?minus_IZR, ?opp_IZR; lia || lra.
Qed.

Lemma single_sample t : batch_size t (Syntax.Integer 1) = 1%nat.
Proof. apply batch_size_is. cbn. lra. Qed.

Lemma raised_positive x p : 0 < x -> raised x p = x ^^ p.
Proof. unfold raised. now destruct Rlt_dec. Qed.

Lemma whole_part n : Int_part (IZR n) = n.
Proof. unfold Int_part. rewrite <- (up_tech (IZR n) n); rewrite ?plus_IZR; lia || lra. Qed.

Lemma raised_whole x n : raised x (IZR n) = powerRZ x n.
Proof. unfold raised. destruct Rlt_dec; [now rewrite powerRZ_Rpower | now rewrite whole_part]. Qed.

Lemma drawn_after m t : drawn m (S t) = (drawn m t + list_sum (map draws (at_step t (Syntax.step m))))%nat.
Proof. unfold drawn. now rewrite <- list_sum_app, <- map_app. Qed.

Section Running.
  Context {V : Hilbert} {P : Inclusion V} (a : @Answers V).

  Lemma used_after lines : forall state,
    snd (fold_left (perform a) lines state) = (snd state + list_sum (map draws lines))%nat.
  Proof.
    induction lines as [|[t s] lines rest]; intros [memory used]; [cbn; lia|].
    cbn [fold_left map]. rewrite rest. unfold list_sum. cbn [perform snd fold_right]. lia.
  Qed.

  Lemma memory_after_step m t :
    memory_after m (S t) a = fst (fold_left (perform a) (at_step t (Syntax.step m)) (memory_after m t a, drawn m t)).
  Proof.
    unfold memory_after. cbn [trace]. rewrite fold_left_app. do 2 f_equal.
    apply injective_projections; [easy | apply used_after].
  Qed.

  Lemma mean_of_one used z : batch_mean a used 1 z = a used z.
  Proof. unfold batch_mean. cbn [sum_of INR]. rewrite Nat.add_0_r. unfold null. same_vector. Qed.
End Running.
