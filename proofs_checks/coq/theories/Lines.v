(** * The true lines of the paper's proofs

    A line has no statement here: its Python definition is its statement. The tactic that has the
    line's name proves each goal that agreement.py writes for it. The goals are about a run of
    Statements.v, and Records.v shows that the code makes one. *)

From Reflam Require Export Agreement.

(** How many of the trials go in the direction s. *)
Definition going (s : R) (ts : list Trial) : R :=
  sum (length ts) (fun j => choice (trial_d (nth j ts (trial 0 0 0)) = s) 1 0).

Lemma going_cons s t ts : going s (t :: ts) = choice (trial_d t = s) 1 0 + going s ts.
Proof.
  unfold going. change (length (t :: ts)) with (1 + length ts)%nat. rewrite sum_split. simpl. lra.
Qed.

Section Lines.
Context {method : Method} {objective : Objective} {run : Run}.
Hypothesis Hrun : is_run.

Let Hgamma : 0 < gamma. Proof. apply Hrun. Qed.
Let Hdelta : 0 < delta < 1. Proof. apply Hrun. Qed.
Let direction s := s = 1 \/ s = -1.

(** ** The record of one linesearch *)

Lemma expansions F s a ts b : expands F s a ts b ->
  ~ extends F b s /\ exists h, a = b * delta ^ h /\ length ts = S h /\ going s ts = INR h + 1.
Proof.
  induction 1 as [| a ts b _ _ (? & h & Ha & Hlength & Hgoing)]; split; auto;
    [exists O | exists (S h)]; rewrite going_cons, choice_yes by easy.
  - unfold going. simpl. repeat split; lra.
  - rewrite S_INR. simpl. repeat split; [| lia | lra].
    replace a with (a / delta * delta) by (field; lra). rewrite Ha. ring.
Qed.

Lemma turns k i : (i < n)%nat -> direction (d (states k) i).
Proof.
  intros Hi. induction k; [left; now apply Hrun |].
  destruct (proj1 (proj2 (proj2 Hrun) k) i Hi) as (Hr & _ & ->).
  unfold direction in *. destruct Hr; simpl; lra.
Qed.

Lemma first_step k i : (i < n)%nat -> 0 < c * M k <= alpha_bar (searches k i).
Proof.
  intros Hi. split; [apply Rmult_lt_0_compat; [apply Hrun | exact (M_pos Hrun k)] |].
  destruct (proj1 (proj2 (proj2 Hrun) k) i Hi) as [[] _]; apply Rmax_r.
Qed.

Lemma failure_record k i : (i < n)%nat -> let r := searches k i in failed r = true ->
  alpha r = 0 /\ length (trials r) = 2%nat /\
  forall s, direction s -> ~ opens (line (y k i) i) (alpha_bar r) s.
Proof.
  intros Hi. pose proof (turns k i Hi) as Hd.
  destruct (proj1 (proj2 (proj2 Hrun) k) i Hi) as [[] _]; try easy.
  repeat split. intros s Hs.
  now assert (s = d (states k) i \/ s = - d (states k) i) as [-> | ->] by (unfold direction in *; lra).
Qed.

Lemma success_record k i : (i < n)%nat -> let r := searches k i in failed r = false ->
  ~ extends (line (y k i) i) (alpha r) (d_hat r) /\
  exists h, alpha_bar r = alpha r * delta ^ h /\ going (d_hat r) (trials r) = INR h + 2 /\
            INR (length (trials r)) <= INR h + 3.
Proof.
  intros Hi. pose proof (turns k i Hi) as Hd. unfold direction in Hd.
  destruct (proj1 (proj2 (proj2 Hrun) k) i Hi) as [[ts b _ He | ts b _ _ He |] _]; try easy;
    destruct (expansions _ _ _ _ _ He) as (? & h & ? & Hlength & Hgoing);
    (split; [assumption | exists h]); cbn [alpha_bar alpha d_hat trials length];
    rewrite !going_cons, Hgoing, Hlength, !S_INR; cbn [trial_d try].
  - rewrite choice_yes by easy. lra.
  - rewrite choice_no, choice_yes by lra. lra.
Qed.

