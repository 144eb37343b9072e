(** If a schedule's certificate passes the checker, the rate holds with its constant: one theorem for each method. *)
From Halpern Require Transfer Rates.
From Halpern Require Export Rational Methods.
From Coq Require Export List.

Module Certificate.
  Record t := {
    L : Q; Lambda : Q; B : Q; sigma : Q; D : Q;
    a : Q; c : Q; H : Q; power : Q;
    constant : Q;
    length : Q;  (* the unit of the last six entries of a row *)
    rows : list (Rules.Row Q)
  }.
End Certificate.

(** A row from whole numbers. The first two are numerators over [denominator]. *)
Definition row_over (denominator : positive) (y m P nu v e w rho : Z) : Rules.Row Q :=
  Rules.Build_Row Q (y # denominator) (m # denominator) (P # 1) (nu # 1) (v # 1) (e # 1) (w # 1) (rho # 1).

Section Soundness.
  Variable certificate : Certificate.t.
  Local Notation L_max := (Certificate.L certificate).
  Local Notation Lambda := (Certificate.Lambda certificate).
  Local Notation B := (Certificate.B certificate).
  Local Notation sigma := (Certificate.sigma certificate).
  Local Notation D_max := (Certificate.D certificate).
  Local Notation a := (Certificate.a certificate).
  Local Notation c := (Certificate.c certificate).
  Local Notation H_value := (Certificate.H certificate).
  Local Notation power := (Certificate.power certificate).
  Local Notation K := (Certificate.constant certificate).
  Local Notation schedule := (power_schedule (real a) (real c) (real H_value) (real power)).

  Definition check_with (storm_Lambda storm_B storm_sigma single_B single_sigma : Q) : bool :=
    Checker.check_in_units
      (Rules.Build_Data Q L_max D_max storm_Lambda storm_B storm_sigma single_B single_sigma a c H_value power K)
      (Certificate.length certificate) (Certificate.rows certificate).

  Definition check_storm : bool := check_with Lambda B sigma 0 0.
  Definition check_anchored : bool := check_with 0 0 0 0 0.
  Definition check_single_call : bool := negb (Qle_bool L_max 0) && check_with 0 0 0 B sigma.

  (** The exponents, in lowest terms. *)
  Definition residual_rate : Q := Qred (1 - power).
  Definition mapping_rate : Q := Qred (Qmin (1 - power) (power - 1 / 2)).

  Definition storm_guarantee : Prop :=
    forall (V : Hilbert) (P : Problem V) (oracle : Oracle P),
      L <= real L_max -> D <= real D_max -> variance_bounded (real B) (real sigma) ->
        mean_square_lipschitz (real Lambda) ->
      forall t : nat, (1 <= t)%nat -> rms_residual_le t (storm schedule t) (real K / t ^^ real residual_rate).

  Definition anchored_guarantee : Prop :=
    forall (V : Hilbert) (P : Problem V), L <= real L_max -> D <= real D_max ->
      forall t : nat, (1 <= t)%nat ->
        exists s, subgradient r (anchored schedule t) s /\
          ‖G (anchored schedule t) + s‖ <= real K / t ^^ real residual_rate.

  Definition single_call_guarantee : Prop :=
    forall (V : Hilbert) (P : Problem V) (oracle : Oracle P),
      L <= real L_max -> D <= real D_max -> variance_bounded (real B) (real sigma) ->
      forall t : nat, (1 <= t)%nat ->
        rms_le (E t) (fun h => ‖gradient_mapping (1 / real L_max) (single_call schedule t h)‖)
          (real K / t ^^ real mapping_rate).

  Theorem storm_certificate_sound : check_storm = true -> storm_guarantee.
  Proof.
    intros (first & valid & start & rows)%Transfer.units_transfer V P oracle L_small D_small variance smooth t.
    unfold residual_rate. autorewrite with real.
    exact (Rates.storm_rate_of_rules valid L_small D_small start rows t variance (Operator.noise_difference _ smooth)).
  Qed.

  Theorem anchored_certificate_sound : check_anchored = true -> anchored_guarantee.
  Proof.
    intros (first & valid & start & rows)%Transfer.units_transfer V P L_small D_small t.
    unfold residual_rate. autorewrite with real.
    exact (Rates.anchored_rate_of_rules valid L_small D_small start rows t).
  Qed.

  Theorem single_call_certificate_sound : check_single_call = true -> single_call_guarantee.
  Proof.
    intros [L_pos%real_lt
      (first & valid & start & rows)%Transfer.units_transfer]%andb_prop V P oracle L_small D_small variance t.
    unfold mapping_rate. autorewrite with real.
    exact (Rates.single_call_rate_of_rules valid L_small D_small start rows variance t L_pos).
  Qed.

  Theorem sharp_schedule_rate :
    (check_storm = true -> storm_guarantee) /\
    (check_anchored = true -> anchored_guarantee) /\
    (check_single_call = true -> single_call_guarantee).
  Proof. auto using storm_certificate_sound, anchored_certificate_sound, single_call_certificate_sound. Qed.
End Soundness.
