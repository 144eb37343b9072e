(** The inequalities of Jensen, Cauchy-Schwarz and Minkowski, and the variance of a sum. *)
From Halpern Require Export Expectation InnerProduct.

Section RootMeanSquare.
  Context {X : Type} (E : Expectation X).

  Lemma rms_of_mean f c : 0 <= c -> mean_le E (fun x => f x ^ 2) c -> rms_le E f (sqrt c).
  Proof. intros. split; [sign | now rewrite pow2_sqrt]. Qed.

  Lemma rms_of_square_le f c d : mean_le E (fun x => f x ^ 2) d -> 0 <= c -> d <= c ^ 2 -> rms_le E f c.
  Proof. split; [assumption | now apply (mean_raise _ d)]. Qed.

  Lemma rms_constant c : 0 <= c -> rms_le E (fun _ => c) c.
  Proof. split; [assumption | apply mean_constant]. Qed.

  Lemma rms_weaken g d f c : rms_le E g d -> (forall x, 0 <= f x <= g x) -> d <= c -> rms_le E f c.
  Proof.
    intros [? bound] below ?. split; [lra|].
    apply (mean_weaken _ _ _ _ _ bound); intros; apply square_le; auto; apply below.
  Qed.

  Lemma rms_raise d f c : rms_le E f d -> d <= c -> rms_le E f c.
  Proof. intros [? bound] ?. split; [lra|]. apply (mean_raise _ _ _ _ bound). termwise. Qed.

  Lemma rms_scale k f c : 0 <= k -> rms_le E f c -> rms_le E (fun x => k * f x) (k * c).
  Proof. intros ? [? bound]. split; [sign|]. mean_below (fun x => k ^ 2 * f x ^ 2); intros; lra. Qed.

  Lemma mean_product f g c d : rms_le E f c -> rms_le E g d -> mean_le E (fun x => f x * g x) (c * d).
  Proof.
    intros f_bound g_bound. pose proof (proj1 f_bound). pose proof (proj1 g_bound).
    apply (mean_limit _ (c + d + 1)); [lra|]. intros e e_range.
    apply (rms_raise _ _ (c + e)) in f_bound as [_ f_bound]; [|lra].
    apply (rms_raise _ _ (d + e)) in g_bound as [_ g_bound]; [|lra].
    mean_below (fun x => (d + e) / (2 * (c + e)) * f x ^ 2 + (c + e) / (2 * (d + e)) * g x ^ 2).
    - intros x. slack (((d + e) * f x - (c + e) * g x) ^ 2 / (2 * (c + e) * (d + e))).
    - slack (e * (1 - e)).
  Qed.

  Lemma jensen f c : rms_le E f c -> mean_le E f c.
  Proof.
    intros bound. apply (mean_weaken _ _ _ _ _ (mean_product _ _ _ _ bound (rms_constant 1 Rle_0_1))); intros; lra.
  Qed.

  Lemma minkowski f g c d : rms_le E f c -> rms_le E g d -> rms_le E (fun x => f x + g x) (c + d).
  Proof.
    intros f_bound g_bound. pose proof (mean_product _ _ _ _ f_bound g_bound).
    destruct f_bound, g_bound. split; [lra|].
    mean_below (fun x => f x ^ 2 + 2 * (f x * g x) + g x ^ 2); intros; lra.
  Qed.
End RootMeanSquare.

Ltac rms_of_combination :=
  lazymatch goal with
  | |- rms_le _ (fun _ => ?c) _ => apply rms_constant; solve [sign]
  | _ => first [ eassumption
               | apply minkowski; rms_of_combination
               | apply rms_scale; [solve [sign] | rms_of_combination] ]
  end.

(** As [mean_below], for root mean squares. *)
Tactic Notation "rms_below" uconstr(g) :=
  eapply (rms_weaken _ g); [rms_of_combination | cbv beta |].

Section Noise.
  Context {X : Type} {V : Space} (law : Law X).

  Definition centred (noise : X -> V) : Prop := forall w, has_mean law (fun x => ⟨w, noise x⟩) 0.

  Lemma centred_combination k (f g : X -> V) : centred f -> centred g -> centred (fun x => f x - k *: g x)%vec.
  Proof.
    intros f_centred g_centred w.
    replace (fun x => ⟨w, f x - k *: g x⟩) with (fun x => ⟨w, f x⟩ + - k * ⟨w, g x⟩).
    - replace 0 with (0 + - k * 0) by ring. auto using has_mean_plus, has_mean_scale.
    - apply FunctionalExtensionality.functional_extensionality. intros x. expand. ring.
  Qed.

  (** The cross term between a fixed vector and centred noise vanishes. *)
  Lemma mean_square_of_sum (u : V) k noise variance :
    centred noise -> mean_le law (fun x => ‖noise x‖ ^ 2) variance ->
    mean_le law (fun x => ‖u + k *: noise x‖ ^ 2) (‖u‖ ^ 2 + k ^ 2 * variance).
  Proof.
    intros is_centred bound. pose proof (mean_of_has_mean _ _ _ (is_centred ((2 * k) *: u)%vec)).
    mean_below (fun x => ‖u‖ ^ 2 + ⟨(2 * k) *: u, noise x⟩ + k ^ 2 * ‖noise x‖ ^ 2); [intros; expand|]; lra.
  Qed.

  Lemma variance_le_second_moment (u : V) noise moment :
    centred noise -> mean_le law (fun x => ‖u + noise x‖ ^ 2) moment ->
    mean_le law (fun x => ‖noise x‖ ^ 2) moment.
  Proof.
    intros is_centred bound. pose proof (mean_of_has_mean _ _ _ (is_centred (-2 *: u)%vec)).
    mean_below (fun x => ‖u + noise x‖ ^ 2 + ⟨-2 *: u, noise x⟩); [|lra].
    intros x. generalize (inner_nonneg V u). expand. lra.
  Qed.
End Noise.
