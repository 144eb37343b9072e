(** What the checker accepts over the rationals meets the rules over the reals. *)
From Halpern Require Export Checker Units.

Definition real_data (data : Data Q) : Data R := {|
  L_max := real L_max; D_max := real D_max; Lambda := real Lambda; B := real B; sigma := real sigma;
  B_single := real B_single; sigma_single := real sigma_single;
  a := real a; c := real c; step_divisor := real H; p := real p; K := real K
|}.

Definition real_row (x : Row Q) : Row R := {|
  y := real (y x); m := real (m x); P := real (P x); nu := real (nu x);
  v := real (v x); e := real (e x); w := real (w x); rho := real (rho x)
|}.

Lemma real_square x : real (square x) = real x ^ 2.
Proof. unfold square. rewrite real_mult. ring. Qed.

Lemma real_following_u u : real (following_u u) = next_u (real u).
Proof. unfold following_u. now autorewrite with real. Qed.
#[local] Hint Rewrite real_square real_following_u : real.

(** Each comparison of a check is, word for word, the rule in the same place. *)
Ltac transfer :=
  let accepted := fresh in
  intros accepted; repeat (apply andb_prop in accepted; destruct accepted as [accepted ?]);
  repeat match goal with
  | comparison : _ = true |- _ =>
      (apply real_lt in comparison || apply real_le in comparison); autorewrite with real in comparison
  end;
  split; assumption.

Section Transfer.
  Context {data : Data Q}.
  Local Notation reals := (real_data data).

  Lemma data_transfer : check_data = true -> @data_rules reals.
  Proof. transfer. Qed.

  Lemma start_transfer x : check_start x = true -> @start_rules reals (real_row x).
  Proof. transfer. Qed.

  Lemma row_transfer u x : check_row u x = true -> @row_rules reals (real u) (real_row x).
  Proof. transfer. Qed.

  Lemma step_transfer u x x' : check_step u x x' = true -> @step_rules reals (real u) (real_row x) (real_row x').
  Proof. transfer. Qed.

  Lemma tail_transfer u x : check_tail u x = true -> @tail_rules reals (real u) (real_row x).
  Proof. transfer. Qed.

  Lemma rows_transfer later : forall u x, check_rows u x later = true -> @continues reals (real u) (real_row x).
  Proof.
    induction later as [|x' rest remaining]; intros u x [row%row_transfer accepted]%andb_prop.
    - apply last_row, tail_transfer; assumption.
    - apply andb_prop in accepted as [step%step_transfer later%remaining]. rewrite real_following_u in later.
      exact (inner_row _ _ _ row step later).
  Qed.

  Lemma check_transfer rows : check rows = true ->
    exists first, @data_rules reals /\ @start_rules reals first /\ @continues reals (/ real a) first.
  Proof.
    destruct rows as [|first later]; [discriminate|]. intros [[? ?]%andb_prop ?]%andb_prop.
    exists (real_row first). rewrite <- real_inv.
    split; [now apply data_transfer | split; [now apply start_transfer | now apply (rows_transfer later)]].
  Qed.
End Transfer.

Lemma units_transfer (data : Data Q) length rows : check_in_units data length rows = true ->
  exists first, @data_rules (real_data data) /\ @start_rules (real_data data) first /\
    @continues (real_data data) (/ real a) first.
Proof.
  intros [[H_pos%real_lt length_pos%real_lt]%andb_prop (first & valid & start & later)%check_transfer]%andb_prop.
  change (real 0) with 0 in *.
  replace (real_data data) with (@rescaled_data (real_data (in_units data length)) (real H) (real length)).
  - exists (rescaled_row (real length) first).
    split; [now apply rescaled_data_rules
      | split; [now apply rescaled_start_rules | apply rescaled_continues; trivial]].
    apply Rinv_0_lt_compat, valid.
  - unfold rescaled_data, real_data, in_units.
    cbn [L_max D_max Lambda B sigma B_single sigma_single a c step_divisor p K].
    autorewrite with real. change (real 1) with 1. f_equal; field; sign.
Qed.
