(** Upper bounds on expectations. [mean_le E f c] is the paper's "E f <= c".

    It is read as a bound on the outer expectation of [f], which is the ordinary one when [f] is integrable.
    So no proof has to show that a function is measurable, and nothing need be bounded. *)
From Halpern Require Export Arithmetic.

(** The law of one sample. [has_mean f m]: [f] is integrable, and its mean is [m].
    Integration against any probability measure has these four properties. *)
Record Law (X : Type) := {
  has_mean : (X -> R) -> R -> Prop;
  has_mean_constant : forall c, has_mean (fun _ => c) c;
  has_mean_plus : forall f g m n, has_mean f m -> has_mean g n -> has_mean (fun x => f x + g x) (m + n);
  has_mean_scale : forall k f m, has_mean f m -> has_mean (fun x => k * f x) (k * m);
  has_mean_monotone : forall f g m n, has_mean f m -> has_mean g n -> (forall x, f x <= g x) -> m <= n
}.
Arguments has_mean {X}.

(** What one sample and a run of samples have in common. *)
Record Expectation (X : Type) := {
  majorised : (X -> R) -> R -> Prop;
  majorised_constant : forall c, majorised (fun _ => c) c;
  majorised_plus : forall f g c d, majorised f c -> majorised g d -> majorised (fun x => f x + g x) (c + d);
  majorised_scale : forall k f c, 0 <= k -> majorised f c -> majorised (fun x => k * f x) (k * c);
  majorised_weaken : forall f g c d, majorised g d -> (forall x, f x <= g x) -> d <= c -> majorised f c
}.
Arguments majorised {X}.

Definition mean_le {X} (E : Expectation X) (f : X -> R) (c : R) : Prop :=
  forall e, 0 < e -> majorised E f (c + e).

Definition rms_le {X} (E : Expectation X) (f : X -> R) (c : R) : Prop :=
  0 <= c /\ mean_le E (fun x => f x ^ 2) (c ^ 2).

Section Rules.
  Context {X : Type} (E : Expectation X).

  Lemma mean_of_majorised f c : majorised E f c -> mean_le E f c.
  Proof. intros bound e ?. apply (majorised_weaken _ _ _ _ _ _ bound); intros; lra. Qed.

  Lemma mean_constant c : mean_le E (fun _ => c) c.
  Proof. apply mean_of_majorised, majorised_constant. Qed.

  Lemma mean_weaken g d f c : mean_le E g d -> (forall x, f x <= g x) -> d <= c -> mean_le E f c.
  Proof. intros bound ? ? e e_sign. apply (majorised_weaken _ _ _ _ _ _ (bound e e_sign)); auto; lra. Qed.

  Lemma mean_raise d f c : mean_le E f d -> d <= c -> mean_le E f c.
  Proof. intros bound. apply (mean_weaken _ _ _ _ bound). intros; lra. Qed.

  Lemma mean_limit k f c : 0 <= k -> (forall e, 0 < e <= 1 -> mean_le E f (c + e * k)) -> mean_le E f c.
  Proof.
    intros k_sign nearly bound ?. destruct (small_factor k (bound / 2)) as (e & e_range & ?); [lra..|].
    apply (majorised_weaken _ _ _ _ _ _ (nearly e e_range (bound / 2) ltac:(lra))); intros; lra.
  Qed.

  Lemma mean_plus f g c d : mean_le E f c -> mean_le E g d -> mean_le E (fun x => f x + g x) (c + d).
  Proof.
    intros f_bound g_bound e ?. replace (c + d + e) with ((c + e / 2) + (d + e / 2)) by lra.
    apply majorised_plus; [apply f_bound | apply g_bound]; lra.
  Qed.

  Lemma mean_scale k f c : 0 <= k -> mean_le E f c -> mean_le E (fun x => k * f x) (k * c).
  Proof.
    intros k_sign bound. apply (mean_limit k); [assumption|]. intros e [e_sign _].
    replace (k * c + e * k) with (k * (c + e)) by ring. apply mean_of_majorised, majorised_scale; auto.
  Qed.
End Rules.

(** One sample: [f] lies below an integrable function whose mean is at most [c]. *)
Definition outer {X} (law : Law X) : Expectation X.
Proof.
  refine {| majorised f c := exists g m, has_mean law g m /\ (forall x, f x <= g x) /\ m <= c |}.
  - intros c. exists (fun _ => c), c. auto using has_mean_constant, Rle_refl.
  - intros f g c d (f' & m & ? & ? & ?) (g' & n & ? & ? & ?).
    exists (fun x => f' x + g' x), (m + n). auto using has_mean_plus, Rplus_le_compat.
  - intros k f c ? (f' & m & ? & ? & ?).
    exists (fun x => k * f' x), (k * m). auto using has_mean_scale, Rmult_le_compat_l.
  - intros f g c d (g' & m & ? & ? & ?) ? ?. exists g', m. eauto 6 using Rle_trans.
Defined.
Coercion outer : Law >-> Expectation.

Lemma mean_of_has_mean {X} (law : Law X) f m : has_mean law f m -> mean_le law f m.
Proof. intros. apply mean_of_majorised. exists f, m. auto using Rle_refl. Qed.

(** First [x], then [y] given [x]: bound the conditional expectation by [g], then the expectation of [g]. *)
Definition and_then {X Y} (first : Expectation X) (second : X -> Expectation Y) : Expectation (X * Y).
Proof.
  refine {| majorised f c :=
              exists g, (forall x, mean_le (second x) (fun y => f (x, y)) (g x)) /\ mean_le first g c |}.
  - intros c. exists (fun _ => c). auto using mean_constant.
  - intros f g c d (f' & ? & ?) (g' & ? & ?). exists (fun x => f' x + g' x). auto using mean_plus.
  - intros k f c ? (f' & ? & ?). exists (fun x => k * f' x). auto using mean_scale.
  - intros f g c d (g' & conditional & total) ? ?. exists g'. split.
    + intros x. apply (mean_weaken _ _ _ _ _ (conditional x)); auto using Rle_refl.
    + now apply (mean_raise _ d).
Defined.

(** Builds the bound on a nonnegative linear combination from the bounds that are in the context. *)
Ltac mean_of_combination :=
  lazymatch goal with
  | |- mean_le _ (fun _ => ?c) _ => apply mean_constant
  | _ => first [ eassumption
               | apply mean_plus; mean_of_combination
               | apply mean_scale; [solve [sign] | mean_of_combination] ]
  end.

(** [mean_below g] leaves two goals: [f] is below [g], and the bound on [g] is below the one that is wanted. *)
Tactic Notation "mean_below" uconstr(g) :=
  eapply (mean_weaken _ g); [mean_of_combination | cbv beta |].
