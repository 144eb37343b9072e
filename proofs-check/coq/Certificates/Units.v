(** The rules do not depend on the units of G and of z. So the checker may work where the numbers are short. *)
From Halpern Require Export Rules.

Section Units.
  Context {data : Data R} (gain length : R).
  Hypotheses (gain_pos : 0 < gain) (length_pos : 0 < length) (valid : data_rules).

  Definition rescaled_data : Data R := {|
    L_max := gain * L_max; D_max := length * D_max;
    Lambda := gain * Lambda; B := gain * B; sigma := gain * length * sigma;
    B_single := gain * B_single; sigma_single := gain * length * sigma_single;
    a := a; c := c; step_divisor := gain * H; p := p; K := gain * length * K
  |}.

  Definition rescaled_row (x : Row R) : Row R := {|
    y := y x; m := m x; P := length * P x; nu := length * nu x;
    v := length * v x; e := length * e x; w := length * w x; rho := length * rho x
  |}.

  Let H_pos := H_sign valid.
  Let a_pos := a_sign valid.

  Local Ltac open_units :=
    unfold row_constant, fresh_bound, next_u in *;
    cbn [rescaled_data rescaled_row L_max D_max Lambda B sigma B_single
      sigma_single a c step_divisor p K y m P nu v e w rho].

  (** The goal is [rule] with both sides multiplied by [factor]. *)
  Local Ltac times factor rule :=
    lazymatch type of rule with ?left <= ?right => slack (factor * (right - left)) end.

  Lemma rescaled_data_rules : @data_rules rescaled_data.
  Proof. destruct valid. split; open_units; sign. Qed.

  Lemma rescaled_start_rules x : start_rules x -> @start_rules rescaled_data (rescaled_row x).
  Proof.
    intros [decay increment error tracking]. split; open_units.
    - exact decay.
    - times (length ^ 2) increment.
    - times (length ^ 2) error.
    - times ((gain * length) ^ 2) tracking.
  Qed.

  Lemma rescaled_row_rules u x : row_rules u x -> @row_rules rescaled_data u (rescaled_row x).
  Proof.
    intros [? ? ? ? ? ? ? ? contraction radius noise tracking bound]. split; open_units.
    1-8: sign.
    - times 1 contraction.
    - times (length ^ 2) radius.
    - times ((gain * length) ^ 2) noise.
    - times ((gain * length) ^ 2) tracking.
    - times (gain * length) bound.
  Qed.

  Lemma rescaled_step_rules u x x' :
    0 < u -> step_rules u x x' -> @step_rules rescaled_data u (rescaled_row x) (rescaled_row x').
  Proof.
    intros ? [decay increment error tracking]. split; open_units.
    - exact decay.
    - times (length ^ 2) increment.
    - times (length ^ 2) error.
    - times (length ^ 2) tracking.
  Qed.

  Lemma rescaled_tail_rules u x : 0 < u -> tail_rules u x -> @tail_rules rescaled_data u (rescaled_row x).
  Proof.
    intros ? [contraction radius increment error tracking bound]. split; open_units.
    - exact contraction.
    - times (length ^ 2) radius.
    - times (length ^ 2) increment.
    - times (length ^ 2) error.
    - times (length ^ 2) tracking.
    - times (gain * length) bound.
  Qed.

  Lemma rescaled_continues u x : 0 < u -> continues u x -> @continues rescaled_data u (rescaled_row x).
  Proof.
    intros u_pos rows. induction rows as [u x row tail | u x x' row step _ later].
    - apply last_row; [now apply rescaled_row_rules | now apply rescaled_tail_rules].
    - apply (inner_row _ _ (rescaled_row x')); [now apply rescaled_row_rules | now apply rescaled_step_rules |].
      apply later. unfold next_u. sign.
  Qed.
End Units.
