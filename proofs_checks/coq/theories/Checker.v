(** * A program that decides [is_trace]. It accepts if and only if the definition holds. *)

Require Import Qreals Qminmax Bool.
From Reflam Require Import Sums.
From Reflam Require Export Trace.
Open Scope R_scope.

Notation "b 'decides' P" := (b = true <-> P) (at level 70, P at level 200).

Lemma both a b P Q : (a decides P) -> (b decides Q) -> a && b decides P /\ Q.
Proof. rewrite andb_true_iff. tauto. Qed.

Lemma every m test (P : nat -> Prop) : (forall i, (i < m)%nat -> test i decides P i) ->
  forallb test (seq 0 m) decides forall i, (i < m)%nat -> P i.
Proof.
  intros H. rewrite forallb_forall. setoid_rewrite in_seq.
  split; intros Hall i Hi; apply H; try apply Hall; lia.
Qed.

Lemma some m test (P : nat -> Prop) : (forall i, (i < m)%nat -> test i decides P i) ->
  existsb test (seq 0 m) decides exists i, (i < m)%nat /\ P i.
Proof.
  intros H. rewrite existsb_exists. setoid_rewrite in_seq.
  split; intros (i & Hi & ?); exists i; (split; [| apply H]); auto; lia.
Qed.

Definition Qlt_bool a b := negb (Qle_bool b a).

Lemma equal a b u v : Q2R a = u -> Q2R b = v -> Qeq_bool a b decides u = v.
Proof. intros <- <-. rewrite Qeq_bool_iff. split; [apply Qeq_eqR | apply eqR_Qeq]. Qed.

Lemma at_most a b u v : Q2R a = u -> Q2R b = v -> Qle_bool a b decides u <= v.
Proof. intros <- <-. rewrite Qle_bool_iff. split; [apply Qle_Rle | apply Rle_Qle]. Qed.

Lemma less a b u v : Q2R a = u -> Q2R b = v -> Qlt_bool a b decides u < v.
Proof.
  intros Ha Hb. unfold Qlt_bool. rewrite negb_true_iff, <- not_true_iff_false.
  rewrite (at_most b a v u) by assumption. lra.
Qed.

Lemma real_0 : Q2R 0 = 0. Proof. unfold Q2R; simpl; lra. Qed.
Lemma real_1 : Q2R 1 = 1. Proof. unfold Q2R; simpl; lra. Qed.

Lemma real_div a b : Q2R (a / b) = Q2R a / Q2R b.
Proof.
  destruct (Qeq_dec b 0) as [H | H]; [| now apply Q2R_div].
  rewrite (Qeq_eqR (a / b) 0), (Qeq_eqR _ _ H), real_0 by (rewrite H; apply Qmult_0_r).
  unfold Rdiv. rewrite Rinv_0. ring.
Qed.

Lemma real_max a b : Q2R (Qmax a b) = Rmax (Q2R a) (Q2R b).
Proof.
  destruct (Q.max_spec_le a b) as [[H%Qle_Rle ->%Qeq_eqR] | [H%Qle_Rle ->%Qeq_eqR]];
    [now rewrite Rmax_right | now rewrite Rmax_left].
Qed.

#[local] Hint Rewrite real_0 real_1 real_div real_max Q2R_plus Q2R_minus Q2R_mult Q2R_opp : real.
Ltac real := autorewrite with real; reflexivity.

Section Checker.
Variable t : Trace.
Let method := method_of t.
Let objective := objective_of t.
#[local] Existing Instances method objective.

(** ** A linesearch *)

Definition q_sufficient decrease step :=
  Qlt_bool 0 decrease && Qle_bool (q_gamma t * (step * step)) decrease.

Lemma sufficient_exact a b u v : Q2R a = u -> Q2R b = v -> q_sufficient a b decides sufficient u v.
Proof.
  intros <- <-. apply both; [apply less; real | apply at_most; [| real]].
  autorewrite with real. simpl. ring.
Qed.

Section Line.
Variables (Fq : Q -> Q) (F : R -> R).
Hypothesis HF : forall a, Q2R (Fq a) = F (Q2R a).
Ltac on_line := autorewrite with real; rewrite ?HF; real.

Definition q_opens a s := q_sufficient (Fq 0 - Fq (s * a)) a.
Definition q_extends a s :=
  match q_linesearch t with
  | Standard => q_sufficient (Fq 0 - Fq (s * (a / q_delta t))) (a / q_delta t)
  | New => q_sufficient (Fq (s * a) - Fq (s * (a / q_delta t))) ((1 / q_delta t - 1) * a)
  end.

