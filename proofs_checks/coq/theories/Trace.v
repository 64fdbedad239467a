(** * A finite trace in rationals, and what it means to be one of LAM *)

Require Export QArith.
From Reflam Require Export BoxStatements.

(** Each term is a coefficient and the coordinates that it multiplies. *)
Definition Polynomial := list (Q * list nat).

Record QTrial := qtrial { q_trial_alpha : Q; q_trial_d : Q; q_trial_value : Q }.
Record QSearch := qsearch
  { q_f_y : Q; q_alpha_bar : Q; q_trials : list QTrial; q_failed : bool;
    q_alpha : Q; q_d_hat : Q; q_value : Q }.
Record QState := qstate { q_point : list Q; q_f_x : Q; q_alpha_tilde : list Q; q_d : list Q }.
Record Trace := trace
  { q_n : nat; q_gamma : Q; q_theta : Q; q_delta : Q; q_c : Q;
    q_linesearch : Linesearch; q_framework : Framework; q_f : Polynomial;
    q_lower : list (option Q); q_upper : list (option Q);
    q_states : list QState; q_searches : list (list QSearch) }.

Definition entry (t : Trace) (v : list Q) (i : nat) : Q :=
  if (i <? q_n t)%nat then nth i v 0%Q else 0%Q.
Definition state_at (t : Trace) (k : nat) : QState := nth k (q_states t) (qstate [] 0 [] []).
Definition search_at (t : Trace) (k i : nat) : QSearch :=
  nth i (nth k (q_searches t) []) (qsearch 0 0 [] true 0 0 0).

(** ** The same data as reals *)

Definition real_vector (v : nat -> Q) : vector := fun i => Q2R (v i).
Definition real_trial (t : QTrial) : Trial :=
  trial (Q2R (q_trial_alpha t)) (Q2R (q_trial_d t)) (Q2R (q_trial_value t)).
Definition real_search (r : QSearch) : Search :=
  search (Q2R (q_f_y r)) (Q2R (q_alpha_bar r)) (map real_trial (q_trials r)) (q_failed r)
         (Q2R (q_alpha r)) (Q2R (q_d_hat r)) (Q2R (q_value r)).
Definition real_state (t : Trace) (s : QState) : State :=
  state (real_vector (entry t (q_point s))) (Q2R (q_f_x s))
        (real_vector (entry t (q_alpha_tilde s))) (real_vector (entry t (q_d s))).
Fixpoint real_polynomial (p : Polynomial) (z : vector) : R :=
  match p with
  | [] => 0%R
  | (a, factors) :: rest =>
      (fold_right (fun i product => z i * product) (Q2R a) factors + real_polynomial rest z)%R
  end.

Definition method_of (t : Trace) : Method :=
  {| n := q_n t; gamma := Q2R (q_gamma t); theta := Q2R (q_theta t); delta := Q2R (q_delta t);
     c := Q2R (q_c t); linesearch := q_linesearch t; framework := q_framework t |}.

Definition box_of (t : Trace) : Box :=
  {| lower i := option_map Q2R (nth i (q_lower t) None);
     upper i := option_map Q2R (nth i (q_upper t) None) |}.

(** [box_begins] reads f alone. *)
Definition objective_of (t : Trace) : Objective :=
  {| f := real_polynomial (q_f t); grad z := z; L := 0; f_min := 0 |}.
Definition run_of (t : Trace) : Run :=
  {| states k := real_state t (state_at t k); searches k i := real_search (search_at t k i) |}.

(** By [no_walls], a trace with no bound is the beginning of a run of the paper's method. *)
Definition is_trace (t : Trace) : Prop :=
  @box_begins (method_of t) (objective_of t) (box_of t) (run_of t) (length (q_searches t)).
