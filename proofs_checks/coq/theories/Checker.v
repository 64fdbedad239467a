(** * A program that decides [is_trace]. It accepts if and only if the definition holds. *)

Require Import Qreals Qminmax Qabs Bool.
From Reflam Require Import Sums.
From Reflam Require Export Trace.
Open Scope R_scope.

Notation "b 'decides' P" := (b = true <-> P) (at level 70, P at level 200).

Lemma both a b P Q : (a decides P) -> (b decides Q) -> a && b decides P /\ Q.
Proof. rewrite andb_true_iff. tauto. Qed.

Lemma branch (test a b : bool) T P Q : (test decides T) -> (a decides P) -> (b decides Q) ->
  (if test then a else b) decides T /\ P \/ ~ T /\ Q.
Proof. destruct test; intuition discriminate. Qed.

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

Lemma real_min a b : Q2R (Qmin a b) = Rmin (Q2R a) (Q2R b).
Proof.
  destruct (Q.min_spec_le a b) as [[H%Qle_Rle ->%Qeq_eqR] | [H%Qle_Rle ->%Qeq_eqR]];
    [now rewrite Rmin_left | now rewrite Rmin_right].
Qed.

Lemma real_abs a : Q2R (Qabs a) = Rabs (Q2R a).
Proof.
  apply Qabs_case; intros H%Qle_Rle; rewrite real_0 in H;
    [now rewrite Rabs_pos_eq | now rewrite Q2R_opp, Rabs_left1].
Qed.

Definition q_cut w a := match w with Some b => Qmin a b | None => a end.

Lemma real_cut w a : Q2R (q_cut w a) = cut (option_map Q2R w) (Q2R a).
Proof. destruct w; [apply real_min | reflexivity]. Qed.

Definition q_at w a := match w with Some b => Qeq_bool b a | None => false end.

Lemma at_exact w a u : Q2R a = u -> q_at w a decides option_map Q2R w = Some u.
Proof.
  intros H. destruct w as [b |]; simpl; [| easy]. rewrite (equal b a _ u eq_refl H).
  split; congruence.
Qed.

#[local] Hint Rewrite real_0 real_1 real_div real_max real_abs real_cut : real.
#[local] Hint Rewrite Q2R_plus Q2R_minus Q2R_mult Q2R_opp : real.
Ltac real := autorewrite with real; reflexivity.

(** ** The definitions of a linesearch, as trees of tests *)

Section Unfolded.
Context {method : Method}.
Variable F : R -> R.

Definition after (first : list Trial) (rest : list Trial -> Prop) (ts : list Trial) :=
  exists more, ts = first ++ more /\ rest more.

Lemma expands_unfolded w s a ts b : let next := cut w (a / delta) in
  box_expands F w s a ts b <->
  w = Some a /\ (ts = [] /\ b = a) \/
  w <> Some a /\ after [try F next s] (fun more =>
    improves F a next s /\ box_expands F w s next more b \/
    ~ improves F a next s /\ (more = [] /\ b = a)) ts.
Proof.
  split.
  - destruct 1; [now left | right; split; [| eexists; split; [reflexivity |]]; auto ..].
  - intros [(? & -> & ->) | (? & ? & -> & [[] | (? & -> & ->)])];
      [apply box_wall | apply box_accepted | apply box_refused]; assumption.
Qed.

Definition result r a outcome s v :=
  f_y r = F 0 /\ alpha_bar r = a /\ failed r = outcome /\ d_hat r = s /\ value r = F v.

Lemma returns_unfolded W a s r :
  let opening t := opens F (cut (W t) a) t in
  let tried t := after (first_trial F (W t) a t) in
  let expanded t ts := box_expands F (W t) t (cut (W t) a) ts (alpha r) in
  box_returns F W a s r <->
  opening s /\ (result r a false s (s * alpha r) /\ tried s (expanded s) (trials r)) \/
  ~ opening s /\
  (opening (- s) /\ (result r a false (- s) (- s * alpha r) /\
                     tried s (tried (- s) (expanded (- s))) (trials r)) \/
   ~ opening (- s) /\ (result r a true s 0 /\ alpha r = 0 /\
                       tried s (tried (- s) (fun ts => ts = [])) (trials r))).