Lemma opens_exact a s : q_opens a s decides opens F (Q2R a) (Q2R s).
Proof. apply sufficient_exact; on_line. Qed.

Lemma extends_exact a s : q_extends a s decides extends F (Q2R a) (Q2R s).
Proof.
  unfold q_extends, extends. simpl. destruct (q_linesearch t); apply sufficient_exact; on_line.
Qed.

(** The trials begin with the one at s a, and [rest] accepts the others. *)
Definition q_next a s (rest : list QTrial -> bool) ts :=
  match ts with
  | [] => false
  | qtrial a' s' v :: more => Qeq_bool a' a && Qeq_bool s' s && Qeq_bool v (Fq (s * a)) && rest more
  end.
Definition q_none (ts : list QTrial) := match ts with [] => true | _ => false end.

Lemma next_exact a s rest (P : list Trial -> Prop) ts :
  (rest (tl ts) decides P (map real_trial (tl ts))) ->
  q_next a s rest ts decides
    exists more, map real_trial ts = try F (Q2R a) (Q2R s) :: more /\ P more.
Proof.
  destruct ts as [| [a' s' v] more]; simpl; intros H;
    [split; [| intros (? & ? & _)]; discriminate |].
  rewrite !andb_true_iff, H, (equal v _ (Q2R v) (F (Q2R s * Q2R a))) by on_line.
  rewrite !(equal _ _ _ _ eq_refl eq_refl). unfold real_trial at 2, try. simpl. split.
  - intros [[[-> ->] ->] ?]. eauto.
  - now intros (? & [= -> -> -> <-] & ?).
Qed.

Lemma none_exact ts : q_none ts decides map real_trial ts = [].
Proof. now destruct ts. Qed.

Fixpoint q_expands s b a ts {struct ts} : bool :=
  match ts with
  | [] => false
  | _ :: more =>
      q_next (a / q_delta t) s (fun _ => if q_extends a s then q_expands s b (a / q_delta t)%Q more
                                         else q_none more && Qeq_bool b a) ts
  end.

Lemma expands_exact s b ts : forall a,
  q_expands s b a ts decides expands F (Q2R s) (Q2R a) (map real_trial ts) (Q2R b).
Proof.
  induction ts as [| first more IH]; intros a; [split; inversion 1 |].
  cbn [q_expands]. pose proof (extends_exact a s) as Htest. destruct (q_extends a s).
  - rewrite (next_exact _ _ _ (fun l => expands F (Q2R s) (Q2R (a / q_delta t)) l (Q2R b)))
      by apply IH.
    rewrite real_div. split; [intros (? & -> & ?); apply (@accepted method); tauto |].
    generalize (map real_trial (first :: more)) (Q2R b). destruct 1; [tauto | eauto].
  - rewrite (next_exact _ _ _ (fun l => l = [] /\ Q2R b = Q2R a))
      by (apply both; [apply none_exact | now apply equal]).
    rewrite real_div.
    split; [intros (? & -> & -> & ->); apply (@refused method); intuition discriminate |].
    generalize (map real_trial (first :: more)) (Q2R b).
    destruct 1; [eauto | intuition discriminate].
Qed.

Definition q_result r a failed s v :=
  Qeq_bool (q_f_y r) (Fq 0) && (Qeq_bool (q_alpha_bar r) a && (eqb (q_failed r) failed &&
  (Qeq_bool (q_d_hat r) s && Qeq_bool (q_value r) (Fq v)))).

Lemma result_exact r a failed s v : q_result r a failed s v decides
  Q2R (q_f_y r) = F 0 /\ Q2R (q_alpha_bar r) = Q2R a /\ q_failed r = failed /\
  Q2R (q_d_hat r) = Q2R s /\ Q2R (q_value r) = F (Q2R v).
Proof. repeat apply both; try apply eqb_true_iff; apply equal; on_line. Qed.

Definition q_returns a s r :=
  let b := q_alpha r in
  if q_opens a s then
    q_result r a false s (s * b) && q_next a s (q_expands s b a) (q_trials r)
  else if q_opens a (- s) then
    q_result r a false (- s) (- s * b) &&
    q_next a s (q_next a (- s) (q_expands (- s) b a)) (q_trials r)
  else q_result r a true s 0 && (Qeq_bool b 0 && q_next a s (q_next a (- s) q_none) (q_trials r)).

