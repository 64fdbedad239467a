(** * What one linesearch guarantees *)

Require Import Classical_Prop.
From Reflam Require Export Constants.

Section Linesearch.
Context {method : Method} {objective : Objective}.
Hypothesis Hvalid : valid.

Lemma insufficient decrease step :
  0 < step -> ~ sufficient decrease step -> decrease < gamma * step ^ 2.
Proof.
  intros Hs H. apply Rnot_le_lt. contradict H. split; [| assumption].
  pose proof (Rmult_lt_0_compat _ _ (gamma_pos Hvalid) (pow_lt _ 2 Hs)). lra.
Qed.

Lemma cut_spec w t : cut w t <= t /\ (forall b, w = Some b -> cut w t <= b) /\
  (cut w t = t \/ w = Some (cut w t)).
Proof.
  destruct w as [b |]; simpl; [apply Rmin_case_strong; intros H |];
    repeat split; auto using Rle_refl; intros ? [= <-]; lra.
Qed.

Lemma cut_longer w a : 0 < a -> fits w a -> w <> Some a ->
  a < cut w (a / delta) <= a / delta /\ fits w (cut w (a / delta)).
Proof.
  intros Ha [_ Hw] Hoff. pose proof (longer Hvalid a Ha).
  destruct (cut_spec w (a / delta)) as (? & ? & Hcase).
  enough (a < cut w (a / delta)) by (repeat split; auto; lra).
  destruct Hcase as [| Hwall]; [lra |]. destruct (Hw _ Hwall); congruence.
Qed.

Variable F : R -> R.

(** The invariant of Step 5, which began with the step a and has reached the step b. *)
Definition gained (s a b : R) := gamma * (rho * b ^ 2 + (1 - rho) * a ^ 2) <= F 0 - F (s * b).

Lemma opens_gained a s : opens F a s -> gained s a a.
Proof. intros [_ H]. unfold gained. lra. Qed.

Lemma improves_gained s a b b' : gained s a b -> improves F b b' s -> gained s a b'.
Proof. unfold gained, improves, rho. destruct linesearch; intros Hb [_ Hstep]; lra. Qed.

Lemma gained_large s a b : gained s a b -> gamma * rho * b ^ 2 <= F 0 - F (s * b).
Proof.
  pose proof (rho_range Hvalid). unfold gained.
  assert (0 <= gamma * ((1 - rho) * a ^ 2)); [| lra].
  apply Rmult_le_pos; [left; apply Hvalid | nra].
Qed.

Lemma expands_wall s a ts b : box_expands F (Some a) s a ts b -> ts = [] /\ b = a.
Proof. now inversion 1. Qed.

Lemma box_expands_facts w s a ts b : box_expands F w s a ts b -> 0 < a -> fits w a ->
  a <= b /\ fits w b /\ (w <> Some b -> ~ improves F b (cut w (b / delta)) s) /\
  (forall a0, gained s a0 a -> gained s a0 b) /\
  (INR (length ts) - 1) * ln (1 / delta) <= ln b - ln a.
Proof.
  pose proof (log_delta_pos Hvalid).
  induction 1 as [a Hwall | a _ Hno | a ts b Hoff Hyes Hrest IH]; intros Ha Hfits.
  1, 2: simpl; split; [lra |]; do 3 (split; [tauto |]); lra.
  destruct (cut_longer w a Ha Hfits Hoff) as [Hlonger Hnext].
  destruct IH as (? & ? & ? & ? & Hlog); [lra | assumption |].
  split; [lra |]. do 3 (split; [eauto using improves_gained |]). cbn [length]. rewrite S_INR.
  destruct (cut_spec w (a / delta)) as (_ & _ & [Hwhole | Hwall]).
  - pose proof (longer Hvalid 1). rewrite Hwhole in Hlog.
    replace (a / delta) with (a * (1 / delta)) in Hlog by lra. rewrite ln_mult in Hlog; lra.
  - rewrite Hwall in Hrest at 1. apply expands_wall in Hrest as [-> _].
    pose proof (ln_increasing a b Ha). simpl. lra.
