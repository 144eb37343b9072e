(** The coefficients that a schedule puts into the recursions, and their form for a power schedule. *)
From Halpern Require Export Methods.

(** eta_{t+1} / eta_t - beta_{t+1}: the weight of one increment in the next. *)
Definition carry (schedule : Schedule) (t : nat) : R := eta schedule (S t) / eta schedule t - beta schedule (S t).

(** The weight of z_t - z0 in the next increment. *)
Definition drift (schedule : Schedule) (t : nat) : R :=
  eta schedule (S t) / eta schedule t * beta schedule t - beta schedule (S t).

(** What the analysis asks of every schedule. *)
Record admissible (schedule : Schedule) : Prop := {
  eta_pos : forall t, 0 < eta schedule t;
  beta_range : forall t, 0 < beta schedule t <= 1;
  carry_nonneg : forall t, 0 <= carry schedule t;
  alpha_nonneg : forall t, 0 <= alpha schedule t
}.

Section PowerSchedule.
  Variables a c H power : R.
  Hypotheses (a_pos : 0 < a) (H_pos : 0 < H) (power_range : 0 <= power <= 1).
  Let schedule := power_schedule a c H power.

  Lemma eta_ratio t : eta schedule (S t) / eta schedule t = (t + a) ^^ power / (t + a + 1) ^^ power.
  Proof.
    cbn [schedule power_schedule eta]. rewrite S_INR. replace (t + 1 + a) with (t + a + 1) by ring. field; sign.
  Qed.

  Lemma eta_ratio_complement t :
    eta schedule (S t) / eta schedule t = (t + a) / (t + a + 1) * ((t + a + 1) ^^ (1 - power) / (t + a) ^^ (1 - power)).
  Proof. rewrite eta_ratio, !(power_complement _ power) by sign. field; sign. Qed.

  Lemma complement_ratio_range (t : nat) :
    1 <= (t + a + 1) ^^ (1 - power) / (t + a) ^^ (1 - power) <= 1 + (1 - power) / (t + a).
  Proof.
    pose proof (pos_INR t). split.
    - apply le_div; [sign|]. rewrite Rmult_1_l. apply power_le; lra.
    - eapply Rle_trans; [apply power_tangent; lra | slack 0].
  Qed.

  Lemma carry_range (t : nat) : t / (t + a + 1) <= carry schedule t <= 1 - (a + power) / (t + a + 1).
  Proof.
    pose proof (pos_INR t). unfold carry. split.
    - rewrite eta_ratio_complement. destruct (complement_ratio_range t) as [above _].
      set (ratio := _ ^^ _ / _) in *. cbn [schedule power_schedule beta]. rewrite S_INR.
      slack ((t + a) / (t + a + 1) * (ratio - 1)).
    - rewrite eta_ratio. cbn [schedule power_schedule beta]. rewrite S_INR.
      eapply Rle_trans; [apply Rplus_le_compat_r, power_tangent; lra | slack 0].
  Qed.

  Lemma drift_range (t : nat) : 0 <= drift schedule t <= a * (1 - power) / ((t + a) * (t + a + 1)).
  Proof.
    pose proof (pos_INR t). unfold drift. rewrite eta_ratio_complement.
    destruct (complement_ratio_range t). set (ratio := _ ^^ _ / _) in *.
    cbn [schedule power_schedule beta]. rewrite S_INR. split.
    - slack (a / (t + a + 1) * (ratio - 1)).
    - slack (a / (t + a + 1) * (1 + (1 - power) / (t + a) - ratio)).
  Qed.

  Lemma power_schedule_admissible : 0 <= c -> admissible schedule.
  Proof.
    intros c_nonneg. split.
    - intros. cbn. sign.
    - intros t. pose proof (pos_INR t). cbn. split; [sign | apply div_le; lra].
    - intros t. eapply Rle_trans; [|apply carry_range]. sign.
    - intros. cbn. sign.
  Qed.
End PowerSchedule.