Lemma success_step k i : (i < n)%nat -> failed (searches k i) = false ->
  0 < alpha (searches k i) <= alpha (searches k i) / delta.
Proof.
  intros Hi Hf. destruct (success_record k i Hi Hf) as (_ & h & Hbar & _).
  pose proof (first_step k i Hi). pose proof (pow_lt delta h (proj1 Hdelta)).
  assert (0 < alpha (searches k i)) by nra. split; [| apply le_div]; nra.
Qed.

Lemma refusal z i a s : 0 < a -> ~ opens (line z i) a s ->
  f z - f (move z i (s * a)) < gamma * a ^ 2.
Proof.
  intros Ha H. apply Rnot_le_lt. contradict H. unfold opens, line. rewrite move_zero.
  pose proof (Rmult_lt_0_compat _ _ Hgamma (pow_lt _ 2 Ha)). split; lra.
Qed.

Lemma last_refused k i : linesearch = Standard -> (i < n)%nat -> let r := searches k i in
  failed r = false -> ~ opens (line (y k i) i) (alpha r / delta) (d_hat r).
Proof.
  intros Hl Hi r Hf. destruct (success_record k i Hi Hf) as [H _].
  unfold extends in H. now rewrite Hl in H.
Qed.

Lemma standard_gain k i : linesearch = Standard -> (i < n)%nat -> let r := searches k i in
  gamma * alpha r ^ 2 <= f (y k i) - f (move (y k i) i (d_hat r * alpha r)).
Proof.
  intros Hl Hi. cbv zeta. destruct (failed (searches k i)) eqn:Hf.
  - destruct (failure_record k i Hi Hf) as [-> _]. rewrite Rmult_0_r, move_zero. lra.
  - pose proof (Theorems.linesearch_decrease _ _ _ Hrun k i Hi Hf) as H.
    unfold rho, shift in H. rewrite Hl in H. lra.
Qed.