Qed.

Variable W : R -> option R.
Hypothesis HW : forall s b, W s = Some b -> 0 <= b.

Lemma cut_fits s a : 0 < a -> fits (W s) (cut (W s) a).
Proof.
  intros Ha. destruct (cut_spec (W s) a) as (_ & ? & [| ?%HW]); (split; [lra | assumption]).
Qed.

Lemma opens_pos s a : 0 < a -> opens F (cut (W s) a) s -> 0 < cut (W s) a.
Proof.
  intros Ha [H _]. destruct (cut_fits s a Ha) as [[| Hzero] _]; [assumption |].
  rewrite <- Hzero, Rmult_0_r in H. lra.
Qed.

Lemma first_trial_length w a s : INR (length (first_trial F w a s)) <= 1.
Proof. unfold first_trial. destruct w; [destruct (Req_EM_T _ _) |]; simpl; lra. Qed.

Lemma box_record a s r : box_returns F W a s r ->
  alpha_bar r = a /\ f_y r = F 0 /\ value r = F (shift r) /\ (sign s -> sign (d_hat r)).
Proof.
  unfold sign, shift. destruct 1; simpl; rewrite ?Rmult_0_r; repeat split; auto; lra.
Qed.

Lemma box_failed a s r : box_returns F W a s r -> failed r = true ->
  alpha r = 0 /\ ~ opens F (cut (W s) a) s /\ ~ opens F (cut (W (- s)) a) (- s) /\
  INR (length (trials r)) <= 2.
Proof.
  destruct 1; simpl; try discriminate. repeat split; auto. rewrite app_length, plus_INR.
  pose proof (first_trial_length (W s) a s). pose proof (first_trial_length (W (- s)) a (- s)). lra.
Qed.

(** Either the first trial is cut and is the last, or the calls are paid for by expansions. *)
Lemma box_success a s r : box_returns F W a s r -> 0 < a -> failed r = false ->
  let w := W (d_hat r) in let first := Rmin a (alpha r) in
  0 < alpha r /\ fits w (alpha r) /\ opens F first (d_hat r) /\ gained (d_hat r) first (alpha r) /\
  (w <> Some (alpha r) -> ~ improves F (alpha r) (cut w (alpha r / delta)) (d_hat r)) /\
  (w = Some (alpha r) /\ INR (length (trials r)) <= 2 \/
   a <= alpha r /\ (INR (length (trials r)) - 3) * ln (1 / delta) <= ln (alpha r) - ln a).
Proof.
  intros Hr Ha Hf.
  assert (exists ts, opens F (cut (W (d_hat r)) a) (d_hat r) /\
            box_expands F (W (d_hat r)) (d_hat r) (cut (W (d_hat r)) a) ts (alpha r) /\
            INR (length (trials r)) <= 2 + INR (length ts)) as (ts & Hopen & Hloop & Hcalls).
  { pose proof (first_trial_length (W s) a s). pose proof (first_trial_length (W (- s)) a (- s)).
    destruct Hr; [| | discriminate]; exists ts; simpl; rewrite !app_length, !plus_INR;
      do 2 (split; [assumption |]); lra. }
  pose proof (opens_pos _ _ Ha Hopen) as Hpos. pose proof (log_delta_pos Hvalid).
  destruct (box_expands_facts _ _ _ _ _ Hloop Hpos (cut_fits _ _ Ha)) as (? & ? & ? & ? & Hlog).
  destruct (cut_spec (W (d_hat r)) a) as (? & _ & [Hwhole | Hwall]); cbv zeta.
  - rewrite Hwhole in *. rewrite Rmin_left by assumption.
    split; [lra |]. do 4 (split; [auto using opens_gained |]). right. split; [assumption | nra].
  - rewrite Hwall in Hloop at 1. apply expands_wall in Hloop as [-> Hend]. rewrite <- Hend in *.
    rewrite Rmin_right by assumption. do 5 (split; [auto using opens_gained |]).
    left. split; [assumption | simpl in Hcalls; lra].