Lemma returns_exact a s r : q_returns a s r decides returns F (Q2R a) (Q2R s) (real_search r).
Proof.
  unfold q_returns, real_search.
  pose proof (opens_exact a s) as Hplus. pose proof (opens_exact a (- s)) as Hminus.
  pose proof (fun s' ts => expands_exact s' (q_alpha r) ts a) as Hloop.
  pose proof (fun rest P ts H =>
    next_exact a s (q_next a (- s) rest) (fun l => exists more, l = _ :: more /\ P more) ts
               (next_exact a (- s) rest P (tl ts) H)) as Htwo.
  destruct (q_opens a s); [| destruct (q_opens a (- s))]; rewrite !andb_true_iff, result_exact.
  1: rewrite (next_exact _ _ _ (fun l => expands F _ _ l _) _ (Hloop _ _)).
  2: rewrite (Htwo _ (fun l => expands F _ _ l _) _ (Hloop _ _)).
  3: rewrite (Htwo _ (fun l => l = []) _ (none_exact _)), (equal _ _ _ _ eq_refl real_0).
  all: clear Hloop Htwo; rewrite Q2R_opp in Hminus; autorewrite with real; split.
  - intros ((-> & -> & -> & -> & ->) & ? & -> & ?). apply forward; tauto.
  - inversion 1; try tauto. split; [repeat split; congruence | eauto].
  - intros ((-> & -> & -> & -> & ->) & ? & -> & ? & -> & ?).
    apply backward; intuition discriminate.
  - inversion 1; try (exfalso; intuition discriminate). split; [repeat split; congruence | eauto].
  - intros ((-> & -> & -> & -> & ->) & -> & ? & -> & ? & -> & ->).
    apply failure; intuition discriminate.
  - inversion 1; try (exfalso; intuition discriminate). split; [repeat split; congruence | eauto 6].
Qed.

End Line.

(** ** An iteration *)

Fixpoint q_polynomial (p : Polynomial) (z : nat -> Q) : Q :=
  match p with
  | [] => 0
  | (a, factors) :: rest =>
      Qred (fold_right (fun i product => z i * product) a factors + q_polynomial rest z)
  end%Q.
Definition q_move (z : nat -> Q) i a : nat -> Q := fun j => if j =? i then Qred (z j + a) else z j.
Definition q_shift r := (q_d_hat r * q_alpha r)%Q.
Fixpoint q_sweep z (r : nat -> QSearch) i :=
  match i with O => z | S j => q_move (q_sweep z r j) j (q_shift (r j)) end.
Definition q_origin z r i := match q_framework t with LAM => q_sweep z r i | Modified => z end.
Fixpoint q_maximum m (v : nat -> Q) :=
  match m with O => v O | S j => Qmax (q_maximum j v) (v j) end.
Definition q_trial_step now i :=
  let steps := entry t (q_alpha_tilde now) in Qmax (steps i) (q_c t * q_maximum (q_n t) steps).

Lemma real_f z : Q2R (q_polynomial (q_f t) z) = f (real_vector z).
Proof.
  simpl. induction (q_f t) as [| [a factors] rest IH]; cbn [q_polynomial real_polynomial]; [real |].
  rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus, IH. f_equal.
  induction factors as [| i ? IHi]; simpl; [| rewrite Q2R_mult, IHi]; reflexivity.
Qed.

Lemma real_move z i a : real_vector (q_move z i a) = move (real_vector z) i (Q2R a).
Proof.
  extensionality j. unfold real_vector, q_move, move.
  destruct (j =? i); [rewrite (Qeq_eqR _ _ (Qred_correct _)) |]; real.
Qed.

Lemma real_shift r : Q2R (q_shift r) = shift (real_search r).
Proof. apply Q2R_mult. Qed.

Lemma real_sweep z r i :
  real_vector (q_sweep z r i) = sweep (real_vector z) (fun j => real_search (r j)) i.
Proof. induction i; simpl; [| rewrite real_move, real_shift, IHi]; reflexivity. Qed.

Lemma real_trial_step now i : Q2R (q_trial_step now i) = trial_step (real_state t now) i.
Proof.
  unfold q_trial_step, trial_step. autorewrite with real. do 2 f_equal. simpl.
  induction (q_n t) as [| m IH]; simpl; [| rewrite real_max, IH]; reflexivity.
Qed.

Definition all := fun test => forallb test (seq 0 (q_n t)).
Definition q_is_point v z := all (fun i => Qeq_bool (entry t v i) (z i)).

Lemma point_exact v z : (forall j, (q_n t <= j)%nat -> z j = 0%Q) ->
  q_is_point v z decides real_vector (entry t v) = real_vector z.
