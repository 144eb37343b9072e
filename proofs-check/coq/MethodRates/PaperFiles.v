(** storm.method and single_call.method mean the model's two algorithms, whatever their parameters. *)
From Halpern Require Export Methods Running MethodNotation.

Definition storm_file (a c H power : Scalar) : Method :=
  let z := name 0 in let v := name 1 in let w := name 2 in let g := name 3 in let h := name 4 in
  let beta := (a / (t + a))%scalar in
  let eta := (1 / (H * (t + a) ^ power))%scalar in
  let alpha := (c / (t + 1 + a))%scalar in
  method
    [z <- z0;
     [v] <~ sample [z0]]
    [w <- prox ((1 - beta) * z + beta * z0 - eta * v) eta;
     [g; h] <~ sample [w; z];
     v <- g + (1 - alpha) * (v - h);
     z <- w].

Definition single_call_file (a H power : Scalar) : Method :=
  let z := name 0 in let g := name 1 in
  let beta := (a / (t + a))%scalar in
  let eta := (1 / (H * (t + a) ^ power))%scalar in
  method
    [z <- z0]
    [[g] <~ sample [z];
     z <- prox ((1 - beta) * z + beta * z0 - eta * g) eta].

(** The parameter is the same number at every step. *)
Definition is_always (x : Scalar) (number : R) : Prop := forall n, scalar_at n x = number.

Section PaperFiles.
  Context {V : Hilbert} {P : Problem V} {oracle : Oracle P}.
  Variables (a' c' H' power' : Scalar) (a c H power : R).
  Hypotheses (is_a : is_always a' a) (is_c : is_always c' c) (is_H : is_always H' H)
             (is_power : is_always power' power) (a_pos : 0 < a).
  Let schedule := power_schedule a c H power.

  Local Ltac run_statements :=
    cbn [storm_file single_call_file start step trace at_step map fold_left perform fst draws sample combine store
         Nat.eqb Nat.add vector_at scalar_at];
    rewrite ?single_sample, ?mean_of_one, ?is_a, ?is_c, ?is_H, ?is_power, ?raised_positive by sign.

  Lemma agree_on_last n answers (h : history (S n)) : agree (S n) answers (answers_of (S n) h) ->
    agree n answers (answers_of n (fst h)) /\ answers n = fun z => estimate z (snd h).
  Proof.
    intros same. split; [intros k ?|]; rewrite same by lia; cbn [answers_of]; [|now rewrite Nat.eqb_refl].
    destruct (Nat.eqb_spec k n); [lia | easy].
  Qed.

  Theorem single_call_file_draws n : drawn (single_call_file a' H' power') n = n.
  Proof. induction n as [|n before]; [easy|]. rewrite drawn_after, before. run_statements. cbn. lia. Qed.

  Theorem single_call_file_means n (h : history n) :
    memory_after (single_call_file a' H' power') n (answers_of n h) O = single_call schedule n h.
  Proof.
    assert (same : agree n (answers_of n h) (answers_of n h)) by easy. revert same. generalize (answers_of n h) at 1 3.
    intros answers. induction n as [|n before]; [easy|]. intros [earlier%before last]%agree_on_last.
    rewrite memory_after_step, single_call_file_draws. set (memory := memory_after _ _ _) in *. run_statements.
    now rewrite last, earlier.
  Qed.

  (** The file draws each sample one step before Algorithm 2 does, so z_t does not depend on the last one. *)
  Theorem storm_file_draws n : drawn (storm_file a' c' H' power') n = S n.
  Proof.
    induction n as [|n before]; [unfold drawn | rewrite drawn_after, before]; run_statements; cbn; lia.
  Qed.

  Theorem storm_file_means n (h : history (S n)) :
    memory_after (storm_file a' c' H' power') n (answers_of (S n) h) O = storm schedule n (fst h).
  Proof.
    enough (both : forall answers, agree (S n) answers (answers_of (S n) h) ->
              let memory := memory_after (storm_file a' c' H' power') n answers in
              let state := storm_state schedule n (fst h) in
              memory 0%nat = point state /\ memory 1%nat = storm_estimate schedule n state (snd h)) by now apply both.
    intros answers. cbv zeta. induction n as [|n before]; intros [earlier last]%agree_on_last.
    - unfold memory_after. run_statements. now rewrite last.
    - apply before in earlier as [is_z is_v]. rewrite memory_after_step, storm_file_draws.
      set (memory := memory_after _ _ _) in *. run_statements. rewrite Nat.add_0_r, last, is_z, is_v, <- S_INR. easy.
  Qed.
End PaperFiles.
