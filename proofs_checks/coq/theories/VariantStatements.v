(** * Any variant of the rules: the statements

    This file holds no proof. VariantTheorems.v proves each statement, under the same name.
    [Conditions] is written at each check, by conditions.py: [Conditions.NAME] is the function NAME
    of reflam/claims/any_variant.py or projection.py, with the same arguments. [p] is the method.

    Of a run, the hypotheses read the points, the stored steps, and each linesearch's move, outcome
    and number of calls. They do not say how any of these is chosen. *)

From Reflam Require Conditions.
From Reflam Require Export BoxStatements.

(** ** 1. The arguments that Python's conditions are given *)

Section Definitions.
Context {method : Method} {objective : Objective} {box : Box} {run : Run}.

Definition each (P : nat -> nat -> Prop) : Prop := forall k i, (i < n)%nat -> P k i.

Definition moved k i : R := shift (searches k i).
Definition next_step k i : R := alpha_tilde (states (S k)) i.
Definition starts k i : vector := fun j => Conditions.start (x k j) (moved k j) (j <? i) method.
Definition ends k i : vector := move (starts k i) i (moved k i).
Definition gained_by k i : R := f (starts k i) - f (ends k i).
Definition partial (scale : R) (z : vector) : vector :=
  fun i => Conditions.projected (grad z i) (z i) (lower i) (upper i) scale.

Definition is_variant : Prop :=
  (1 <= n)%nat /\ each (fun k i =>
    Conditions.within (x k i) (lower i) (upper i) /\
    Conditions.within (x k i + moved k i) (lower i) (upper i) /\
    Conditions.conclude (f (x (S k))) (f (ends k i)) (S i =? n) method).

Definition admissible constants : Prop := Forall (Rlt 0) (Conditions.positive constants).
Definition printed := Conditions.printed L method.

Definition pay constants := each (fun k i => Conditions.pay (moved k i) (gained_by k i) constants).
Definition shrink constants :=
  each (fun k i => Conditions.shrink (next_step k i) (M k) (D k) constants).
Definition slope constants scale :=
  each (fun k i => Conditions.slope (partial scale (starts k i) i) (M k) (D k) constants).

Definition certify := each (fun k i =>
  Conditions.certify (partial (snd printed) (starts k i) i) (failed (searches k i)) (next_step k i)
                     L method).
Definition cover :=
  each (fun k i => Conditions.cover (moved k i) (failed (searches k i)) (next_step k i)).
Definition afford := 0 < M 0 /\ each (fun k i =>
  Conditions.afford (delta ^ length (trials (searches k i))) (alpha_tilde (states k) i) (M k)
                    (next_step k i) method).

Definition step_budget constants := Conditions.step_budget (M 0) Delta constants.
Definition gradient_budget constants :=
  Conditions.gradient_budget (INR n) L (M 0) Delta constants method.

End Definitions.

(** ** 2. The statements *)

Notation "'of_every_variant' P" :=
  (forall (method : Method) (objective : Objective) (box : Box) (run : Run), is_variant -> P)
  (at level 200).

(** *** The statements below are about something: the method on a box meets every condition *)

Definition rules_qualify := on_every_box smooth_in_box ->
  is_variant /\ admissible printed /\ pay printed /\ shrink printed /\
  slope printed (snd printed) /\ certify /\ cover /\ afford.

(** *** Three conditions, with any constants *)

Definition any_variant := of_every_variant forall constants scale, admissible constants ->
  pay constants -> shrink constants -> slope constants scale -> smooth_in_box -> bounded_in_box ->
  let gradient k := norm (partial scale (x k)) in
  let B := gradient_budget constants in
  (forall K, sum K (fun k => M k ^ 2) <= step_budget constants) /\
  (forall K, sum K (fun k => gradient k ^ 2) <= B) /\
  Un_cv M 0 /\ Un_cv gradient 0 /\
  forall eps, 0 < eps -> exists K, gradient K <= eps /\ INR K <= B / eps ^ 2.

Definition share := of_every_variant forall constants, admissible constants -> pay constants ->
  each (fun k i => Conditions.share (gained_by k i) (D k)).

Definition smoothness := forall (method : Method) (objective : Objective) (box : Box),
  smooth_in_box -> forall z i s near far, (i < n)%nat -> s = 1 \/ s = -1 ->
  inside z -> inside (move z i (s * far)) -> near = 0 \/ 0 <= near <= far ->
  Conditions.descent near far (line z i (s * near) - line z i (s * far)) (- s * grad z i) L.

(** No linesearch from z accepts for ever steps t 0, t 1, ... in the direction s. *)
Definition expansions_end := forall (method : Method) (objective : Objective) (box : Box),
  bounded_in_box -> forall constants z i s (t : nat -> R) least,
  admissible constants -> inside z -> s = 1 \/ s = -1 -> 0 < least ->
  ~ forall j, Conditions.within (z i + s * t j) (lower i) (upper i) /\
              Conditions.grow (t j) (t (S j)) least /\
              Conditions.pay (s * t j) (f z - f (move z i (s * t j))) constants.

(** *** The lemmas as printed, each with the conditions that it needs *)

Definition step_recursion := of_every_variant valid -> pay printed -> shrink printed ->
  forall k, M (S k) ^ 2 <= Rmax (theta ^ 2 * M k ^ 2) (D k / (gamma * rho)).

Definition psi_decrease := of_every_variant valid -> pay printed -> shrink printed ->
  forall k, gamma * rho * (1 - theta ^ 2) * M (S k) ^ 2 <= Psi k - Psi (S k).

Definition phi_decrease := of_every_variant valid -> pay printed -> shrink printed ->
  region_P -> forall k, c_tilde * M (S k) ^ 2 <= Phi k - Phi (S k).

Definition phi_decrease_repaired := of_every_variant valid -> pay printed -> shrink printed ->
  forall k, gamma * Rmin (Rmin (c ^ 2) (rho * (1 - c ^ 2 / 2)))
                         (rho * c ^ 2 * (1 - theta ^ 2) / (2 * theta ^ 2)) * M (S k) ^ 2
              <= Phi_rho k - Phi_rho (S k).

Definition gradient_bound := of_every_variant valid -> certify -> cover -> smooth_in_box ->
  forall k, G_kappa k <= sqrt (INR n) * c_success * M (S k) /\
            (fails k -> G_kappa k <= sqrt (INR n) * c_failure * M (S k)).

Definition gradient_bound_sharp := of_every_variant valid -> certify -> cover -> smooth_in_box ->
  forall k, G_kappa k <= sqrt (INR n) * C * M (S k) /\
            (fails k -> G_kappa k <= sqrt (INR n) * kappa_f * M (S k)).

Definition step_sum := of_every_variant valid -> pay printed -> shrink printed ->
  bounded_in_box -> forall K, sum K (fun k => M (S k) ^ 2) <= E.

Definition steps_vanish := of_every_variant valid -> pay printed -> shrink printed ->
  bounded_in_box -> Un_cv M 0.

Definition convergence := of_every_variant valid -> pay printed -> shrink printed -> certify ->
  smooth_in_box -> bounded_in_box -> Un_cv G_kappa 0.

Definition iteration_bound := of_every_variant valid -> pay printed -> shrink printed ->
  certify -> cover -> smooth_in_box -> bounded_in_box -> region_P ->
  forall eps j, 0 < eps -> (forall k, (k <= j)%nat -> eps < G_kappa k) ->
  INR j <= ceiling (INR n * c_1 ^ 2 * (Phi 0 - f_min) / c_tilde / eps ^ 2).

Definition iteration_bound_repaired := of_every_variant valid -> pay printed -> shrink printed ->
  certify -> cover -> smooth_in_box -> bounded_in_box -> forall K,
  INR K * minimum K (fun k => G_kappa k ^ 2) <= INR n * C ^ 2 * E.

Definition gradient_sum := of_every_variant valid -> pay printed -> shrink printed -> certify ->
  smooth_in_box -> bounded_in_box -> forall K,
  sum K (fun k => G_kappa k ^ 2) <= INR n * (kappa + L_sweep) ^ 2 * E.

Definition evaluation_bound_repaired := of_every_variant valid -> pay printed -> shrink printed ->
  afford -> bounded_in_box -> forall K, evaluations K <= evaluation_budget (INR K).

Definition modified_complexity := of_every_variant valid -> pay printed -> shrink printed ->
  certify -> afford -> smooth_in_box -> bounded_in_box -> framework = Modified ->
  forall eps, 0 < eps -> box_reaches eps (INR n * kappa ^ 2 * E / eps ^ 2).

Definition lam_complexity := of_every_variant valid -> pay printed -> shrink printed ->
  certify -> afford -> smooth_in_box -> bounded_in_box ->
  forall eps, 0 < eps -> box_reaches eps (INR n * (kappa + L) ^ 2 * E / eps ^ 2).