Proof.
  intros Hz. unfold q_is_point, all.
  rewrite (every _ _ _ (fun i _ => equal (entry t v i) (z i) _ _ eq_refl eq_refl)). split.
  - intros H. extensionality j. unfold real_vector.
    destruct (le_lt_dec (q_n t) j) as [Hj | Hj]; [| auto].
    rewrite Hz by assumption. unfold entry. apply Nat.ltb_ge in Hj. now rewrite Hj.
  - intros H i _. exact (equal_f H i).
Qed.

Lemma entry_beyond v j : (q_n t <= j)%nat -> entry t v j = 0%Q.
Proof. unfold entry. now intros ->%Nat.ltb_ge. Qed.

Lemma move_beyond z i a j : (i < j)%nat -> q_move z i a j = z j.
Proof. unfold q_move. destruct (Nat.eqb_spec j i); [lia | reflexivity]. Qed.

Lemma sweep_beyond z r i j : (i <= j)%nat -> q_sweep z r i j = z j.
Proof. induction i; intros; simpl; [| rewrite move_beyond, IHi]; auto; lia. Qed.

Definition q_has_value s := Qeq_bool (q_f_x s) (q_polynomial (q_f t) (entry t (q_point s))).

Definition q_iteration now (r : nat -> QSearch) next :=
  let z := entry t (q_point now) in
  all (fun i =>
    q_returns (fun a => q_polynomial (q_f t) (q_move (q_origin z r i) i a))
              (q_trial_step now i) (entry t (q_d now) i) (r i) &&
    (Qeq_bool (entry t (q_alpha_tilde next) i)
              (if q_failed (r i) then q_theta t * q_trial_step now i else q_alpha (r i)) &&
     Qeq_bool (entry t (q_d next) i) (q_d_hat (r i)))) &&
  (match q_framework t with
   | LAM => q_is_point (q_point next) (q_sweep z r (q_n t))
   | Modified => existsb (fun b =>
       all (fun i => Qle_bool (q_value (r b)) (q_value (r i))) &&
       forallb (fun i => Qlt_bool (q_value (r b)) (q_value (r i))) (seq 0 b) &&
       q_is_point (q_point next) (q_move z b (q_shift (r b)))) (seq 0 (q_n t))
   end && q_has_value next).

Lemma iteration_exact now r next : q_iteration now r next decides
  iteration (real_state t now) (fun i => real_search (r i)) (real_state t next).
Proof.
  apply both; [apply every; intros i Hi; apply both; [| apply both] | apply both].
  - rewrite <- real_trial_step. apply returns_exact. intros a.
    rewrite real_f, real_move. unfold q_origin, origin. change framework with (q_framework t).
    now destruct (q_framework t); [rewrite real_sweep |].
  - apply equal; [reflexivity |]. rewrite <- real_trial_step. simpl. destruct (q_failed _); real.
  - now apply equal.
  - change framework with (q_framework t). cbn [point real_state]. destruct (q_framework t).
    + rewrite <- real_sweep. apply point_exact. intros. rewrite sweep_beyond, entry_beyond; auto.
    + apply some. intros b Hb. simpl in Hb. apply both; [apply both; apply every; intros |].
      * now apply at_most.
      * now apply less.
      * rewrite <- real_shift, <- real_move. apply point_exact.
        intros. rewrite move_beyond, entry_beyond; auto; lia.
  - apply equal; [reflexivity | apply real_f].
Qed.

(** ** A trace *)

Definition fraction a := Qlt_bool 0 a && Qlt_bool a 1.

Definition accepts : bool :=
  let start := state_at t 0 in
  ((1 <=? q_n t) && (Qlt_bool 0 (q_gamma t) &&
   (fraction (q_theta t) && (fraction (q_delta t) && fraction (q_c t))))) &&
  (all (fun i => Qlt_bool 0 (entry t (q_alpha_tilde start) i) && Qeq_bool (entry t (q_d start) i) 1)
   && q_has_value start &&
   forallb (fun k => q_iteration (state_at t k) (search_at t k) (state_at t (S k)))
           (seq 0 (length (q_searches t)))).

Theorem accepts_exact : accepts = true <-> is_trace t.
Proof.
  apply both; [| apply both; [apply both |]].
  - apply both; [apply Nat.leb_le |]. repeat apply both; apply less; real.
  - apply every. intros. apply both; [apply less | apply equal]; real.
  - apply equal; [reflexivity | apply real_f].
  - apply every. intros. apply iteration_exact.
Qed.

End Checker.
