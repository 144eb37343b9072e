(** Runs of samples, in which the law of each sample may depend on all the earlier ones. *)
From Halpern Require Export Inequalities.

(** The samples xi_0, ..., xi_{t-1}. A function of a history is what the paper calls F_t-measurable. *)
Fixpoint History (Sample : Type) (t : nat) : Type :=
  match t with
  | O => unit
  | S t => History Sample t * Sample
  end.

(** [given t h] is the law of xi_t after the history [h]: its means are the paper's E_t. *)
Class Sampling := { Sample : Type; given : forall t, History Sample t -> Law Sample }.
Notation history := (History Sample).

Definition certain : Expectation unit.
Proof.
  refine {| majorised f c := f tt <= c |}; try (intros; nra).
  intros f g c d ? below ?. specialize (below tt). lra.
Defined.

Section History.
  Context {sampling : Sampling}.

  (** The paper's E, on functions of the first [t] samples. *)
  Fixpoint E (t : nat) : Expectation (history t) :=
    match t with
    | O => certain
    | S t => and_then (E t) (fun h => given t h)
    end.

  Lemma mean_at_start (f : history 0 -> R) c : f tt <= c -> mean_le (E 0) f c.
  Proof. intros. now apply mean_of_majorised. Qed.

  Lemma tower t (g : history t -> R) (f : history (S t) -> R) c :
    (forall h, mean_le (given t h) (fun xi => f (h, xi)) (g h)) -> mean_le (E t) g c -> mean_le (E (S t)) f c.
  Proof. intros. apply mean_of_majorised. now exists g. Qed.

  Lemma mean_of_past t (f : history t -> R) c : mean_le (E t) f c -> mean_le (E (S t)) (fun h => f (fst h)) c.
  Proof. apply tower. intros h. apply (mean_constant _ (f h)). Qed.

  Lemma rms_of_past t (f : history t -> R) c : rms_le (E t) f c -> rms_le (E (S t)) (fun h => f (fst h)) c.
  Proof. intros [? bound]. split; [assumption | exact (mean_of_past _ _ _ bound)]. Qed.

  (** Noise that is centred given the past is orthogonal to everything that is known from the past. *)
  Lemma orthogonal_sum {V : Space} t (known : history t -> V) (noise : history t -> Sample -> V) k c variance :
    (forall h, centred (given t h) (noise h)) ->
    mean_le (E t) (fun h => ‖known h‖ ^ 2) c ->
    mean_le (E (S t)) (fun h => ‖noise (fst h) (snd h)‖ ^ 2) variance ->
    mean_le (E (S t)) (fun h => ‖known (fst h) + k *: noise (fst h) (snd h)‖ ^ 2) (c + k ^ 2 * variance).
  Proof.
    intros is_centred ?%mean_of_past ?.
    assert (mean_le (E (S t)) (fun h => ⟨(2 * k) *: known (fst h), noise (fst h) (snd h)⟩) 0).
    { apply (tower t (fun _ => 0));
        [intros h; apply mean_of_has_mean, (is_centred h ((2 * k) *: known h)%vec) | apply mean_constant]. }
    mean_below (fun h : history (S t) => ‖known (fst h)‖ ^ 2 + ⟨(2 * k) *: known (fst h), noise (fst h) (snd h)⟩
                                         + k ^ 2 * ‖noise (fst h) (snd h)‖ ^ 2); [intros; expand|]; lra.
  Qed.

  (** [m] is the expectation of [f], found by integrating out the samples from the last to the first. *)
  Fixpoint has_expectation (t : nat) : (history t -> R) -> R -> Prop :=
    match t with
    | O => fun f m => f tt = m
    | S t => fun f m =>
        exists g, (forall h, has_mean (given t h) (fun xi => f (h, xi)) (g h)) /\ has_expectation t g m
    end.

  (** [mean_le] means what it should: it bounds the expectation whenever there is one. *)
  Theorem mean_le_sound t f m c : has_expectation t f m -> mean_le (E t) f c -> m <= c.
  Proof.
    revert f c. induction t as [|t earlier]; intros f c exact bound; apply le_epsilon; intros e e_sign.
    - rewrite <- exact. exact (bound e e_sign).
    - destruct exact as (g & g_exact & total). destruct (bound e e_sign) as (g' & conditional & g'_bound).
      apply (earlier g _ total), (mean_weaken _ _ _ _ _ g'_bound); [|lra].
      intros h. apply le_epsilon. intros e' e'_sign.
      destruct (conditional h e' e'_sign) as (majorant & n & n_exact & below & ?).
      pose proof (has_mean_monotone _ _ _ _ _ _ (g_exact h) n_exact below). lra.
  Qed.

  Lemma mean_above_constant t f c lower : mean_le (E t) f c -> (forall h, lower <= f h) -> lower <= c.
  Proof.
    intros bound above. apply (mean_le_sound t (fun _ => lower)).
    - clear. induction t; [reflexivity|]. exists (fun _ => lower). auto using has_mean_constant.
    - apply (mean_weaken _ _ _ _ _ bound above), Rle_refl.
  Qed.
End History.
