(** The certificate of a method file's rate, and its checker. Nothing in a certificate is trusted. *)
From Halpern Require Export Argument Passing AtOneTime ForLargeTimes.

Record Plan := plan { unknowns_of : list Unknown; passed_on : list Form; shears_of : list Shear; facts_of : list Fact }.

(** The invariants at some t >= 1, an argument for each invariant of t + 1, and one for the bound. *)
Record Moment := moment { invariants_of : list (list Series); for_step : list Argument; for_bound : Argument }.

Module Evidence.
  Record t := {
    shift : Q;
    speed : Q;
    degree : nat;
    other_bases : list Series;
    single_terms : list Term;
    first_reach : Q;  (** at least the s of t = 0 *)
    order : nat;
    weight : Series;  (** at least t^(order / degree) *)
    layout : Layout;
    first : Plan;  (** for the start and the step at t = 0 *)
    step : Plan;
    output : Plan;
    starts : list Argument;
    head : list Moment;  (** for t = 1, 2, ... *)
    tail : Moment;  (** for every later t *)
    reach : Q;  (** at least the s of the tail *)
    bernstein_degree : nat
  }.

  Definition clock (e : t) : bool -> Clock := clock (shift e) (speed e) (degree e) (other_bases e).
End Evidence.

Section Checker.
  Variables (claim : Claim.t) (evidence : Evidence.t).
  Notation c := (Evidence.clock evidence false).
  Notation at_first := (Evidence.clock evidence true).
  Notation hints := (Evidence.single_terms evidence).
  Notation kept := (Evidence.layout evidence).
  Notation m := (Claim.method claim).

  Definition claims_free : bool :=
    existsb (fun assumption => match assumption with Unconstrained => true | _ => false end) (Claim.on_problem claim).

  Definition scene_for (l : Layout) (p : Plan) : Scene := scene_of claims_free l (unknowns_of p).

  Definition ground_for (now : Clock) (l : Layout) (statements : list Syntax.Statement) (p : Plan)
                        (after : list Quadratic) : option Ground :=
    let scene := scene_for l p in
    let written fact := option_map (pair (is_equality fact))
      (fact_form now (Claim.on_problem claim) (Claim.on_oracle claim) scene fact) in
    if stage_fits now hints l statements (unknowns_of p)
    then option_map (ground_of (shears_of p) (gram_forms (slots l) (fun k => basis_form (2 + k))) after)
      (map_all written (facts_of p))
    else None.

  Definition step_ground (now : Clock) (l : Layout) (statements : list Syntax.Statement) (p : Plan) : option Ground :=
    obtain bindings := run now hints (scene_for l p) 0 statements (bindings_of l) in
    if keeps_layout now (scene_for l p) bindings (passed_on p) kept
    then ground_for now l statements p (gram_forms (slots kept) (fun k => nth k (passed_on p) [])) else None.

  (** G z plus a subgradient at z, or the gradient mapping. *)
  Definition error_form : option Form :=
    let scene := scene_for kept (Evidence.output evidence) in
    obtain z := bindings_of kept O in
    obtain g := value_at c (of_G scene) z in
    match Claim.measure claim with
    | Tangent => if is_free scene then Some g else option_map (f_add g) (value_at c (of_r scene) z)
    | GradientMapping l =>
        let step := fixed (/ l) in
        obtain p := prox_form c hints scene (f_sub z (f_scale step g)) step in Some (f_scale (fixed l) (f_sub z p))
    end.

  Definition output_ground : option Ground :=
    obtain error := error_form in ground_for c kept [] (Evidence.output evidence) (gram_forms 1 (fun _ => error)).

  Definition gives (ground : Ground) (before after : list (list Series)) (arguments : list Argument)
                   (test : Test) : bool :=
    pairwise (fun W => argues test ground before (map later W)) after arguments.

  Definition bounds (output : Ground) (now : Moment) (test : Test) : bool :=
    let weight := plain (Evidence.weight evidence) in
    let K := Claim.constant claim in
    is_nonnegative test weight
    and_also is_nonnegative test (l_sub (l_pow weight (degree c)) (l_pow (time c) (Evidence.order evidence)))
    and_also argues test output (invariants_of now) [l_opp (fixed (K * K)); weight] (for_bound now).

  Definition check_moment (step output : Ground) (now next : Moment) (test : Test) : bool :=
    bounds output now test and_also gives step (invariants_of now) (invariants_of next) (for_step now) test.

  (** Few bits are enough unless a matrix is nearly singular. *)
  Definition with_enough_bits (check : Z -> bool) : bool := check 60%Z or_else check 160%Z.

  Definition at_time (now : Clock) (t : nat) (check : Test -> bool) : bool :=
    with_enough_bits (fun bits =>
      match tables_at now bits t with
      | Some tables => check (fun _ _ => semidefinite_by now bits tables)
      | None => false
      end).

  Definition in_tail (check : Test -> bool) : bool :=
    reaches c (Evidence.reach evidence) (S (length (Evidence.head evidence))) and_also
    with_enough_bits (fun bits =>
      let powers := power_table bits 200 (of_rational bits (Evidence.reach evidence)) in
      check (semidefinite_for_large c bits powers (Evidence.bernstein_degree evidence))).

  (** That of t = k + 1. *)
  Definition moment_at (k : nat) : Moment := nth k (Evidence.head evidence) (Evidence.tail evidence).

  Definition check_method : bool :=
    match step_ground at_first first_layout (Syntax.start m ++ Syntax.step m) (Evidence.first evidence),
          step_ground c kept (Syntax.step m) (Evidence.step evidence), output_ground with
    | Some first, Some step, Some output =>
        check_clock c (Evidence.first_reach evidence)
        and_also Qle_bool 0 (Claim.constant claim)
        and_also Qeq_bool (Claim.rate claim * 2 * inject_Z (Z.of_nat (degree c)))
          (inject_Z (Z.of_nat (Evidence.order evidence)))
        and_also at_time at_first 0 (gives first [] (invariants_of (moment_at 0)) (Evidence.starts evidence))
        and_also every (fun k => at_time c (S k) (check_moment step output (moment_at k) (moment_at (S k))))
                       (seq 0 (length (Evidence.head evidence)))
        and_also in_tail (check_moment step output (Evidence.tail evidence) (Evidence.tail evidence))
    | _, _, _ => false
    end.
End Checker.
