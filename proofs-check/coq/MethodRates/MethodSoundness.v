(** A certificate that passes the checker proves its claim, whatever the method file. *)
From Coq Require Import FunctionalExtensionality.
From Halpern Require Export Induction.

Lemma assuming_all {A} (has : A -> Prop) assumptions (conclusion : Prop) :
  ((forall assumption, In assumption assumptions -> has assumption) -> conclusion) ->
    assuming has assumptions conclusion.
Proof.
  induction assumptions as [|first rest later]; cbn; [now intros given; apply given|]. intros given ?. apply later.
  intros. apply given. intros ? [<-|]; auto.
Qed.

Section ExactOracle.
  Context {V : Hilbert} (P : Inclusion V).

  Definition sure : Law unit.
  Proof.
    refine {| has_mean f m := f tt = m |}; try (intros; subst; lra). intros f g m n <- <- below. apply below.
  Defined.

  Definition noiseless : Oracle P.
  Proof.
    refine {| sampling := {| given _ _ := sure |}; estimate z _ := G z |}. intros t h z _ w. cbn. expand. lra.
  Defined.

  Lemma noiseless_mean n f : mean_nonpositive (oracle := noiseless) n f -> f (fun _ => G) <= 0.
  Proof.
    intros bound. apply (mean_above_constant _ _ _ _ (bound n (le_n n))). intros h. right. f_equal. clear.
    induction n as [|n fewer]; [easy|]. cbn [answers_of]. rewrite <- fewer. extensionality k. now destruct Nat.eqb.
  Qed.
End ExactOracle.

Theorem method_certificate_sound claim evidence : check_method claim evidence = true -> method_guarantee claim.
Proof.
  intros accepted. unfold method_guarantee. pose proof (@error_bounded claim evidence) as bounded.
  destruct (Claim.on_oracle claim) as [|first others].
  - intros V P. apply assuming_all. intros of_problem t late.
    destruct (bounded V P (noiseless P) of_problem ltac:(easy) t accepted late)
      as (error & ? & measured & small%noiseless_mean).
    specialize (measured (fun _ => G)).
    assert (‖error (fun _ => G)‖ <= real (Claim.constant claim) / t ^^ real (Claim.rate claim))
      by (apply le_of_square_le; lra).
    unfold exact_iterate. destruct (Claim.measure claim); cbn [measures] in measured; [|now rewrite <- measured].
    eexists. split; [exact measured|]. now regroup (error (fun _ => G)).
  - intros V P oracle. apply assuming_all. intros of_problem. apply assuming_all. intros of_oracle t late.
    destruct (bounded V P oracle of_problem of_oracle t accepted late) as (error & ? & measured & small).
    specialize (small _ (le_n _)). cbv beta in small. set (bound := _ / _) in *.
    assert (rms : forall f, (forall h, f h = error (answers_of _ h)) ->
      rms_le (E (drawn (Claim.method claim) t)) (fun h => ‖f h‖) bound).
    { intros f equal. split; [easy|].
      mean_below (fun h => ‖error (answers_of (drawn (Claim.method claim) t) h)‖ ^ 2 - bound ^ 2 + bound ^ 2);
        [intros; rewrite equal|]; lra. }
    destruct (Claim.measure claim); cbn [measures] in measured; [|apply rms; intros; now rewrite measured].
    eexists. split; [intros h; apply measured|]. apply rms. intros h. unfold iterate. same_vector.
Qed.
