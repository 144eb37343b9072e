(** All that the certificate of a method file imports, and how it writes its numbers. *)
From Halpern Require Export Numerals MethodSoundness MethodNotation.

Definition over (above below : Whole) : Q := integer above # Z.to_pos (integer below).

(** Coq reads these several times faster than lists of pairs, whose types it must infer. *)
Definition no_terms : Series := [].
Definition at_power (k : Z) (above below : Whole) (rest : Series) : Series := (k, over above below) :: rest.
Definition steady (above below : Whole) : Series := at_power 0 above below no_terms.

Definition with_powers (m : Powers) (above below : Whole) : Term := (m, over above below).
