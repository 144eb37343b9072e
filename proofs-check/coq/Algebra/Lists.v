(** Lists whose missing entries are zeros, and checks that stop at the first failure. *)
From Coq Require Export List Bool.
Export ListNotations.

(** The virtual machine evaluates both arguments of [&&]. *)
Notation "a 'and_also' b" := (if a then b else false) (at level 65, right associativity, only parsing).
Notation "a 'or_else' b" := (if a then true else b) (at level 66, right associativity, only parsing).

Lemma both_hold (a b : bool) : (a and_also b) = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

Lemma one_holds (a b : bool) : (a or_else b) = true -> a = true \/ b = true.
Proof. destruct a; auto. Qed.

Section Lists.
  Context {A B : Type}.

  Fixpoint every (test : A -> bool) (xs : list A) : bool :=
    match xs with [] => true | x :: xs => test x and_also every test xs end.

  Lemma every_holds test xs : every test xs = true -> forall x, In x xs -> test x = true.
  Proof. induction xs; cbn; [easy|]. intros [? ?]%both_hold x [<-|]; auto. Qed.

  Fixpoint pairwise (test : A -> B -> bool) (xs : list A) (ys : list B) : bool :=
    match xs, ys with
    | [], [] => true
    | x :: xs, y :: ys => test x y and_also pairwise test xs ys
    | _, _ => false
    end.

  Lemma pairwise_holds test xs : forall ys, pairwise test xs ys = true -> Forall2 (fun x y => test x y = true) xs ys.
  Proof. induction xs; intros []; cbn; try easy. intros [? ?]%both_hold. auto. Qed.

  Fixpoint padded (add : A -> A -> A) (xs ys : list A) : list A :=
    match xs, ys with
    | [], _ => ys
    | _, [] => xs
    | x :: xs, y :: ys => add x y :: padded add xs ys
    end.

  Definition is_empty (xs : list A) : bool := match xs with [] => true | _ => false end.

  Definition bind (x : option A) (f : A -> option B) : option B := match x with Some a => f a | None => None end.

  Lemma bind_some x f y : bind x f = Some y -> exists a, x = Some a /\ f a = Some y.
  Proof. destruct x; [eauto | easy]. Qed.

  Fixpoint map_all (f : A -> option B) (xs : list A) : option (list B) :=
    match xs with
    | [] => Some []
    | x :: xs => match f x, map_all f xs with Some y, Some ys => Some (y :: ys) | _, _ => None end
    end.

  Lemma map_all_some f xs : forall ys, map_all f xs = Some ys -> Forall2 (fun x y => f x = Some y) xs ys.
  Proof.
    induction xs as [|x xs]; cbn; intros ys; [now intros [= <-]|].
    destruct (f x) eqn:?, (map_all f xs); intros [= <-]. auto.
  Qed.
End Lists.

Notation "'obtain' x := a 'in' b" := (bind a (fun x => b)) (at level 200, x name, a at level 100, b at level 200).

Definition from {A} (f : nat -> A) (k : nat) : A := f (S k).

(** Takes apart the hypotheses which say that a check has passed. *)
Ltac passed :=
  repeat match goal with
  | H : Some _ = Some _ |- _ => injection H as H; try subst
  | H : None = Some _ |- _ => discriminate H
  | H : false = true |- _ => discriminate H
  | H : (_ and_also _) = true |- _ => apply both_hold in H as [? H]
  | H : bind _ _ = Some _ |- _ => apply bind_some in H as (? & ? & H)
  | H : (if ?test then _ else None) = Some _ |- _ => destruct test eqn:?; [|discriminate H]
  end.