Proof.
  unfold result, after. split.
  - destruct 1; [left | right; split; [| left] | right; split; [| right]]; auto;
      (split; [assumption |]); repeat esplit; eauto. now rewrite app_nil_r.
  - destruct r; simpl.
    intros [(? & (-> & -> & -> & -> & ->) & ? & -> & ?) |
            (? & [(? & (-> & -> & -> & -> & ->) & ? & -> & ? & -> & ?) |
                  (? & (-> & -> & -> & -> & ->) & -> & ? & -> & ? & -> & ->)])];
      rewrite ?app_nil_r; [apply box_forward | apply box_backward | apply box_failure]; assumption.
Qed.

End Unfolded.

Section Checker.
Variable t : Trace.
Let method := method_of t.
Let objective := objective_of t.
Let box := box_of t.
#[local] Existing Instances method objective box.

(** ** A linesearch *)

Definition q_enough decrease least := Qlt_bool 0 decrease && Qle_bool least decrease.

Lemma enough_exact a b u v : Q2R a = u -> Q2R b = v -> q_enough a b decides 0 < u /\ v <= u.
Proof. intros <- <-. apply both; [apply less; real | now apply at_most]. Qed.

Section Line.
Variables (Fq : Q -> Q) (F : R -> R).
Hypothesis HF : forall a, Q2R (Fq a) = F (Q2R a).
Ltac on_line := autorewrite with real; rewrite ?HF; autorewrite with real; simpl; ring.

Definition q_opens a s := q_enough (Fq 0 - Fq (s * a)) (q_gamma t * (a * a)).
Definition q_improves a b s :=
  match q_linesearch t with
  | Standard => q_opens b s
  | New => q_enough (Fq (s * a) - Fq (s * b))
                    (q_gamma t * ((1 - q_delta t) / (1 + q_delta t)) * (b * b - a * a))
  end.

Lemma opens_exact a s : q_opens a s decides opens F (Q2R a) (Q2R s).
Proof. apply enough_exact; on_line. Qed.

Lemma improves_exact a b s : q_improves a b s decides improves F (Q2R a) (Q2R b) (Q2R s).
Proof.
  unfold q_improves, improves, rho. simpl linesearch.
  destruct (q_linesearch t); [apply opens_exact | apply enough_exact; on_line].
Qed.

(** The trials begin with the one at s a, and [rest] accepts the others. *)
Definition q_next a s (rest : list QTrial -> bool) ts :=
  match ts with
  | [] => false
  | qtrial a' s' v :: more => Qeq_bool a' a && Qeq_bool s' s && Qeq_bool v (Fq (s * a)) && rest more
  end.
Definition q_none (ts : list QTrial) := match ts with [] => true | _ => false end.

Lemma next_exact a s rest (P : list Trial -> Prop) ts :
  (forall first more, ts = first :: more -> rest more decides P (map real_trial more)) ->
  q_next a s rest ts decides after [try F (Q2R a) (Q2R s)] P (map real_trial ts).
Proof.
  unfold after. destruct ts as [| [a' s' v] more]; simpl; intros H;
    [split; [| intros (? & ? & _)]; discriminate |].
  rewrite !andb_true_iff, (H _ _ eq_refl), (equal v _ (Q2R v) (F (Q2R s * Q2R a))) by on_line.
  rewrite !(equal _ _ _ _ eq_refl eq_refl). unfold real_trial at 2, try. simpl. split.
  - intros [[[-> ->] ->] ?]. eauto.
  - now intros (? & [= -> -> -> <-] & ?).
Qed.

