(** * LAM: the definitions and the statements

    This file holds no proof. Theorems.v proves each statement of Part 4, under the same name.
    BoxStatements.v extends it to a box, and VariantStatements.v to any variant of the rules.
    Where that file has a lemma too, the audit relies on its form, whose hypotheses Z3 proves.
    Numbers are reals. Coordinates are counted from 0, so the paper's i is i + 1 here. *)

Require Export Reals List.
Export ListNotations.
Open Scope R_scope.

(** ** 1. The problem *)

(** A point of R^n is a sequence, of which the first n entries count. *)
Definition vector := nat -> R.

(** v 0 + ... + v (m-1), and the largest and the least of them. *)
Fixpoint sum (m : nat) (v : vector) : R :=
  match m with O => 0 | S j => sum j v + v j end.
Fixpoint maximum (m : nat) (v : vector) : R :=
  match m with O => v O | S j => Rmax (maximum j v) (v j) end.
Definition minimum (m : nat) (v : vector) : R := - maximum m (fun j => - v j).
Definition ceiling (t : R) : R := - IZR (Int_part (- t)).

(** y + t e_i. *)
Definition move (y : vector) (i : nat) (t : R) : vector :=
  fun j => if j =? i then y j + t else y j.

Inductive Linesearch := Standard | New.
Inductive Framework := LAM | Modified.

(** A class is a record whose fields are written without naming the record. *)
Class Method :=
  { n : nat; gamma : R; theta : R; delta : R; c : R;
    linesearch : Linesearch; framework : Framework }.

(** Nothing is assumed of these four, unless a statement says [smooth] or [bounded_below]. *)
Class Objective := { f : vector -> R; grad : vector -> vector; L : R; f_min : R }.

(** The records of reflam/records.py. A direction is kept as its sign. *)
Record Trial := trial { trial_alpha : R; trial_d : R; trial_value : R }.
Record Search := search
  { f_y : R; alpha_bar : R; trials : list Trial; failed : bool; alpha : R; d_hat : R; value : R }.
Record State := state { point : vector; f_x : R; alpha_tilde : vector; d : vector }.

(** The state at the start of iteration k, and that iteration's linesearch along coordinate i. *)
Class Run := { states : nat -> State; searches : nat -> nat -> Search }.

Section Definitions.
Context {method : Method} {objective : Objective}.

Definition valid : Prop :=
  (1 <= n)%nat /\ 0 < gamma /\ 0 < theta < 1 /\ 0 < delta < 1 /\ 0 < c < 1.

Definition norm (v : vector) : R := sqrt (sum n (fun i => v i ^ 2)).

(** Assumption 3.1: [grad] holds the partial derivatives of f, and is L-Lipschitz. *)
Definition smooth : Prop :=
  (forall y i, (i < n)%nat -> derivable_pt_lim (fun t => f (move y i t)) 0 (grad y i)) /\
  (forall y z, norm (fun i => grad y i - grad z i) <= L * norm (fun i => y i - z i)).

Definition bounded_below : Prop := forall y, f_min <= f y.

(** ** 2. The algorithm *)

(** The two linesearches, as in reflam/claims/linesearch_rules.py. F t is f (y + t e_i), a is a
    step and s is a sign. For a step other than 0, the first half of [sufficient] follows from
    the second. *)
Definition line (y : vector) (i : nat) (t : R) : R := f (move y i t).
Definition sufficient (decrease step : R) : Prop := 0 < decrease /\ gamma * step ^ 2 <= decrease.
Definition try (F : R -> R) (a s : R) : Trial := trial a s (F (s * a)).

(** The test of Steps 2 and 3, and the test of Step 5. *)
Definition opens (F : R -> R) (a s : R) : Prop := sufficient (F 0 - F (s * a)) a.
Definition extends (F : R -> R) (a s : R) : Prop :=
  match linesearch with
  | Standard => sufficient (F 0 - F (s * (a / delta))) (a / delta)
  | New => sufficient (F (s * a) - F (s * (a / delta))) ((1 / delta - 1) * a)
  end.

(** [expands F s a ts b]: from the step a, Step 5 makes the trials ts and ends with the step b. *)
Inductive expands (F : R -> R) (s : R) : R -> list Trial -> R -> Prop :=
| refused a : ~ extends F a s -> expands F s a [try F (a / delta) s] a
| accepted a ts b : extends F a s -> expands F s (a / delta) ts b ->
    expands F s a (try F (a / delta) s :: ts) b.

(** [returns F a s r]: given the step a and the direction s, the linesearch's record is r. *)
Inductive returns (F : R -> R) (a s : R) : Search -> Prop :=
| forward ts b : opens F a s -> expands F s a ts b ->
    returns F a s (search (F 0) a (try F a s :: ts) false b s (F (s * b)))
| backward ts b : ~ opens F a s -> opens F a (- s) -> expands F (- s) a ts b ->
    returns F a s (search (F 0) a (try F a s :: try F a (- s) :: ts) false b (- s) (F (- s * b)))
| failure : ~ opens F a s -> ~ opens F a (- s) ->
    returns F a s (search (F 0) a [try F a s; try F a (- s)] true 0 s (F 0)).

(** One iteration of either framework, as in reflam/claims/framework_rules.py.
    r i is the linesearch along coordinate i. *)
Definition shift (r : Search) : R := d_hat r * alpha r.
Fixpoint sweep (x : vector) (r : nat -> Search) (i : nat) : vector :=
  match i with O => x | S j => move (sweep x r j) j (shift (r j)) end.
Definition origin (x : vector) (r : nat -> Search) (i : nat) : vector :=
  match framework with LAM => sweep x r i | Modified => x end.
Definition trial_step (now : State) (i : nat) : R :=
  Rmax (alpha_tilde now i) (c * maximum n (alpha_tilde now)).
Definition first_best (r : nat -> Search) (b : nat) : Prop :=
  (forall i, (i < n)%nat -> value (r b) <= value (r i)) /\
  (forall i, (i < b)%nat -> value (r b) < value (r i)).

Definition concludes (now : State) (r : nat -> Search) (next : State) : Prop :=
  match framework with
  | LAM => point next = sweep (point now) r n
  | Modified => exists b, (b < n)%nat /\ first_best r b /\
                          point next = move (point now) b (shift (r b))
  end /\
  f_x next = f (point next).

Definition iteration (now : State) (r : nat -> Search) (next : State) : Prop :=
  (forall i, (i < n)%nat ->
     returns (line (origin (point now) r i) i) (trial_step now i) (d now i) (r i) /\
     alpha_tilde next i = (if failed (r i) then theta * trial_step now i else alpha (r i)) /\
     d next i = d_hat (r i)) /\
  concludes now r next.

Definition initial (start : State) : Prop :=
  (forall i, (i < n)%nat -> 0 < alpha_tilde start i /\ d start i = 1) /\
  f_x start = f (point start).

Context {run : Run}.

Definition is_run : Prop :=
  valid /\ initial (states 0) /\ forall k, iteration (states k) (searches k) (states (S k)).

(** The same, of the first K iterations. Checker.v decides it for a trace of the Python code. *)
Definition begins (K : nat) : Prop :=
  valid /\ initial (states 0) /\
  forall k, (k < K)%nat -> iteration (states k) (searches k) (states (S k)).

(** ** 3. Notation *)

Definition x (k : nat) : vector := point (states k).
Definition y (k i : nat) : vector := origin (x k) (searches k) i.
Definition M (k : nat) : R := maximum n (alpha_tilde (states k)).
Definition D (k : nat) : R := f (x k) - f (x (S k)).
Definition G (k : nat) : R := norm (grad (x k)).
Definition fails (k : nat) : Prop := forall i, (i < n)%nat -> failed (searches k i) = true.

(** The calls of f in the first K iterations, with f (x 0). *)
Definition evaluations (K : nat) : R :=
  1 + sum K (fun k => sum n (fun i => INR (length (trials (searches k i))))).

(** The paper's constants. *)
Definition Phi (k : nat) : R := f (x k) + c ^ 2 * gamma / 2 * M k ^ 2.
Definition c_tilde : R := gamma * Rmin (c ^ 2) (1 - c ^ 2 / 2).
Definition c_success : R := (gamma + L * (sqrt (INR n) + 1)) / Rmin theta delta.
Definition c_failure : R := (gamma + L) / theta.
Definition c_1 : R := Rmax c_success c_failure.

(** The constants of the repairs. [log_n] is the ceiling of log2 n. *)
Definition rho : R := match linesearch with Standard => 1 | New => (1 - delta) / (1 + delta) end.
Definition kappa_f : R := (gamma + L / 2) / theta.
Definition kappa_s : R :=
  match linesearch with
  | Standard => (gamma + L / 2) / delta
  | New => (gamma * (1 - delta) + L * (1 + delta) / 2) / delta
  end.
Definition kappa : R := Rmax kappa_f kappa_s.
Definition log_n : R := INR (Nat.log2_up n).
Definition drift : R :=
  match framework with LAM => Rmin (sqrt ((INR n - 1) / 2)) log_n | Modified => 0 end.
Definition C : R := kappa + L * drift.
Definition L_sweep : R := match framework with LAM => L | Modified => 0 end.
Definition Delta : R := f (x 0) - f_min.
Definition E : R := (theta ^ 2 * M 0 ^ 2 + Delta / (gamma * rho)) / (1 - theta ^ 2).
Definition A : R := Rmax (M 0) (sqrt (Delta / (gamma * rho))).
Definition Psi (k : nat) : R := f (x k) + gamma * rho * theta ^ 2 * M k ^ 2.
Definition Phi_rho (k : nat) : R := f (x k) + rho * gamma * c ^ 2 / 2 * M k ^ 2.
Definition evaluation_budget (K : R) : R :=
  1 + INR n * K * Rmax 3 (2 + ln theta / ln delta) + INR n * ln (A / (c * M 0)) / ln (1 / delta).

Definition region_P : Prop :=
  theta ^ 2 <= Rmax (1 / 3) (c ^ 2 / 2) /\ (linesearch = New -> c ^ 2 <= 2 * rho / 3).

(** The gradient is at most eps after at most B iterations, and within their budget of calls. *)
Definition reaches (eps B : R) : Prop :=
  exists K, G K <= eps /\ INR K <= B /\ evaluations K <= evaluation_budget B.

End Definitions.

(** ** 4. The statements *)

Notation "'in_every_run' P" :=
  (forall (method : Method) (objective : Objective) (run : Run), is_run -> P) (at level 200).

(** *** The statements below are about something *)

Definition assumptions_can_hold := forall method : Method,
  exists objective : Objective,
    (forall z, f z = sum n (fun i => z i ^ 2) / 2) /\ smooth /\ bounded_below.

Definition linesearch_ends := forall (method : Method) (objective : Objective),
  valid -> bounded_below -> forall z i a s, 0 < a -> exists r, returns (line z i) a s r.

Definition run_exists := forall (method : Method) (objective : Objective),
  valid -> bounded_below -> forall start, initial start ->
  exists run : Run, is_run /\ states 0 = start.

Definition beginning_extends := forall (method : Method) (objective : Objective) (first : Run) K,
  bounded_below -> begins K -> exists run : Run, is_run /\
  (forall k, (k <= K)%nat -> @states run k = @states first k) /\
  (forall k, (k < K)%nat -> @searches run k = @searches first k).

(** *** One iteration *)

(** Along a coordinate, which is all that LAM needs. *)
Definition descent_lemma := forall (method : Method) (objective : Objective),
  smooth -> forall z i t, (i < n)%nat ->
  Rabs (f (move z i t) - f z - grad z i * t) <= L / 2 * t ^ 2.

(** The paper's two kinds of iteration are the code's. *)
Definition fails_iff_still := in_every_run forall k, fails k <-> x (S k) = x k.

(** A failed linesearch has alpha = 0. *)
Definition sufficient_decrease := in_every_run forall k i, (i < n)%nat ->
  let a := alpha (searches k i) in
  gamma * (match linesearch with Standard => a | New => (1 - delta) * a end) ^ 2 <= D k.

Definition linesearch_decrease := in_every_run forall k i, (i < n)%nat ->
  let r := searches k i in failed r = false ->
  gamma * (rho * alpha r ^ 2 + (1 - rho) * alpha_bar r ^ 2)
    <= f (y k i) - f (move (y k i) i (shift r)).

Definition step_recursion := in_every_run forall k,
  M (S k) ^ 2 <= Rmax (theta ^ 2 * M k ^ 2) (D k / (gamma * rho)).

Definition psi_decrease := in_every_run forall k,
  gamma * rho * (1 - theta ^ 2) * M (S k) ^ 2 <= Psi k - Psi (S k).

(** eq:bound_Phikkm1. The paper has no [region_P], and without it this is false. *)
Definition phi_decrease := in_every_run region_P -> forall k,
  c_tilde * M (S k) ^ 2 <= Phi k - Phi (S k).

Definition phi_decrease_repaired := in_every_run forall k,
  gamma * Rmin (Rmin (c ^ 2) (rho * (1 - c ^ 2 / 2)))
               (rho * c ^ 2 * (1 - theta ^ 2) / (2 * theta ^ 2)) * M (S k) ^ 2
    <= Phi_rho k - Phi_rho (S k).

Definition coordinate_bound := in_every_run smooth -> forall k i, (i < n)%nat ->
  Rabs (grad (y k i) i)
    <= (if failed (searches k i) then kappa_f else kappa_s) * alpha_tilde (states (S k)) i.

(** Proposition 3.2. The first form holds whether or not the iteration moves. *)
Definition gradient_bound := in_every_run smooth -> forall k,
  G k <= sqrt (INR n) * c_success * M (S k) /\
  (x (S k) = x k -> G k <= sqrt (INR n) * c_failure * M (S k)).

Definition gradient_bound_sharp := in_every_run smooth -> forall k,
  G k <= sqrt (INR n) * C * M (S k) /\
  (fails k -> G k <= sqrt (INR n) * kappa_f * M (S k)).

(** *** The whole run *)

Definition step_sum := in_every_run bounded_below -> forall K, sum K (fun k => M (S k) ^ 2) <= E.

(** Proposition 3.3 and Corollary 3.4. [Un_cv u 0] says that u k tends to 0. *)
Definition steps_vanish := in_every_run bounded_below -> Un_cv M 0.
Definition convergence := in_every_run smooth -> bounded_below -> Un_cv G 0.

(** Proposition 4.1. The paper has no [region_P], and without it this is false. *)
Definition iteration_bound := in_every_run smooth -> bounded_below -> region_P ->
  forall eps j, 0 < eps -> (forall k, (k <= j)%nat -> eps < G k) ->
  INR j <= ceiling (INR n * c_1 ^ 2 * (Phi 0 - f_min) / c_tilde / eps ^ 2).

Definition iteration_bound_repaired := in_every_run smooth -> bounded_below -> forall K,
  INR K * minimum K (fun k => G k ^ 2) <= INR n * C ^ 2 * E.

Definition gradient_sum := in_every_run smooth -> bounded_below -> forall K,
  sum K (fun k => G k ^ 2) <= INR n * (kappa + L_sweep) ^ 2 * E.

Definition evaluation_bound_repaired := in_every_run bounded_below -> forall K,
  evaluations K <= evaluation_budget (INR K).

(** O(n / eps^2) iterations and O(n^2 / eps^2) calls, for fixed parameters, L, Delta and M 0. *)
Definition modified_complexity := in_every_run smooth -> bounded_below -> framework = Modified ->
  forall eps, 0 < eps -> reaches eps (INR n * kappa ^ 2 * E / eps ^ 2).

(** The same orders for LAM. *)
Definition lam_complexity := in_every_run smooth -> bounded_below ->
  forall eps, 0 < eps -> reaches eps (INR n * (kappa + L) ^ 2 * E / eps ^ 2).
