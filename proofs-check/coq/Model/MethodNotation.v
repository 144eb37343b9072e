(** Method files in the notation of their text. From here on [t], [z0], [G] and [prox] are the words of that text. *)
From Halpern Require Export MethodFile.
Export Syntax.

Declare Scope scalar_scope.
Delimit Scope scalar_scope with scalar.
Bind Scope scalar_scope with Scalar.
Declare Scope step_scope.
Delimit Scope step_scope with step.
Bind Scope step_scope with Vector.

Definition read_integer (n : Z) : Scalar := Integer n.
Definition print_integer (x : Scalar) : option Z := match x with Integer n => Some n | _ => None end.
Number Notation Scalar read_integer print_integer : scalar_scope.

Coercion Read : Name >-> Vector.
(** So that a list of points may start with a name. *)
Arguments cons {A}%type & _ _%list.

Arguments Add (_ _)%scalar.
Arguments Subtract (_ _)%scalar.
Arguments Multiply (_ _)%scalar.
Arguments Divide (_ _)%scalar.
Arguments Raise (_ _)%scalar.
Arguments Sum (_ _)%step.
Arguments Difference (_ _)%step.
Arguments Multiple _%scalar _%step.
Arguments G _%step.
Arguments prox _%step _%scalar.
Arguments batch _%scalar _.
Arguments Assign _ _%step.

Infix "+" := Add : scalar_scope.
Infix "-" := Subtract : scalar_scope.
Infix "*" := Multiply : scalar_scope.
Infix "/" := Divide : scalar_scope.
Infix "^" := Raise : scalar_scope.
Infix "+" := Sum : step_scope.
Infix "-" := Difference : step_scope.
Infix "*" := Multiple : step_scope.
Infix "<-" := Assign (at level 70).
Infix "<~" := Draw (at level 70).