Qed.

Lemma box_fits a s r : box_returns F W a s r -> 0 < a -> fits (W (d_hat r)) (alpha r).
Proof.
  intros Hr Ha. destruct (failed r) eqn:Hf; [| now apply (box_success _ _ _ Hr)].
  rewrite (proj1 (box_failed _ _ _ Hr Hf)). split; [lra | apply HW].
Qed.

(** ** The slope g at y *)

Variable g : R.
Hypothesis Hray : forall s a b, sign s -> 0 <= a <= b -> fits (W s) b ->
  Rabs (F (s * b) - F (s * a) - s * g * (b - a)) <= L / 2 * (b ^ 2 - a ^ 2).
Hypothesis HL : 0 <= L.

Lemma from_y s b : sign s -> fits (W s) b ->
  - (L / 2 * b ^ 2) <= F (s * b) - F 0 - s * g * b <= L / 2 * b ^ 2.
Proof.
  intros Hs Hb. pose proof (abs_bounds _ _ (Hray s 0 b Hs (conj (Rle_refl 0) (proj1 Hb)) Hb)) as H.
  rewrite Rmult_0_r in H. lra.
Qed.

Lemma refused_slope b a s : sign s -> 0 < b <= a -> fits (W s) b -> ~ opens F b s ->
  - (s * g) <= (gamma + L / 2) * a.
Proof.
  intros Hs Hb Hfits H. apply insufficient in H; [| apply Hb].
  pose proof (from_y s b Hs Hfits). pose proof (gamma_pos Hvalid).
  enough (- (s * g) <= (gamma + L / 2) * b) by nra. apply (Rmult_le_reg_r b); lra.
Qed.

Lemma last_slope b s : sign s -> 0 < b -> fits (W s) b -> W s <> Some b ->
  ~ improves F b (cut (W s) (b / delta)) s -> - (s * g) <= kappa_s * b.
