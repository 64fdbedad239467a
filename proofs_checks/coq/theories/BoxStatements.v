(** * LAM on a box: the definitions and the statements

    This file holds no proof. BoxTheorems.v proves each statement of Part 4, under the same name.
    The method is reflam's extension, and not the paper's. With no finite bound it is the method
    of Statements.v. Its other lemmas, convergence and the complexity bounds are those of
    VariantStatements.v, which hold on any box. *)

From Reflam Require Export Statements.

(** ** 1. The problem *)

(** [None] is an infinite bound. The two bounds of a coordinate may be equal. *)
Class Box := { lower : nat -> option R; upper : nat -> option R }.

Section Definitions.
Context {method : Method} {objective : Objective} {box : Box}.

Definition within (i : nat) (t : R) : Prop :=
  (forall l, lower i = Some l -> l <= t) /\ (forall u, upper i = Some u -> t <= u).
Definition inside (z : vector) : Prop := forall i, (i < n)%nat -> within i (z i).

(** Nothing is assumed outside the box, so on a wall the derivative is one-sided. *)
Definition smooth_in_box : Prop :=
  0 <= L /\
  (forall z i eps, inside z -> (i < n)%nat -> 0 < eps -> exists radius, 0 < radius /\
     forall t, inside (move z i t) -> Rabs t < radius ->
     Rabs (f (move z i t) - f z - grad z i * t) <= eps * Rabs t) /\
  (forall y z, inside y -> inside z ->
     norm (fun i => grad y i - grad z i) <= L * norm (fun i => y i - z i)).

Definition bounded_in_box : Prop := forall z, inside z -> f_min <= f z.

(** The projected gradient scale * (z - P (z - grad z / scale)). *)
Definition projected (scale : R) (z : vector) : vector := fun i =>
  let g := match lower i with Some l => Rmin (grad z i) (scale * (z i - l)) | _ => grad z i end in
  match upper i with Some u => Rmax g (scale * (z i - u)) | _ => g end.

(** ** 2. The algorithm *)

(** The distance from z to the wall of coordinate i, in the direction s. *)
Definition room (z : vector) (i : nat) (s : R) : option R :=
  option_map (fun wall => Rabs (wall - z i)) (if Rlt_dec 0 s then upper i else lower i).

(** A step is cut at the wall, and a direction with no room is not tried. [opens] is false there. *)
Definition cut (w : option R) (a : R) : R := match w with Some b => Rmin a b | None => a end.
Definition first_trial (F : R -> R) (w : option R) (a s : R) : list Trial :=
  match w with
  | Some b => if Req_EM_T b 0 then [] else [try F (cut w a) s]
  | None => [try F a s]
  end.

(** The test of Step 5, from the step a to the step b. At b = a / delta it is [extends]. *)
Definition improves (F : R -> R) (a b s : R) : Prop :=
  match linesearch with
  | Standard => sufficient (F 0 - F (s * b)) b
  | New => 0 < F (s * a) - F (s * b) /\ gamma * rho * (b ^ 2 - a ^ 2) <= F (s * a) - F (s * b)
  end.

(** [expands] with the room w. *)
Inductive box_expands (F : R -> R) (w : option R) (s : R) : R -> list Trial -> R -> Prop :=
| box_wall a : w = Some a -> box_expands F w s a [] a
| box_refused a : w <> Some a -> ~ improves F a (cut w (a / delta)) s ->
    box_expands F w s a [try F (cut w (a / delta)) s] a
| box_accepted a ts b : w <> Some a -> improves F a (cut w (a / delta)) s ->
    box_expands F w s (cut w (a / delta)) ts b ->
    box_expands F w s a (try F (cut w (a / delta)) s :: ts) b.

(** [returns] with the room W s in the direction s. *)
Inductive box_returns (F : R -> R) (W : R -> option R) (a s : R) : Search -> Prop :=
| box_forward ts b : opens F (cut (W s) a) s -> box_expands F (W s) s (cut (W s) a) ts b ->
    box_returns F W a s (search (F 0) a (first_trial F (W s) a s ++ ts) false b s (F (s * b)))
| box_backward ts b : ~ opens F (cut (W s) a) s -> opens F (cut (W (- s)) a) (- s) ->
    box_expands F (W (- s)) (- s) (cut (W (- s)) a) ts b ->
    box_returns F W a s
      (search (F 0) a (first_trial F (W s) a s ++ first_trial F (W (- s)) a (- s) ++ ts)
              false b (- s) (F (- s * b)))
| box_failure : ~ opens F (cut (W s) a) s -> ~ opens F (cut (W (- s)) a) (- s) ->
    box_returns F W a s
      (search (F 0) a (first_trial F (W s) a s ++ first_trial F (W (- s)) a (- s)) true 0 s (F 0)).

