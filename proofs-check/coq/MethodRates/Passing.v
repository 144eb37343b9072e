(** With the vectors that a stage passes on as its slots, a layout is true after the stage. *)
From Halpern Require Export Stage.

Section Passing.
  Variables (c : Clock) (scene : Scene) (bindings : Bindings) (passed : list Form) (l : Layout).

  Definition next_form (k : nat) : Form := match k with S (S k) => nth k passed [] | _ => basis_form k end.

  Fixpoint substituted (f : list Q) (forms : nat -> Form) : Form :=
    match f with [] => [] | k :: f => f_add (f_scale (fixed k) (forms O)) (substituted f (from forms)) end.

  Definition stands_for (f : list Q) (g : Form) : bool := same_form c (substituted f next_form) g.

  Definition keeps_layout : bool :=
    let among known e := existsb (fun e' => stands_for (fst e) (fst e') and_also stands_for (snd e) (snd e')) known in
    let is_variable k := match bindings k with Some g => stands_for (nth k (variables_in l) []) g | None => false end in
    stands_for (anchor_in l) (anchor_form scene) and_also every is_variable (seq 0 (length (variables_in l)))
    and_also every (among (of_G scene)) (G_in l) and_also every (among (of_r scene)) (r_in l).

  Context {V : Hilbert} {P : Inclusion V} (t : nat) (b : nat -> V).
  Hypotheses (ticks : ticking c) (valid : valid_at c t).
  Notation value f := (form_value (symbols c t) f b).

  Definition next_basis (k : nat) : V := value (next_form k).

  Lemma stands_for_sound f g : stands_for f g = true -> combination real f next_basis = value g.
  Proof.
    intros <-%(same_form_sound c t _ _ b ticks valid). unfold next_basis. generalize next_form.
    induction f as [|k f rest]; intros forms; [cbn; same_vector|]. cbn [substituted combination].
    autorewrite with form. now rewrite <- rest.
  Qed.

  Theorem keeps_layout_sound used count a memory :
    is_true c scene t used count a b -> describes c t b bindings memory -> b 0%nat = z_star -> b 1%nat = G z_star ->
    keeps_layout = true -> laid_out l next_basis memory.
  Proof.
    intros truth described ? ? [anchor [variables [at_G at_r]%both_hold]%both_hold]%both_hold.
    unfold laid_out. do 2 (split; [unfold next_basis, next_form; now rewrite form_basis|]). split; [|split; [|split]].
    - rewrite (stands_for_sound _ _ anchor). apply truth.
    - intros k f found. assert (k < length (variables_in l))%nat by (apply nth_error_Some; congruence).
      apply every_holds with (x := k) in variables; [|apply in_seq; lia].
      rewrite (nth_error_nth _ _ _ found) in variables.
      destruct (bindings k) eqn:bound; [|easy]. rewrite (stands_for_sound _ _ variables). now apply described.
    - intros e (e' & listed & same)%(every_holds _ _ at_G)%existsb_exists.
      apply both_hold in same as [->%stands_for_sound ->%stands_for_sound]. now apply truth.
    - intros e (e' & listed & same)%(every_holds _ _ at_r)%existsb_exists.
      apply both_hold in same as [->%stands_for_sound ->%stands_for_sound]. now apply truth.
  Qed.
End Passing.
