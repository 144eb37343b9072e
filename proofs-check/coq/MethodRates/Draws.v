(** Random quantities as functions of a run's answers, and the noise of a batch. *)
From Halpern Require Export MethodFile.

Section Draws.
  Context {V : Hilbert} {P : Inclusion V} {oracle : Oracle P}.
  Notation Answers := (@Answers V).

  Definition agree (n : nat) (a a' : Answers) : Prop := forall k, (k < n)%nat -> a k = a' k.

  (** The first [n] samples determine it. *)
  Definition determined {X} (n : nat) (f : Answers -> X) : Prop := forall a a', agree n a a' -> f a = f a'.

  Lemma agree_fewer n m a a' : agree m a a' -> (n <= m)%nat -> agree n a a'.
  Proof. intros same ? k ?. apply same. lia. Qed.

  (** Its mean is at most 0, once [n] samples are drawn. *)
  Definition mean_nonpositive (n : nat) (f : Answers -> R) : Prop :=
    forall m, (n <= m)%nat -> mean_le (E m) (fun h => f (answers_of m h)) 0.

  Lemma nonpositive_always n f : (forall a, f a <= 0) -> mean_nonpositive n f.
  Proof. intros ? m _. apply (mean_weaken _ _ _ _ _ (mean_constant _ 0)); auto using Rle_refl. Qed.

  Lemma nonpositive_sum n f g k h :
    mean_nonpositive n f -> mean_nonpositive n g -> 0 <= k -> (forall a, h a <= f a + k * g a) -> mean_nonpositive n h.
  Proof.
    intros of_f of_g ? below m order. specialize (of_f m order). specialize (of_g m order).
    mean_below (fun h => f (answers_of m h) + k * g (answers_of m h)); [auto | lra].
  Qed.

  Lemma nonpositive_scale n g k h : mean_nonpositive n g -> 0 <= k -> (forall a, h a <= k * g a) ->
    mean_nonpositive n h.
  Proof.
    intros ? ? below. apply (nonpositive_sum n (fun _ => 0) g k); auto using nonpositive_always, Rle_refl.
    intros a. now rewrite Rplus_0_l.
  Qed.

  Lemma nonpositive_later n m f : mean_nonpositive n f -> (n <= m)%nat -> mean_nonpositive m f.
  Proof. intros bound ? k ?. apply bound. lia. Qed.

  Definition answer_to (xi : Sample) (z : V) : V := estimate z xi.

  Lemma nonpositive_fresh n (F : Answers -> (V -> V) -> R) :
    determined n F -> (forall a h, mean_le (given n h) (fun xi => F a (answer_to xi)) 0) ->
    mean_nonpositive (S n) (fun a => F a (a n)).
  Proof.
    assert (past : forall m h, agree m (answers_of (S m) h) (answers_of m (fst h))).
    { intros m h k ?. cbn. destruct (Nat.eqb_spec k m); [lia | easy]. }
    intros known each m order. induction order as [|m order earlier].
    - apply (tower n (fun _ => 0)); [|apply mean_constant]. intros h.
      apply (mean_weaken _ _ _ _ _ (each (answers_of n h) h)); [|lra]. intros xi.
      rewrite (known _ _ (past n (h, xi))). cbn. rewrite Nat.eqb_refl. apply Rle_refl.
    - apply (mean_weaken _ _ _ _ _ (mean_of_past _ _ _ earlier)); [|lra]. intros h.
      rewrite (known _ (answers_of m (fst h))), (past m h n);
        [apply Rle_refl | lia | apply (agree_fewer n m); [easy | lia]].
  Qed.

  Lemma sum_of_same count (f g : nat -> V) : (forall k, (k < count)%nat -> f k = g k) ->
    sum_of count f = sum_of count g.
  Proof. induction count as [|count fewer]; intros same; cbn; [easy|]. rewrite fewer, same; auto. Qed.

  Lemma sum_of_minus count (f g : nat -> V) :
    sum_of count (fun k => f k - g k)%vec = (sum_of count f - sum_of count g)%vec.
  Proof. induction count as [|count fewer]; cbn; rewrite ?fewer; unfold null; same_vector. Qed.

  Lemma sum_of_constant count (v : V) : sum_of count (fun _ => v) = (count *: v)%vec.
  Proof.
    induction count as [|count fewer]; cbn [sum_of]; rewrite ?fewer, ?S_INR; unfold null; cbn [INR]; same_vector.
  Qed.

  Lemma batch_noise a used count z : (0 < count)%nat ->
    (batch_mean a used count z - G z = / count *: sum_of count (fun k => a (used + k)%nat z - G z))%vec.
  Proof. intros ?%lt_0_INR. rewrite sum_of_minus, sum_of_constant. unfold batch_mean. cbn [INR] in *. same_vector. Qed.

  (** [noise a answer] is the noise of one answer, at points that the first [n] samples determine. *)
  Section Batch.
    Variables (n : nat) (noise : Answers -> (V -> V) -> V).
    Hypotheses (known : determined n noise)
               (fair : forall a k h, centred (given k h) (fun xi => noise a (answer_to xi))).

    Definition noise_sum (count : nat) (a : Answers) : V := sum_of count (fun k => noise a (a (n + k)%nat)).

    Lemma noise_sum_determined count : determined (n + count) (noise_sum count).
    Proof.
      intros a a' same. apply sum_of_same. intros k ?.
      rewrite (known a a'), same; [easy | lia | apply (agree_fewer _ _ _ _ same); lia].
    Qed.

    Lemma fresh_orthogonal count w : determined (n + count) w ->
      mean_nonpositive (n + S count) (fun a => ⟨w a, noise a (a (n + count)%nat)⟩).
    Proof.
      intros w_known. rewrite Nat.add_succ_r. apply (nonpositive_fresh _ (fun a answer => ⟨w a, noise a answer⟩)).
      - intros a a' same. rewrite (w_known a a'), (known a a'); [easy | apply (agree_fewer _ _ _ _ same); lia | easy].
      - intros a h. apply mean_of_has_mean, fair.
    Qed.

    Lemma batch_orthogonal w count : determined n w -> mean_nonpositive (n + count) (fun a => ⟨w a, noise_sum count a⟩).
    Proof.
      intros w_known. induction count as [|count fewer].
      - apply nonpositive_always. intros a. cbn. unfold null. expand. lra.
      - eapply (nonpositive_sum _ _ _ 1);
          [apply (nonpositive_later _ _ _ fewer); lia | apply (fresh_orthogonal count w) | lra|].
        + intros a a' same. apply w_known, (agree_fewer _ _ _ _ same). lia.
        + intros a. unfold noise_sum. cbn [sum_of]. rewrite inner_plus_right. lra.
    Qed.

    Variable variance : Answers -> R.
    Hypotheses (variance_known : determined n variance)
               (bounded : forall a k h, mean_le (given k h) (fun xi => ‖noise a (answer_to xi)‖ ^ 2) (variance a)).

    Lemma batch_sum_variance count :
      mean_nonpositive (n + count) (fun a => ‖noise_sum count a‖ ^ 2 - count * variance a).
    Proof.
      induction count as [|count fewer].
      - apply nonpositive_always. intros a. unfold noise_sum. cbn [sum_of INR]. unfold null. expand. lra.
      - assert (last : mean_nonpositive (n + S count) (fun a => ‖noise a (a (n + count)%nat)‖ ^ 2 - variance a)).
        { rewrite Nat.add_succ_r. apply (nonpositive_fresh _ (fun a answer => ‖noise a answer‖ ^ 2 - variance a)).
          - intros a a' same%(agree_fewer n); [|lia]. now rewrite (known a a'), (variance_known a a').
          - intros a h. pose proof (bounded a _ h).
            mean_below (fun xi => ‖noise a (answer_to xi)‖ ^ 2 + - variance a); intros; lra. }
        apply (nonpositive_later _ (n + S count)) in fewer; [|lia].
        eapply (nonpositive_sum _ _ _ 2); [apply (nonpositive_sum _ _ _ 1 _ fewer last); [lra | intros; apply Rle_refl]
                                          | apply fresh_orthogonal, noise_sum_determined | lra|].
        intros a. rewrite S_INR. unfold noise_sum. cbn [sum_of]. expand. lra.
    Qed.

    Lemma batch_variance (count : nat) N : (0 < count)%nat -> N <= count ->
      mean_nonpositive (n + count) (fun a => N * ‖/ count *: noise_sum count a‖ ^ 2 - variance a).
    Proof.
      intros ?%lt_0_INR ?. cbn [INR] in *.
      apply (nonpositive_scale _ _ (/ count) _ (batch_sum_variance count)); [sign|].
      intros a. rewrite norm_scale_nonneg by sign. slack ((count - N) * (‖noise_sum count a‖ / count) ^ 2).
    Qed.
  End Batch.

  (** The mean of the answers' difference is that of G, so it comes off their mean square. *)
  Lemma centred_square {X} (law : Law X) (u : V) (noise : X -> V) moment :
    centred law noise -> mean_le law (fun x => ‖u + noise x‖ ^ 2) moment ->
    mean_le law (fun x => ‖noise x‖ ^ 2) (moment - ‖u‖ ^ 2).
  Proof.
    intros is_centred bound. pose proof (mean_of_has_mean _ _ _ (is_centred (-2 *: u)%vec)).
    mean_below (fun x => ‖u + noise x‖ ^ 2 + ⟨-2 *: u, noise x⟩ + - ‖u‖ ^ 2); [intros; expand|]; lra.
  Qed.
End Draws.

Lemma batch_size_pos t size : (0 < batch_size t size)%nat.
Proof. unfold batch_size. lia. Qed.

Lemma batch_size_large t size : scalar_at t size <= batch_size t size.
Proof.
  unfold batch_size, ceiling. rewrite INR_IZR_INZ. destruct (base_Int_part (- scalar_at t size)) as [below _].
  apply Rle_trans with (IZR (- Int_part (- scalar_at t size))); [rewrite opp_IZR; lra | apply IZR_le; lia].
Qed.
