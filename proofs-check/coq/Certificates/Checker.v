(** The checker: the rules of Rules.v, decided in exact rational arithmetic. *)
From Coq Require Export List.
From Halpern Require Export Rational Rules.

Definition square (x : Q) : Q := x * x.

Section Checker.
  Context {data : Data Q}.
  Local Open Scope Q_scope.
  Local Open Scope bool_scope.
  Local Infix "<=?" := Qle_bool (at level 70) : Q_scope.
  Local Notation "x ²" := (square x) (at level 1, format "x ²") : Q_scope.
  Local Notation q := (1 - p).
  Local Notation k := (p - 1 / 2).

  Definition following_u (u : Q) : Q := Qred (u / (1 + u)).

  Definition check_data : bool :=
    (0 <=? L_max) && (0 <=? D_max) && (0 <=? Lambda) && negb (a <=? 0) && negb (H <=? 0)
    && (1 / 2 <=? p) && negb (1 <=? p) && (1 / 2 <=? c) && (c <=? a + 1).

  Definition check_start (x : Row Q) : bool :=
    (1 + k * (/ a - 1) <=? y x)
    && ((a * D_max)² + a * (y x / H)² * ((L_max * D_max)² + sigma²) <=? (v x)²)
    && (a * (y x / H)² * sigma² <=? (e x)²)
    && (sigma_single² <=? a * (H * w x)²).

  Definition check_constant (f factor : Q) (x : Row Q) : bool :=
    (1 + q * f) * H * (factor * v x + e x + a * D_max) + (1 + k * f) * (99 / 70) * L_max * w x <=? K.

  Definition check_row (u : Q) (x : Row Q) : bool :=
    (0 <=? y x) && (0 <=? m x) && (0 <=? P x) && (0 <=? nu x)
      && (0 <=? v x) && (0 <=? e x) && (0 <=? w x) && (0 <=? rho x)
    && ((1 - a * u)² + (L_max / H * y x)² * u <=? (m x)²)
    && ((a * D_max)² + (m x * v x + e x)² <=? (a * P x)²)
    && (sigma² + (B * P x)² <=? (H * nu x)²)
    && (sigma_single² + (B_single * (P x + y x * w x))² <=? (H * rho x)²)
    && check_constant ((1 - a) * u) (m x) x.

  Definition check_step (u : Q) (x x' : Row Q) : bool :=
    let h := following_u u in
    let g := 1 + q * u in
    let J := u * (g * y x * ((1 - c * h) * (Lambda / H) * v x + c * nu x / (1 + u)))² in
    (y x * (1 - k * h) <=? y x')
    && ((g * (m x * v x + c * h * e x) + q * u * a * D_max)² + J <=? (v x')²)
    && ((g * (1 - c * h) * e x)² + J <=? (e x')²)
    && ((1 + 2 * k * u) * (m x' * w x)² + h * (rho x)² <=? (w x')²).

  Definition check_tail (u : Q) (x : Row Q) : bool :=
    let omega := (1 - m x) / u in
    let A := (omega - q) * v x - c * e x - q * a * D_max in
    let C := c / (1 + u) - q in
    let J := ((1 + q * u) * y x * (Lambda / H * v x + c * nu x))² in
    (m x <=? 1)
    && ((a * D_max)² + (v x + e x)² <=? (a * P x)²)
    && (J + u * A² <=? 2 * A * v x)
    && (J <=? (2 * C - u * C²) * (e x)²)
    && ((rho x)² <=? (2 * omega - omega² * u - 2 * k * (1 + u)) * (w x)²)
    && check_constant (Qmax 0 (1 - a) * u) 1 x.

  Fixpoint check_rows (u : Q) (x : Row Q) (later : list (Row Q)) : bool :=
    check_row u x &&
    match later with
    | nil => check_tail u x
    | x' :: rest => check_step u x x' && check_rows (following_u u) x' rest
    end.

  Definition check (rows : list (Row Q)) : bool :=
    match rows with
    | nil => false
    | first :: later => check_data && check_start first && check_rows (/ a) first later
    end.
End Checker.

(** The same constants in the units in which H and [length] are 1. *)
Definition in_units (data : Data Q) (length : Q) : Data Q := {|
  L_max := Qred (L_max / H); D_max := Qred (D_max / length);
  Lambda := Qred (Lambda / H); B := Qred (B / H); sigma := Qred (sigma / (H * length));
  B_single := Qred (B_single / H); sigma_single := Qred (sigma_single / (H * length));
  a := a; c := c; step_divisor := 1%Q; p := p; K := Qred (K / (H * length))
|}.

(** The last six entries of each row are multiples of [length]. *)
Definition check_in_units (data : Data Q) (length : Q) (rows : list (Row Q)) : bool :=
  negb (Qle_bool H 0) && negb (Qle_bool length 0) && @check (in_units data length) rows.
