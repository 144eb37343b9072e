(** The inequalities that make up a certificate, over the reals.

    Row n belongs to step n, where u = 1 / (n + a). With q = 1 - p and k = p - 1/2 it asserts that

      u^k <= y,    M_n <= m,    rms |z_{n+1} - z0| <= P,    rms |z_{n+1} - z_n| <= u v,    rms |v_n - G z_n| <= H u^q e,

    and that Algorithm 1 is within u^k w of the noise-free sequence at step n + 1.
    H nu and H rho bound the oracle's noise.
    One set of rules serves all methods: the noise that a method does not meet is set to zero. *)
From Halpern Require Export Arithmetic.

Class Data (Number : Type) := {
  L_max : Number; D_max : Number;
  Lambda : Number; B : Number; sigma : Number;  (* the noise that Algorithm 2 meets *)
  B_single : Number; sigma_single : Number;     (* the noise that Algorithm 1 meets *)
  a : Number; c : Number; step_divisor : Number; p : Number;
  K : Number
}.

(* A keyword, so that a hypothesis that Coq names H cannot hide it. *)
Notation "'H'" := step_divisor.

Record Row (Number : Type) := {
  y : Number; m : Number; P : Number; nu : Number; v : Number; e : Number; w : Number; rho : Number
}.
Arguments y {_}. Arguments m {_}. Arguments P {_}. Arguments nu {_}.
Arguments v {_}. Arguments e {_}. Arguments w {_}. Arguments rho {_}.

Section Rules.
  Context {data : Data R}.
  Local Notation q := (1 - p).
  Local Notation k := (p - 1 / 2).

  Definition next_u (u : R) : R := u / (1 + u).

  Record data_rules : Prop := {
    L_max_sign : 0 <= L_max; D_max_sign : 0 <= D_max; Lambda_sign : 0 <= Lambda;
    a_sign : 0 < a; H_sign : 0 < H;
    p_low : 1 / 2 <= p; p_high : p < 1;
    c_low : 1 / 2 <= c; c_high : c <= a + 1
  }.

  Record start_rules (x : Row R) : Prop := {
    start_decay : 1 + k * (/ a - 1) <= y x;
    start_increment : (a * D_max) ^ 2 + a * (y x / H) ^ 2 * ((L_max * D_max) ^ 2 + sigma ^ 2) <= v x ^ 2;
    start_error : a * (y x / H) ^ 2 * sigma ^ 2 <= e x ^ 2;
    start_tracking : sigma_single ^ 2 <= a * (H * w x) ^ 2
  }.

  (** The constant that a row gives, where t u = 1 + f. *)
  Definition row_constant (f factor : R) (x : Row R) : R :=
    (1 + q * f) * H * (factor * v x + e x + a * D_max) + (1 + k * f) * (99 / 70) * L_max * w x.

  Record row_rules (u : R) (x : Row R) : Prop := {
    y_sign : 0 <= y x; m_sign : 0 <= m x; P_sign : 0 <= P x; nu_sign : 0 <= nu x;
    v_sign : 0 <= v x; e_sign : 0 <= e x; w_sign : 0 <= w x; rho_sign : 0 <= rho x;
    rule_contraction : (1 - a * u) ^ 2 + (L_max / H * y x) ^ 2 * u <= m x ^ 2;
    rule_radius : (a * D_max) ^ 2 + (m x * v x + e x) ^ 2 <= (a * P x) ^ 2;
    rule_noise : sigma ^ 2 + (B * P x) ^ 2 <= (H * nu x) ^ 2;
    rule_tracking_noise : sigma_single ^ 2 + (B_single * (P x + y x * w x)) ^ 2 <= (H * rho x) ^ 2;
    rule_bound : row_constant ((1 - a) * u) (m x) x <= K
  }.

  (** The fresh noise of the estimator, in units of H u. *)
  Definition fresh_bound (u : R) (x : Row R) : R := (1 - c * next_u u) * (Lambda / H) * v x + c * nu x / (1 + u).

  Section AtOneRow.
    Variables (u : R) (x : Row R).
    Local Notation h := (next_u u).
    Local Notation g := (1 + q * u).
    Local Notation J := (u * (g * y x * fresh_bound u x) ^ 2).

    Record step_rules (x' : Row R) : Prop := {
      rule_decay : y x * (1 - k * h) <= y x';
      rule_increment : (g * (m x * v x + c * h * e x) + q * u * a * D_max) ^ 2 + J <= v x' ^ 2;
      rule_error : (g * (1 - c * h) * e x) ^ 2 + J <= e x' ^ 2;
      rule_tracking : (1 + 2 * k * u) * (m x' * w x) ^ 2 + h * rho x ^ 2 <= w x' ^ 2
    }.

    Local Notation omega := ((1 - m x) / u).
    Local Notation A := ((omega - q) * v x - c * e x - q * a * D_max).
    Local Notation C := (c / (1 + u) - q).
    Local Notation J_tail := ((g * y x * (Lambda / H * v x + c * nu x)) ^ 2).

    (** What the last row must meet to serve for every later step. *)
    Record tail_rules : Prop := {
      tail_contraction : m x <= 1;
      tail_radius : (a * D_max) ^ 2 + (v x + e x) ^ 2 <= (a * P x) ^ 2;
      tail_increment : J_tail + u * A ^ 2 <= 2 * A * v x;
      tail_error : J_tail <= (2 * C - u * C ^ 2) * e x ^ 2;
      tail_tracking : rho x ^ 2 <= (2 * omega - omega ^ 2 * u - 2 * k * (1 + u)) * w x ^ 2;
      tail_bound : row_constant (Rmax 0 (1 - a) * u) 1 x <= K
    }.
  End AtOneRow.

  (** [x] is the row at [u], and finitely many more rows lead from it to a tail. *)
  Inductive continues : R -> Row R -> Prop :=
  | last_row u x : row_rules u x -> tail_rules u x -> continues u x
  | inner_row u x x' : row_rules u x -> step_rules u x x' -> continues (next_u u) x' -> continues u x.

  Lemma continues_row u x : continues u x -> row_rules u x.
  Proof. now destruct 1. Qed.
End Rules.
