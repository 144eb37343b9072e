(** Polynomials in positive symbols and their inverses, with rational coefficients. *)
From Halpern Require Export Lists Rational.

(** * Rationals. Whole numbers need no gcd, so the large sums are scaled to whole numbers. *)

Definition q_add (x y : Q) : Q :=
  match Qden x, Qden y with xH, xH => (Qnum x + Qnum y) # 1 | _, _ => Qred (x + y) end.

Definition q_mul (x y : Q) : Q :=
  match Qden x, Qden y with
  | xH, xH => (Qnum x * Qnum y) # 1
  | _, _ => (Qred (Qnum x # Qden y) * Qred (Qnum y # Qden x))%Q
  end.

Lemma real_q_add x y : real (q_add x y) = real x + real y.
Proof.
  unfold q_add. destruct x as [n []], y as [m []]; cbn [Qden Qnum]; rewrite ?real_reduced; try apply real_plus.
  apply plus_IZR.
Qed.

Lemma real_q_mul x y : real (q_mul x y) = real x * real y.
Proof.
  assert (crossed : real (Qred (Qnum x # Qden y) * Qred (Qnum y # Qden x)) = real x * real y).
  { rewrite real_mult, !real_reduced, !real_is_Q2R. unfold Q2R. cbn. ring. }
  unfold q_mul. destruct x as [n []], y as [m []]; try exact crossed. apply mult_IZR.
Qed.

Lemma real_zero x : Qnum x = 0%Z -> real x = 0.
Proof. rewrite real_is_Q2R. unfold Q2R. intros ->. ring. Qed.

Definition is_positive (x : Q) : bool := (0 <? Qnum x)%Z.

Lemma real_positive x : is_positive x = true -> 0 < real x.
Proof.
  intros above%Z.ltb_lt%IZR_lt. rewrite real_is_Q2R. unfold Q2R. assert (0 < IZR (QDen x)) by now apply IZR_lt. sign.
Qed.

(** * Monomials and sums *)

Notation Powers := (list Z) (only parsing).
Notation Term := (Powers * Q)%type (only parsing).
(** The operations keep the terms in order. Only their speed and the test for zero depend on that. *)
Notation Laurent := (list Term) (only parsing).

Notation Matrix := (list (list Laurent)) (only parsing).

Fixpoint sign_of_powers (m : Powers) : comparison :=
  match m with [] => Eq | Z0 :: m => sign_of_powers m | Zpos _ :: _ => Gt | Zneg _ :: _ => Lt end.

Fixpoint compare_powers (m n : Powers) : comparison :=
  match m, n with
  | _, [] => sign_of_powers m
  | [], _ => CompOpp (sign_of_powers n)
  | i :: m, j :: n => match (i ?= j)%Z with Eq => compare_powers m n | order => order end
  end.

Definition single (m : Powers) (c : Q) : Laurent := match Qnum c with Z0 => [] | _ => [(m, c)] end.
Definition fixed (c : Q) : Laurent := single [] c.

Fixpoint l_add (p : Laurent) : Laurent -> Laurent :=
  match p with
  | [] => fun q => q
  | (m, c) :: p' =>
      fix with_p q :=
        match q with
        | [] => p
        | (n, d) :: q' =>
            match compare_powers m n with
            | Lt => (m, c) :: l_add p' q
            | Gt => (n, d) :: with_p q'
            | Eq => single m (q_add c d) ++ l_add p' q'
            end
        end
  end.

(** The time of a product grows with the number of ones in its first factor. *)
Definition l_scale (a : Term) (p : Laurent) : Laurent :=
  map (fun b => (padded Z.add (fst a) (fst b), q_mul (snd a) (snd b))) p.
Definition l_mul (p q : Laurent) : Laurent :=
  match q with [] => [] | _ => fold_right (fun a sum => l_add (l_scale a q) sum) [] p end.
Definition l_opp : Laurent -> Laurent := l_scale ([], (-1)%Q).
Definition l_sub (p q : Laurent) : Laurent := l_add p (l_opp q).
Fixpoint l_pow (p : Laurent) (n : nat) : Laurent := match n with O => fixed 1 | S n => l_mul p (l_pow p n) end.
Definition inverse (a : Term) : Term := (map Z.opp (fst a), (/ snd a)%Q).

Definition common_multiple (d e : positive) : positive :=
  match d with xH => e | _ => (e * fst (snd (Pos.ggcd d e)))%positive end.
Definition denominator (p : Laurent) (d : positive) : positive :=
  fold_left (fun d a => common_multiple (Qden (snd a)) d) p d.

(** * Their values *)

Fixpoint monomial (x : nat -> R) (m : Powers) : R :=
  match m with [] => 1 | k :: m => powerRZ (x O) k * monomial (from x) m end.
Definition term_value (x : nat -> R) (a : Term) : R := real (snd a) * monomial x (fst a).
Fixpoint l_value (x : nat -> R) (p : Laurent) : R := match p with [] => 0 | a :: p => term_value x a + l_value x p end.

Definition all_positive (x : nat -> R) : Prop := forall k, 0 < x k.

Lemma from_positive x : all_positive x -> all_positive (from x).
Proof. intros above k. apply above. Qed.
#[export] Hint Resolve from_positive : core.

Lemma monomial_pos m : forall x, all_positive x -> 0 < monomial x m.
Proof. induction m; cbn; intros; [lra|]. apply Rmult_lt_0_compat; auto using powerRZ_lt. Qed.

Lemma monomial_product m : forall n x, all_positive x -> monomial x (padded Z.add m n) = monomial x m * monomial x n.
Proof.
  induction m as [|i m rest]; intros [|j n] x above; cbn; try ring.
  rewrite rest, powerRZ_add by (auto; apply Rgt_not_eq, above). ring.
Qed.

Lemma monomial_inverse m : forall x, monomial x (map Z.opp m) = / monomial x m.
Proof. induction m as [|i m rest]; intros x; cbn; [lra|]. now rewrite rest, powerRZ_neg', Rinv_mult. Qed.

Lemma monomial_one m : forall x, sign_of_powers m = Eq -> monomial x m = 1.
Proof. induction m as [|[] m rest]; cbn; try easy. intros. rewrite rest by easy. ring. Qed.

Lemma monomial_same m : forall n x, compare_powers m n = Eq -> monomial x m = monomial x n.
Proof.
  induction m as [|i m rest]; intros [|j n] x same; try now apply monomial_one.
  - symmetry. apply monomial_one. cbn [compare_powers] in same. now destruct sign_of_powers.
  - cbn in *. destruct (Z.compare_spec i j) as [->| |]; try easy. now rewrite (rest n).
Qed.

Section Values.
  Context (x : nat -> R) (above : all_positive x).

  Lemma value_single m c : l_value x (single m c) = real c * monomial x m.
  Proof.
    unfold single. destruct (Qnum c) eqn:top; cbn; [rewrite real_zero by easy|..]; unfold term_value; cbn; ring.
  Qed.

  Lemma value_fixed c : l_value x (fixed c) = real c.
  Proof. unfold fixed. rewrite value_single. cbn. ring. Qed.

  Lemma value_app p q : l_value x (p ++ q) = l_value x p + l_value x q.
  Proof. induction p; cbn; lra. Qed.

  Lemma value_add p : forall q, l_value x (l_add p q) = l_value x p + l_value x q.
  Proof.
    induction p as [|[m c] p rest]; [intros; cbn; lra|]. induction q as [|[n d] q later]; [cbn; lra|].
    cbn [l_add] in *. destruct (compare_powers m n) eqn:order.
    - rewrite value_app, value_single, rest, real_q_add. cbn. unfold term_value. cbn.
      rewrite (monomial_same _ _ _ order). ring.
    - cbn [l_value]. rewrite rest. cbn. ring.
    - cbn [l_value] in *. rewrite later. ring.
  Qed.

  Lemma value_scale a p : l_value x (l_scale a p) = term_value x a * l_value x p.
  Proof.
    induction p as [|b p rest]; cbn; [ring|]. fold (l_scale a p). rewrite rest. unfold term_value. cbn.
    rewrite real_q_mul, monomial_product by easy. ring.
  Qed.

  Lemma value_mul p q : l_value x (l_mul p q) = l_value x p * l_value x q.
  Proof.
    unfold l_mul. destruct q as [|b q]; [cbn; ring|]. generalize (b :: q). intros q'.
    induction p as [|a p rest]; cbn [fold_right l_value]; [ring|]. rewrite value_add, value_scale, rest. ring.
  Qed.

  Lemma value_opp p : l_value x (l_opp p) = - l_value x p.
  Proof. unfold l_opp. rewrite value_scale. unfold term_value. cbn. lra. Qed.

  Lemma value_sub p q : l_value x (l_sub p q) = l_value x p - l_value x q.
  Proof. unfold l_sub. now rewrite value_add, value_opp. Qed.

  Lemma value_pow p n : l_value x (l_pow p n) = l_value x p ^ n.
  Proof. induction n as [|n fewer]; cbn [l_pow]; [apply value_fixed | now rewrite value_mul, fewer]. Qed.

  Lemma value_term a : l_value x [a] = term_value x a.
  Proof. cbn. ring. Qed.

  Lemma value_inverse a : term_value x (inverse a) = / term_value x a.
  Proof. unfold term_value. cbn. now rewrite real_inv, monomial_inverse, Rinv_mult. Qed.

  Lemma value_number c : term_value x ([], c) = real c.
  Proof. unfold term_value. cbn. ring. Qed.

  Lemma term_pos a : is_positive (snd a) = true -> 0 < term_value x a.
  Proof. intros ?%real_positive. apply Rmult_lt_0_compat; auto using monomial_pos. Qed.

  Lemma value_partition test p : l_value x p = l_value x (fst (partition test p)) + l_value x (snd (partition test p)).
  Proof. induction p as [|a p]; cbn; [lra|]. destruct (partition test p), (test a); cbn in *; lra. Qed.
End Values.
#[export] Hint Rewrite value_single value_fixed value_add value_scale value_mul value_opp value_sub value_pow value_term
  value_inverse value_number using assumption : laurent.