Definition box_iteration (now : State) (r : nat -> Search) (next : State) : Prop :=
  (forall i, (i < n)%nat ->
     box_returns (line (origin (point now) r i) i) (room (point now) i)
                 (trial_step now i) (d now i) (r i) /\
     alpha_tilde next i = Rmax (alpha (r i)) (theta * trial_step now i) /\
     d next i = d_hat (r i)) /\
  concludes now r next.

Definition box_initial (start : State) : Prop := initial start /\ inside (point start).

Context {run : Run}.

Definition is_box_run : Prop :=
  valid /\ box_initial (states 0) /\
  forall k, box_iteration (states k) (searches k) (states (S k)).

(** The same, of the first K iterations. Checker.v decides it for a trace of the Python code. *)
Definition box_begins (K : nat) : Prop :=
  valid /\ box_initial (states 0) /\
  forall k, (k < K)%nat -> box_iteration (states k) (searches k) (states (S k)).

(** ** 3. Notation *)

Definition G_at (scale : R) (k : nat) : R := norm (projected scale (x k)).
Definition G_kappa (k : nat) : R := G_at kappa k.

Definition box_reaches (eps B : R) : Prop :=
  exists K, G_kappa K <= eps /\ INR K <= B /\ evaluations K <= evaluation_budget B.

(** Where linesearch i of iteration k ends, and what it takes off f. *)
Definition finish (k i : nat) : vector := move (y k i) i (shift (searches k i)).
Definition gain (k i : nat) : R := f (y k i) - f (finish k i).

End Definitions.

(** ** 4. The statements *)

Notation "'on_every_box' P" :=
  (forall (method : Method) (objective : Objective) (box : Box) (run : Run), is_box_run -> P)
  (at level 200).

(** *** The statements are about something *)

(** Outside the box, f and [grad] may be anything. *)
Definition assumptions_can_hold := forall (method : Method) (objective : Objective) (box : Box),
  (forall z, inside z -> f z = sum n (fun i => z i ^ 2) / 2 /\ grad z = z) -> L = 1 -> f_min = 0 ->
  smooth_in_box /\ bounded_in_box.

Definition linesearch_ends := forall (method : Method) (objective : Objective) (box : Box),
  valid -> bounded_in_box -> forall z i a s, inside z -> (i < n)%nat -> 0 < a -> s = 1 \/ s = -1 ->
  exists r, box_returns (line z i) (room z i) a s r.

Definition run_exists := forall (method : Method) (objective : Objective) (box : Box),
  valid -> bounded_in_box -> forall start, box_initial start ->
  exists run : Run, is_box_run /\ states 0 = start.

Definition beginning_extends :=
  forall (method : Method) (objective : Objective) (box : Box) (first : Run) K,
  bounded_in_box -> box_begins K -> exists run : Run, is_box_run /\
  (forall k, (k <= K)%nat -> @states run k = @states first k) /\
  (forall k, (k < K)%nat -> @searches run k = @searches first k).

(** With no finite bound, the method, the assumptions and the gradient are the paper's. *)
Definition no_walls := forall (method : Method) (objective : Objective) (box : Box) (run : Run),
  (forall i, lower i = None /\ upper i = None) ->
  (is_box_run <-> is_run) /\ (forall K, box_begins K <-> begins K) /\
  (valid -> smooth -> smooth_in_box) /\ (bounded_below -> bounded_in_box) /\
  forall scale z, projected scale z = grad z.

(** *** One linesearch *)

Definition descent_lemma := forall (method : Method) (objective : Objective) (box : Box),
  smooth_in_box -> forall z i t, (i < n)%nat -> inside z -> inside (move z i t) ->
  Rabs (f (move z i t) - f z - grad z i * t) <= L / 2 * t ^ 2.

Definition fails_iff_still := on_every_box forall k, fails k <-> x (S k) = x k.

Definition sufficient_decrease := on_every_box forall k i, (i < n)%nat ->
  let a := alpha (searches k i) in
  gamma * (match linesearch with Standard => a | New => (1 - delta) * a end) ^ 2 <= D k.

(** The minimum is the first step accepted: one that was cut is also the last. *)
Definition linesearch_decrease := on_every_box forall k i, (i < n)%nat ->
  let r := searches k i in failed r = false ->
  gamma * (rho * alpha r ^ 2 + (1 - rho) * Rmin (alpha_bar r) (alpha r) ^ 2) <= gain k i.

(** A success that ends off the wall bounds the partial derivative itself. *)
Definition coordinate_bound := on_every_box smooth_in_box -> forall k i, (i < n)%nat ->
  let r := searches k i in let step := alpha_tilde (states (S k)) i in
  Rabs (projected kappa (y k i) i) <= (if failed r then kappa_f else kappa) * step /\
  (failed r = false -> room (x k) i (d_hat r) <> Some (alpha r) ->
   Rabs (grad (y k i) i) <= kappa_s * step).
