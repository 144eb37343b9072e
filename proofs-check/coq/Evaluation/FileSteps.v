(** Runs a method file on the problem in the plane, for the tests that compare it with the C++ stepper. *)
From Halpern Require Export Plane Running.
From Halpern Require Import MethodNotation.

Ltac in_plain_numbers := cbv [scalar_at INR]; rewrite ?raised_whole, ?raised_positive by sign.

(** Tries each size in turn. *)
Ltac count_batches :=
  let rec count n size fewer :=
    lazymatch fewer with
    | 20%nat => fail
    | _ => first [rewrite !(batch_size_is n size fewer) by (in_plain_numbers; lra) | count n size (S fewer)]
    end in
  repeat match goal with |- context [batch_size ?n ?size] => count n size O end.

Ltac open_statements m :=
  cbv [m start step sample trace at_step map app fold_left perform fst draws list_sum fold_right combine drawn];
  count_batches.

Ltac in_the_plane :=
  cbv [store vector_at Nat.eqb]; in_plain_numbers;
  change (@r Plane _) with box; rewrite ?prox_box by sign.

Ltac file_start m := unfold memory_after; open_statements m; in_the_plane; at_start.

(** As [after_step]. [before] is about the state variables of the method [m]. *)
Ltac file_step m before :=
  rewrite memory_after_step; generalize before;
  lazymatch goal with |- context [memory_after m ?n ?answers] => generalize (memory_after m n answers) end;
  let memory := fresh "memory" in
  intros memory; open_statements m; in_the_plane;
  repeat lazymatch goal with |- context [memory ?k] => generalize (memory k); intro end;
  intro; at_start.