Proof.
  intros Hs Hb Hfits Hoff. destruct (cut_longer _ b Hb Hfits Hoff) as [Hlonger Hnext].
  pose proof (delta_range Hvalid). pose proof (rate_pos Hvalid) as Hrate. set (b' := cut _ _) in *.
  unfold improves, kappa_s. destruct linesearch eqn:Hkind; intros Hno.
  - apply (refused_slope b' (b / delta)) in Hno; auto; lra.
  - replace ((gamma * (1 - delta) + L * (1 + delta) / 2) / delta * b)
      with ((gamma * rho + L / 2) * (b / delta + b)) by (unfold rho; rewrite Hkind; field; lra).
    assert (0 < gamma * rho * (b' ^ 2 - b ^ 2)) by (apply Rmult_lt_0_compat; nra).
    pose proof (abs_bounds _ _ (Hray s b b' Hs ltac:(lra) Hnext)).
    enough (- (s * g) <= (gamma * rho + L / 2) * (b' + b)) by nra.
    apply (Rmult_le_reg_r (b' - b)); lra.
Qed.

Lemma failure_slope a s r : box_returns F W a s r -> 0 < a -> sign s -> failed r = true ->
  forall t, sign t -> - (t * g) <= kappa_f * (theta * a) \/ W t = Some 0.
Proof.
  intros Hr Ha Hs Hf t Ht. destruct (box_failed _ _ _ Hr Hf) as (_ & Hplus & Hminus & _).
  assert (Hno : ~ opens F (cut (W t) a) t).
  { assert (t = s \/ t = - s) as [-> | ->] by (unfold sign in *; lra); assumption. }
  replace (kappa_f * (theta * a)) with ((gamma + L / 2) * a)
    by (unfold kappa_f; field; pose proof (theta_range Hvalid); lra).
  destruct (cut_spec (W t) a) as (? & _ & Hcase), (proj1 (cut_fits t a Ha)).
  - left. apply (refused_slope (cut (W t) a)); auto using cut_fits.
  - right. destruct Hcase; [lra | congruence].
Qed.

Lemma success_slope a s r : box_returns F W a s r -> 0 < a -> sign s -> failed r = false ->
  forall t, sign t -> - (t * g) <= kappa_s * alpha r \/ t = d_hat r /\ W t = Some (alpha r).
Proof.
  intros Hr Ha Hs Hf t Ht. apply (box_record _ _ _ Hr) in Hs.
  destruct (box_success _ _ _ Hr Ha Hf) as (Hpos & Hfits & [Hopen _] & _ & Hlast & _).
  assert (t = d_hat r \/ t = - d_hat r) as [-> | ->] by (unfold sign in *; lra).
  - destruct (classic (W (d_hat r) = Some (alpha r))); auto using last_slope.
  - left. pose proof (Rmin_pos _ _ Ha Hpos). pose proof (Rmin_r a (alpha r)).
    set (first := Rmin _ _) in *. pose proof (kappa_s_large Hvalid HL).
    destruct (from_y _ first Hs); [split; [lra | intros b ?%Hfits; lra] |].
    enough (d_hat r * g <= L / 2 * first) by nra. apply (Rmult_le_reg_r first); lra.
Qed.

End Linesearch.

(** ** A state from which an iteration can start *)

Section Ready.
Context {method : Method} {objective : Objective} {box : Box}.

Definition ready (now : State) :=
  forall i, (i < n)%nat -> 0 < alpha_tilde now i /\ sign (d now i) /\ within i (point now i).

Lemma initial_ready start : box_initial start -> ready start.
Proof. intros [[H _] Hin] i Hi. destruct (H i Hi). unfold sign. auto. Qed.

Lemma trial_step_pos now i : ready now -> (i < n)%nat -> 0 < trial_step now i.
Proof. intros H Hi. eapply Rlt_le_trans; [now apply (H i) | apply Rmax_l]. Qed.

Hypothesis Hvalid : valid.

Lemma search_within F now r i : ready now -> (i < n)%nat ->
  box_returns F (room (point now) i) (trial_step now i) (d now i) r ->
  within i (point now i + shift r).
Proof.
  intros Hnow Hi Hr. destruct (Hnow i Hi) as (_ & Hs & Hin).
  apply fits_within; [assumption | now apply (box_record _ _ _ _ _ Hr) |].
  exact (box_fits Hvalid _ _ (room_nonneg _ _) _ _ _ Hr (trial_step_pos now i Hnow Hi)).
Qed.

Lemma shift_within now r next i : box_iteration now r next -> ready now -> (i < n)%nat ->
  within i (point now i + shift (r i)).
Proof. intros [H _] Hnow Hi. exact (search_within _ _ _ _ Hnow Hi (proj1 (H i Hi))). Qed.

Lemma iteration_ready now r next : box_iteration now r next -> ready now -> ready next.
Proof.
  intros H Hnow i Hi. pose proof (shift_within _ _ _ i H Hnow Hi).
  destruct H as (H & Hnext & _), (H i Hi) as (Hr & -> & ->), (Hnow i Hi) as (_ & Hs & Hin).
  split; [| split; [now apply (box_record _ _ _ _ _ Hr) |]].
  - eapply Rlt_le_trans; [| apply Rmax_r].
    apply Rmult_lt_0_compat; [apply Hvalid | now apply trial_step_pos].
  - destruct framework; [rewrite Hnext, sweep_at; now destruct (i <? n) |].
    destruct Hnext as (b & _ & _ & ->). unfold move. now destruct (Nat.eqb_spec i b) as [<- |].
Qed.

Lemma begins_ready {run : Run} K k : box_begins K -> (k <= K)%nat -> ready (states k).
Proof.
  intros (_ & Hstart & H). induction k; intros Hk; [now apply initial_ready |].
  apply (iteration_ready _ _ _ (H k Hk)), IHk. lia.
Qed.

End Ready.