Lemma none_exact ts : q_none ts decides map real_trial ts = [].
Proof. now destruct ts. Qed.

Definition q_first w a s rest ts := if q_at w 0 then rest ts else q_next (q_cut w a) s rest ts.

Lemma first_exact w a s rest (P : list Trial -> Prop) :
  (forall ts, rest ts decides P (map real_trial ts)) -> forall ts, q_first w a s rest ts decides
  after (first_trial F (option_map Q2R w) (Q2R a) (Q2R s)) P (map real_trial ts).
Proof.
  intros H ts. unfold q_first.
  rewrite (branch _ _ _ _ _ _ (at_exact w 0 0 real_0) (H ts)
    (next_exact _ _ _ P _ (fun _ l _ => H l))).
  rewrite real_cut. unfold first_trial.
  destruct (option_map Q2R w) as [b |]; [destruct (Req_EM_T b 0) as [-> |] |];
    [| intuition congruence ..].
  unfold after at 2. simpl. split; [intros [[] | []]; now eauto | intros (? & <- & ?); auto].
Qed.

Fixpoint q_expands w s b a ts {struct ts} : bool :=
  let next := q_cut w (a / q_delta t) in
  if q_at w a then q_none ts && Qeq_bool b a
  else q_next next s (fun more => if q_improves a next s then q_expands w s b next more
                                  else q_none more && Qeq_bool b a) ts.

Lemma expands_exact w s b ts : forall a, q_expands w s b a ts decides
  box_expands F (option_map Q2R w) (Q2R s) (Q2R a) (map real_trial ts) (Q2R b).
Proof.
  assert (Hend :
    forall l a, q_none l && Qeq_bool b a decides map real_trial l = [] /\ Q2R b = Q2R a)
    by (intros; apply both; [apply none_exact | now apply equal]).
  induction ts as [| first more IH]; intros a; rewrite expands_unfolded;
    replace (cut _ _) with (Q2R (q_cut w (a / q_delta t))) by real;
    (apply branch; [now apply at_exact | apply Hend | apply next_exact]); [easy |].
  intros ? ? [= _ <-]. apply branch; auto using improves_exact.
Qed.

Definition q_result r a outcome s v :=
  Qeq_bool (q_f_y r) (Fq 0) && (Qeq_bool (q_alpha_bar r) a && (eqb (q_failed r) outcome &&
  (Qeq_bool (q_d_hat r) s && Qeq_bool (q_value r) (Fq v)))).

Lemma result_exact r a outcome s v u : Q2R v = u ->
  q_result r a outcome s v decides result F (real_search r) (Q2R a) outcome (Q2R s) u.
Proof. intros <-. repeat apply both; try apply eqb_true_iff; apply equal; on_line. Qed.

Variables (Wq : Q -> option Q) (W : R -> option R).
Hypothesis HW : forall s, W (Q2R s) = option_map Q2R (Wq s).

Definition q_returns a s r :=
  let opening t := q_opens (q_cut (Wq t) a) t in
  let tried t := q_first (Wq t) a t in
  let expanded t := q_expands (Wq t) t (q_alpha r) (q_cut (Wq t) a) in
  if opening s then q_result r a false s (s * q_alpha r) && tried s (expanded s) (q_trials r)
  else if opening (- s)%Q then q_result r a false (- s) (- s * q_alpha r) &&
                               tried s (tried (- s) (expanded (- s)))%Q (q_trials r)
  else q_result r a true s 0 && (Qeq_bool (q_alpha r) 0 &&
    tried s (tried (- s)%Q q_none) (q_trials r)).

Lemma returns_exact a s r : q_returns a s r decides box_returns F W (Q2R a) (Q2R s) (real_search r).
Proof.
  rewrite returns_unfolded, <- Q2R_opp, !HW, <- !real_cut.
  apply branch; [apply opens_exact | | apply branch; [apply opens_exact | |]];
    (apply both; [apply result_exact; real |]); [| | apply both; [apply equal; real |]];
    repeat (apply first_exact; intros); (apply expands_exact || apply none_exact).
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