(** ** LAM's sweep, with the standard linesearch *)

Lemma sweep_gain k a b : linesearch = Standard -> framework = LAM -> (a <= b)%nat -> (b <= n)%nat ->
  gamma * (sum b (fun i => alpha (searches k i) ^ 2) - sum a (fun i => alpha (searches k i) ^ 2))
    <= f (y k a) - f (y k b) /\ f (y k b) <= f (y k a).
Proof.
  intros Hl Hf. induction 1 as [| b _ IH]; intros Hb; [lra |]. specialize (IH ltac:(lia)).
  pose proof (standard_gain k b Hl Hb) as H. pose proof (pow2_ge_0 (alpha (searches k b))).
  unfold y, origin in *. rewrite Hf in *. cbn [sweep sum] in *. unfold shift at 1 2. nra.
Qed.

Lemma sweep_ends k : framework = LAM ->
  y k 0 = x k /\ y k n = x (S k) /\ forall i, y k (S i) = move (y k i) i (shift (searches k i)).
Proof.
  intros Hf. destruct (proj2 (proj2 Hrun) k) as (_ & Hnext & _).
  unfold y, origin, x. now rewrite Hf in *.
Qed.

Lemma decrease_chain k i : linesearch = Standard -> framework = LAM -> (i < n)%nat ->
  let r := searches k i in
  f (x (S k)) <= value r /\ value r <= f (y k i) - gamma * alpha r ^ 2 /\ f (y k i) <= f (x k).
Proof.
  intros Hl Hf Hi r. destruct (sweep_ends k Hf) as (<- & <- & Hnext).
  destruct (sweep_gain k 0 i Hl Hf) as [_ ?], (sweep_gain k (S i) n Hl Hf) as [_ Hrest]; try lia.
  pose proof (standard_gain k i Hl Hi). rewrite Hnext in Hrest.
  unfold r. rewrite (proj2 (f_y_form Hrun k i Hi)). unfold shift in *. cbv zeta in *. lra.
Qed.

Lemma sweep_total k : linesearch = Standard -> framework = LAM ->
  gamma * sum n (fun i => alpha (searches k i) ^ 2) <= f (x k) - f (x (S k)).
Proof.
  intros Hl Hf. destruct (sweep_ends k Hf) as (<- & <- & _).
  destruct (sweep_gain k 0 n Hl Hf) as [H _]; try lia. cbn [sum] in H. lra.
Qed.

(** ** Counting trials *)

(** [Visit.accepted]. *)
Definition accepted_trials k i : R :=
  choice (failed (searches k i) = true) 0 (going (d_hat (searches k i)) (trials (searches k i)) - 1).

Lemma accepted_cases k i : (i < n)%nat -> let r := searches k i in
  INR (length (trials r)) - accepted_trials k i <= 2 /\
  (accepted_trials k i = 0 \/
   exists h, accepted_trials k i = INR h + 1 /\ alpha_bar r = alpha r * delta ^ h).
Proof.
  intros Hi. unfold accepted_trials. cbv zeta. destruct (failed (searches k i)) eqn:Hf.
  - destruct (failure_record k i Hi Hf) as (_ & -> & _). rewrite choice_yes by easy. simpl. lra.
  - destruct (success_record k i Hi Hf) as (_ & h & ? & -> & ?). rewrite choice_no by easy.
    split; [| right; exists h]; lra.
Qed.

Lemma failures_cost k : fails k -> sum n (fun i => INR (length (trials (searches k i)))) = INR n * 2.
Proof.
  intros Hf. rewrite <- sum_const. apply sum_ext. intros i Hi.
  destruct (failure_record k i Hi (Hf i Hi)) as (_ & -> & _). simpl. lra.
Qed.

Lemma refusals_cost k :
  sum n (fun i => INR (length (trials (searches k i)))) <= sum n (accepted_trials k) + INR n * 2.
Proof.
  rewrite <- sum_const, <- sum_plus. apply sum_le. intros i Hi.
  destruct (accepted_cases k i Hi). lra.
Qed.

(** A success with h expansions has alpha = alpha_bar / delta^h. *)
Lemma expanded k i : (i < n)%nat -> let r := searches k i in let h := accepted_trials k i - 1 in
  let term := choice (accepted_trials k i <> 0) in
  (c * M k) ^ 2 * term (Rpower delta (-2 * h)) 0 <= term ((alpha_bar r / Rpower delta h) ^ 2) 0
    <= alpha r ^ 2.
Proof.
  intros Hi. cbv zeta. destruct (accepted_cases k i Hi) as [_ [-> | (h & -> & Hbar)]].
  - rewrite !choice_no by lra. nra.
  - pose proof (pos_INR h). pose proof (pow_lt delta h (proj1 Hdelta)).
    rewrite !choice_yes by lra. replace (INR h + 1 - 1) with (INR h) by ring.
    replace (-2 * INR h) with (- (INR h + INR h)) by ring.
    rewrite Rpower_Ropp, Rpower_plus, Rpower_pow by lra. split; [| rewrite Hbar; right; field; lra].
    replace ((c * M k) ^ 2 * / (delta ^ h * delta ^ h)) with ((c * M k / delta ^ h) ^ 2)
      by (field; lra).
    pose proof (first_step k i Hi). assert (0 < / delta ^ h) by now apply Rinv_0_lt_compat.
    apply square_le. unfold Rdiv. nra.
Qed.

(** ** Slopes *)

Hypothesis Hsmooth : smooth.

Lemma mean_value least most z i s a b : brackets least most -> (i < n)%nat -> direction s ->
  0 < a <= b -> let u := s * least z i (s * b) in let v := s * most z i (s * b) in
  Rmin u v * a <= f (move z i (s * a)) - f z <= Rmax u v * a.
Proof.
  intros Hbrackets Hi Hs Ha u v. destruct (line_slope Hsmooth z i Hi) as [HF _].
  assert (exists t, 0 <= t <= a /\
            line z i (s * a) - line z i 0 = s * grad (move z i (s * t)) i * a) as (t & Ht & Hmean).
  { destruct Hs; subst s.
    - destruct (MVT_cor2 _ _ 0 (1 * a) ltac:(lra) (fun t _ => HF t)) as (t & ? & ?).
      exists t. rewrite (Rmult_1_l t). lra.
    - destruct (MVT_cor2 _ _ (-1 * a) 0 ltac:(lra) (fun t _ => HF t)) as (t & ? & ?).
      exists (- t). replace (-1 * - t) with t by ring. lra. }
  unfold line in Hmean. rewrite move_zero in Hmean. rewrite Hmean.
  assert (Hshare : t / b * b = t) by (field; lra).
  pose proof (Hbrackets z i (s * b) (t / b) ltac:(nra)) as H.
  replace (t / b * (s * b)) with (s * t) in H by (field; lra).
  pose proof (Rmin_l u v). pose proof (Rmin_r u v). pose proof (Rmax_l u v). pose proof (Rmax_r u v).
  split; apply Rmult_le_compat_r; unfold u, v in *; destruct Hs; subst s; lra.
Qed.

Lemma refused_between least most z i s a : brackets least most -> (i < n)%nat -> direction s ->
  0 < a -> ~ opens (line z i) a s ->
  - Rmax (s * least z i (s * a)) (s * most z i (s * a)) < gamma * a.
Proof.
  intros Hb Hi Hs Ha H%refusal; [| assumption].
  destruct (mean_value _ _ z i s a a Hb Hi Hs); [lra |]. apply (Rmult_lt_reg_r a); lra.
Qed.

Lemma failure_slope least most k i s : brackets least most -> (i < n)%nat -> direction s ->
  failed (searches k i) = true -> let a := alpha_bar (searches k i) in
  - Rmax (s * least (y k i) i (s * a)) (s * most (y k i) i (s * a)) < gamma * a.
Proof.
  intros Hb Hi Hs Hf. pose proof (first_step k i Hi).
  apply refused_between; auto; [lra | now apply failure_record].
Qed.

Lemma success_slopes least most k i s : brackets least most -> linesearch = Standard ->
  (i < n)%nat -> direction s -> let r := searches k i in failed r = false -> d_hat r = s ->
  let u := s * least (y k i) i (s * (alpha r / delta)) in
  let v := s * most (y k i) i (s * (alpha r / delta)) in
  - Rmax u v < gamma * (alpha r / delta) /\ gamma * (delta * (alpha r / delta)) <= - Rmin u v.
Proof.
  intros Hb Hl Hi Hs r Hf <-. pose proof (success_step k i Hi Hf) as Ha. fold r in Ha. split.
  - apply refused_between; auto; [lra | now apply last_refused].
  - destruct (mean_value _ _ (y k i) i _ _ _ Hb Hi Hs Ha) as [? _].
    pose proof (standard_gain k i Hl Hi) as Hgain. fold r in Hgain. cbv zeta in Hgain.
    replace (delta * (alpha r / delta)) with (alpha r) by (field; lra).
    apply (Rmult_le_reg_r (alpha r)); lra.
Qed.

(** [norm_squared] multiplies each entry by itself. *)
Lemma norm_form v : sqrt (sum n (fun i => v i * v i)) = norm v.
Proof. unfold norm. f_equal. apply sum_ext. intros. ring. Qed.

Lemma partial_near u v i : (i < n)%nat -> Rabs (grad u i - grad v i) <= L * norm (fun j => u j - v j).
Proof.
  intros Hi. eapply Rle_trans; [| apply Hsmooth].
  rewrite <- sqrt_Rsqr_abs, Rsqr_pow2. apply sqrt_le_1_alt.
  exact (squares_term n i (fun j => grad u j - grad v j) Hi).
Qed.

Lemma partial_bounds k i : linesearch = Standard -> (i < n)%nat -> let r := searches k i in
  failed r = false -> d_hat r = 1 ->
  let bound := (gamma + L) * (alpha r / delta) + L * norm (fun j => x k j - y k i j) in
  - grad (x k) i < bound /\ grad (x k) i <= bound.
Proof.
  intros Hl Hi r Hf Hd. pose proof (success_step k i Hi Hf) as Ha.
  pose proof (standard_gain k i Hl Hi) as Hgain.
  pose proof (last_refused k i Hl Hi Hf) as Hrefused%refusal; [| lra].
  fold r in Ha, Hgain, Hrefused. cbv zeta in *. rewrite Hd, Rmult_1_l in *.
  pose proof (abs_bounds _ _ (partial_near (x k) (y k i) i Hi)).
  pose proof (L_nonneg Hsmooth (proj1 (proj1 Hrun))).
  pose proof (fun t => abs_bounds _ _ (Theorems.descent_lemma _ _ Hsmooth (y k i) i t Hi)) as Hnear.
  set (a := alpha r) in *. set (b := a / delta) in *.
  assert (- grad (y k i) i < (gamma + L / 2) * b)
    by (specialize (Hnear b); apply (Rmult_lt_reg_r b); lra).
  assert (grad (y k i) i <= (L / 2 - gamma) * a)
    by (specialize (Hnear a); apply (Rmult_le_reg_r a); lra).
  assert (0 <= L * a <= L * b) by (clear - Ha H0; nra).
  assert (0 <= gamma * a <= gamma * b) by (clear - Ha Hgamma; nra). lra.
Qed.

(** ** The gradient, with the constant of Section 4 *)

Lemma G_c_1 k : G k <= c_1 * sqrt (INR n) * M (S k).
Proof.
  eapply Rle_trans; [exact (proj1 (Theorems.gradient_bound _ _ _ Hrun Hsmooth k)) |].
  apply Rmult_le_compat_r; [left; exact (M_pos Hrun (S k)) |].
  rewrite Rmult_comm. apply Rmult_le_compat_r; [apply sqrt_pos | apply Rmax_l].
Qed.

Lemma M_above k eps : 0 < eps < G k -> sqrt (eps ^ 2 / (INR n * c_1 ^ 2)) <= M (S k).
Proof.
  intros Heps. pose proof (G_c_1 k). rewrite <- (sqrt_pow2 (M (S k))) by (left; exact (M_pos Hrun _)).
  assert (Hsquare : eps ^ 2 <= (c_1 * sqrt (INR n) * M (S k)) ^ 2) by (apply square_le; lra).
  rewrite !Rpow_mult_distr, pow2_sqrt, (Rmult_comm (c_1 ^ 2)) in Hsquare by apply pos_INR.
  pose proof (pow2_ge_0 (M (S k))). pose proof (pow_lt eps 2 (proj1 Heps)).
  revert Hsquare. generalize (INR n * c_1 ^ 2). intros q Hsquare. assert (0 < q) by nra.
  apply sqrt_le_1_alt, (Rmult_le_reg_r q); [assumption |].
  unfold Rdiv. rewrite Rmult_assoc, Rinv_l; lra.
Qed.

End Lines.

(** ** The lines *)

Ltac line := read; rewrite ?(Rminus_diag_eq 1 1 eq_refl), ?Rmult_0_l, ?move_zero.

Ltac failure_forward_slope := line; apply failure_slope; auto.
Ltac failure_backward_slope := failure_forward_slope.
Ltac failed_iteration_forward_slope := failure_forward_slope.
Ltac failed_iteration_backward_slope := failure_forward_slope.

Ltac standard_forward_slopes := line; apply success_slopes; auto.
Ltac standard_backward_slopes := standard_forward_slopes.

Ltac standard_partial_lower := line; rewrite norm_form; now apply partial_bounds.
Ltac standard_partial_upper := standard_partial_lower.

Ltac standard_decrease_chain :=
  line;
  match goal with Hrun : is_run, Hi : (?i < n)%nat, _ : failed (searches ?k ?i) = false |- _ =>
    destruct (decrease_chain Hrun k i); auto; lra
  end.

Ltac gradient_bound_c1 := line; rewrite norm_form; now apply G_c_1.
Ltac step_lower_bound := line; apply M_above; auto.

Ltac phi_lower_bound :=
  line;
  match goal with Hbounded : bounded_below |- context [f (x ?k)] =>
    pose proof (Hbounded (x k)); pose proof (pow2_ge_0 (c * M k)); nra
  end.

Ltac failed_iteration_cost := line; rewrite failures_cost by assumption; lra.

Ltac refused_trials :=
  line;
  match goal with Hrun : is_run, k : nat |- _ =>
    apply (same_gap _ _ _ _ (refusals_cost Hrun k)); unfold accepted_trials, going; ring
  end.

Ltac expansion_decrease :=
  line;
  first [ eapply Rle_trans; [| now apply sweep_total]; apply Rmult_le_compat_l; [lra |]
        | rewrite Rmult_assoc; apply Rmult_le_compat_l; [lra |]; rewrite <- sum_scale ];
  apply sum_le; intros; now apply expanded.