Definition q_room (z : nat -> Q) i s :=
  option_map (fun wall => Qabs (wall - z i))
    (nth i (if Qlt_bool 0 s then q_upper t else q_lower t) None).

Lemma real_room z i s : room (real_vector z) i (Q2R s) = option_map Q2R (q_room z i s).
Proof.
  unfold room, q_room. pose proof (less 0 s _ _ real_0 eq_refl).
  destruct (Rlt_dec _ _), (Qlt_bool 0 s); try (exfalso; intuition discriminate);
    cbn [lower upper box box_of]; destruct (nth i _ None); cbn [option_map]; real.
Qed.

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
    q_returns (fun a => q_polynomial (q_f t) (q_move (q_origin z r i) i a)) (q_room z i)
              (q_trial_step now i) (entry t (q_d now) i) (r i) &&
    (Qeq_bool (entry t (q_alpha_tilde next) i)
              (Qmax (q_alpha (r i)) (q_theta t * q_trial_step now i)) &&
     Qeq_bool (entry t (q_d next) i) (q_d_hat (r i)))) &&
  (match q_framework t with
   | LAM => q_is_point (q_point next) (q_sweep z r (q_n t))
   | Modified => existsb (fun b =>
       all (fun i => Qle_bool (q_value (r b)) (q_value (r i))) &&
       forallb (fun i => Qlt_bool (q_value (r b)) (q_value (r i))) (seq 0 b) &&
       q_is_point (q_point next) (q_move z b (q_shift (r b)))) (seq 0 (q_n t))
   end && q_has_value next).

Lemma iteration_exact now r next : q_iteration now r next decides
  box_iteration (real_state t now) (fun i => real_search (r i)) (real_state t next).
Proof.
  apply both; [apply every; intros i Hi; apply both; [| apply both] | apply both].
  - rewrite <- real_trial_step. apply returns_exact; [intros a | apply real_room].
    rewrite real_f, real_move. unfold q_origin, origin. change framework with (q_framework t).
    now destruct (q_framework t); [rewrite real_sweep |].
  - apply equal; [reflexivity |]. rewrite <- real_trial_step. real.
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

Definition q_within i a :=
  match nth i (q_lower t) None with Some l => Qle_bool l a | None => true end &&
  match nth i (q_upper t) None with Some u => Qle_bool a u | None => true end.

Lemma within_exact i a : q_within i a decides within i (Q2R a).
Proof.
  apply both; simpl; destruct (nth i _ None); try easy; rewrite (at_most _ _ _ _ eq_refl eq_refl);
    (split; [now intros ? ? [= <-] | auto]).
Qed.

Definition accepts : bool :=
  let start := state_at t 0 in
  ((1 <=? q_n t) && (Qlt_bool 0 (q_gamma t) &&
   (fraction (q_theta t) && (fraction (q_delta t) && fraction (q_c t))))) &&
  (all (fun i => Qlt_bool 0 (entry t (q_alpha_tilde start) i) && Qeq_bool (entry t (q_d start) i) 1)
   && q_has_value start && all (fun i => q_within i (entry t (q_point start) i)) &&
   forallb (fun k => q_iteration (state_at t k) (search_at t k) (state_at t (S k)))
           (seq 0 (length (q_searches t)))).

Theorem accepts_exact : accepts = true <-> is_trace t.
Proof.
  apply both; [| apply both; [apply both; [apply both |] |]].
  - apply both; [apply Nat.leb_le |]. repeat apply both; apply less; real.
  - apply every. intros. apply both; [apply less | apply equal]; real.
  - apply equal; [reflexivity | apply real_f].
  - apply every. intros. apply within_exact.
  - apply every. intros. apply iteration_exact.
Qed.

End Checker.
