(** * The whole run: limits, and bounds on iterations and on calls of f *)

From Reflam Require Export Gradient.

Lemma vanishes (u : nat -> R) bound :
  (forall K, sum K (fun k => u k ^ 2) <= bound) -> Un_cv u 0.
Proof.
  intros H eps Heps. set (total := fun K => sum K (fun k => u k ^ 2)).
  assert (Hcauchy : Cauchy_crit total).
  { apply CV_Cauchy, growing_cv.
    - intros K. unfold total; cbn [sum]. nra.
    - exists bound. intros t [K ->]. apply H. }
  destruct (Hcauchy (eps ^ 2)) as [N HN]; [nra |].
  exists N. intros k Hk. specialize (HN (S k) k ltac:(lia) Hk).
  unfold R_dist, total in *. cbn [sum] in HN. apply Rabs_def2 in HN. apply Rabs_def1; nra.
Qed.

Lemma ln_mono a b : 0 < a -> a <= b -> ln a <= ln b.
Proof. intros Ha [Hab | ->]; [left; now apply ln_increasing | lra]. Qed.

Lemma ln_quotient a b : 0 < a -> 0 < b -> ln (a / b) = ln a - ln b.
Proof. intros. unfold Rdiv. rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat. Qed.

Lemma ceiling_ge t : t <= ceiling t.
Proof. unfold ceiling. pose proof (base_Int_part (- t)). lra. Qed.

Lemma next_natural b : 0 <= b -> exists m, INR m <= b < INR (S m).
Proof.
  intros Hb. destruct (natural_above b) as [m Hm].
  induction m; [simpl in Hm; lra |]. destruct (Rle_lt_dec (INR m) b); eauto.
Qed.

Section Complexity.
Context {method : Method} {objective : Objective} {run : Run}.
Hypothesis Hrun : is_run.
Hypothesis Hbounded : bounded_below.
Let Hvalid : valid := proj1 Hrun.

Lemma steps_summable K : sum K (fun k => M (S k) ^ 2) <= E.
Proof.
  pose proof (rate_pos Hvalid). pose proof (theta_range Hvalid).
  pose proof (telescope K _ _ _ (Psi_falls Hrun)) as Hsum. unfold Psi in Hsum.
  pose proof (Hbounded (x K)). pose proof (pow2_ge_0 (theta * M K)).
  assert (0 <= gamma * rho * (theta * M K) ^ 2) by nra.
  apply le_div; [nra |]. set (total := sum K _) in *.
  enough (total * (1 - theta ^ 2) - theta ^ 2 * M 0 ^ 2 <= Delta / (gamma * rho)) by lra.
  apply le_div; [assumption | unfold Delta; lra].
Qed.

Lemma M_vanishes : Un_cv M 0.
Proof.
  intros eps Heps. destruct (vanishes _ _ steps_summable eps Heps) as [N HN].
  exists (S N). intros [| k] Hk; [| apply HN]; lia.
Qed.

(** ** Calls of f *)

Lemma D_le_Delta k : D k <= Delta.
Proof.
  assert (f (x k) <= f (x 0)).
  { induction k; [lra |]. pose proof (D_nonneg Hrun k). unfold D in *. lra. }
  pose proof (Hbounded (x (S k))). unfold D, Delta. lra.
Qed.

Lemma M_le_A k : M k <= A.
Proof.
  induction k; [apply Rmax_l |].
  pose proof (M_pos Hrun k). pose proof (M_pos Hrun (S k)). pose proof (theta_range Hvalid).
  destruct (largest_step Hrun k).
  - enough (M (S k) <= theta * M k) by nra. apply Rsqr_incr_0_var; unfold Rsqr; nra.
  - eapply Rle_trans; [| apply Rmax_r]. rewrite <- (sqrt_pow2 (M (S k))) by lra.
    apply sqrt_le_1_alt, le_div; [apply (rate_pos Hvalid) |]. pose proof (D_le_Delta k). lra.
Qed.

Let price := Rmax 3 (2 + ln theta / ln delta).
Let calls k i := INR (length (trials (searches k i))).

(** Calls beyond [price] are paid for by the growth of the trial step. *)
Lemma calls_paid k i : (i < n)%nat ->
  ln (1 / delta) * (calls k i - price) <= ln (bar (S k) i) - ln (bar k i).
Proof.
  intros Hi. pose proof (log_delta_pos Hvalid) as Hlog. pose proof (bar_pos Hrun k i Hi).
  pose proof (ln_mono _ _ (step_pos Hrun (S k) i Hi) (step_le_bar (S k) i)) as Hnext.
  rewrite run_step in Hnext by assumption. unfold calls. destruct (failed _) eqn:Hf.
  - destruct (run_failure Hrun k i Hi Hf) as (_ & _ & _ & ->).
    rewrite ln_mult in Hnext by (assumption || apply Hvalid).
    rewrite ln_quotient, ln_1 in * by (lra || apply Hvalid).
    assert (2 + ln theta / ln delta <= price) by apply Rmax_r.
    assert (ln theta / ln delta * ln delta = ln theta) by (field; lra). simpl. nra.
  - destruct (run_success Hrun k i Hi Hf) as (_ & _ & _ & _ & ?).
    assert (3 <= price) by apply Rmax_l. nra.
Qed.

Lemma coordinate_calls K i : (i < n)%nat ->
  sum K (fun k => calls k i) <= INR K * price + ln (A / (c * M 0)) / ln (1 / delta).
Proof.
  intros Hi.
  assert (Hsum : ln (1 / delta) * sum K (fun k => calls k i + - price)
                 <= - ln (bar 0 i) - - ln (bar K i)).
  { apply (telescope K _ _ (fun k => - ln (bar k i))). intros k.
    pose proof (calls_paid k i Hi). lra. }
  rewrite sum_plus, sum_const in Hsum.
  assert (Hfloor : 0 < c * M 0) by (apply Rmult_lt_0_compat; [apply Hvalid | now apply M_pos]).
  pose proof (bar_pos Hrun K i Hi) as Hpos.
  pose proof (Rle_trans _ _ _ (bar_le_M Hrun K i Hi) (M_le_A K)) as Htop.
  pose proof (ln_mono _ _ Hfloor (floor_le_bar 0 i)). pose proof (ln_mono _ _ Hpos Htop).
  enough (sum K (fun k => calls k i) - INR K * price <= ln (A / (c * M 0)) / ln (1 / delta)) by lra.
  apply le_div; [apply (log_delta_pos Hvalid) |]. rewrite (ln_quotient A); lra.
Qed.

Lemma evaluations_bounded K B : INR K <= B -> evaluations K <= evaluation_budget B.
Proof.
  intros HB. unfold evaluations, evaluation_budget. rewrite sum_swap. fold price.
  pose proof (sum_le_const n _ _ (coordinate_calls K)) as Hsum. unfold calls in Hsum.
  assert (3 <= price) by apply Rmax_l.
  assert (0 <= INR n * ((B - INR K) * price)) by (apply Rmult_le_pos; [apply pos_INR | nra]).
  lra.
Qed.

(** ** Iterations *)

Hypothesis Hsmooth : smooth.

Lemma gradients_by_steps K q : C <= q ->
  sum K (fun k => G k ^ 2) <= INR n * q ^ 2 * sum K (fun k => M (S k) ^ 2).
Proof. intros Hq. rewrite <- sum_scale. apply sum_le. intros. now apply G_square. Qed.

Lemma gradients_summable q K : C <= q -> sum K (fun k => G k ^ 2) <= INR n * q ^ 2 * E.
Proof.
  intros Hq. apply (Rle_trans _ _ _ (gradients_by_steps K q Hq)).
  apply Rmult_le_compat_l; [pose proof (pos_INR n); nra | apply steps_summable].
Qed.

Lemma G_vanishes : Un_cv G 0.
Proof. exact (vanishes _ _ (fun K => gradients_summable C K (Rle_refl C))). Qed.

Lemma least_gradient q K : C <= q -> INR K * minimum K (fun k => G k ^ 2) <= INR n * q ^ 2 * E.
Proof.
  intros Hq. eapply Rle_trans; [| exact (gradients_summable q K Hq)].
  rewrite <- sum_const. apply sum_le. intros k. apply (minimum_le K (fun k => G k ^ 2)).
Qed.

Lemma reaches_within q eps : C <= q -> 0 < eps -> reaches eps (INR n * q ^ 2 * E / eps ^ 2).
Proof.
  intros Hq Heps. assert (Hsquare : 0 < eps ^ 2) by nra.
  destruct (next_natural _ (div_nonneg _ _ (gradients_summable q 0 Hq) Hsquare))
    as (m & Hm & Hnext).
  pose proof (least_gradient q (S m) Hq) as Hleast.
  destruct (minimum_attained (S m) (fun k => G k ^ 2)) as (K & HK & Hmin); [lia |].
  assert (INR K <= INR m) by (apply le_INR; lia).
  exists K. repeat split; [| | apply evaluations_bounded]; try lra.
  apply Rnot_lt_le. intros Hlarge. apply (Rlt_not_le _ _ Hnext), le_div; [assumption |].
  rewrite Hmin in Hleast. eapply Rle_trans; [| exact Hleast].
  apply Rmult_le_compat_l; [apply pos_INR | nra].
Qed.

Lemma printed_iterations eps j : region_P -> 0 < eps -> (forall k, (k <= j)%nat -> eps < G k) ->
  INR (S j) <= INR n * c_1 ^ 2 * (Phi 0 - f_min) / c_tilde / eps ^ 2.
Proof.
  intros HP Heps Hlarge. pose proof (gamma_pos Hvalid). pose proof (c_range Hvalid).
  assert (0 < c_tilde) by (apply Rmult_lt_0_compat; [| apply Rmin_pos]; nra).
  pose proof (telescope (S j) _ _ _ (fun k => Phi_falls Hrun k HP)) as Hsteps.
  assert (f_min <= Phi (S j)).
  { pose proof (Hbounded (x (S j))). pose proof (pow2_ge_0 (c * M (S j))). unfold Phi. nra. }
  assert (Hc : C <= c_1) by (eapply Rle_trans; [now apply C_le_printed | apply Rmax_l]).
  assert (Hsum : INR (S j) * eps ^ 2 <= INR n * c_1 ^ 2 * sum (S j) (fun k => M (S k) ^ 2)).
  { eapply Rle_trans; [| now apply gradients_by_steps]. rewrite <- sum_const. apply sum_le.
    intros k Hk. specialize (Hlarge k ltac:(lia)). nra. }
  assert (0 <= INR n * c_1 ^ 2) by (pose proof (pos_INR n); nra).
  apply le_div; [nra |]. apply (Rle_trans _ _ _ Hsum), le_div; [assumption |].
  rewrite Rmult_assoc. apply Rmult_le_compat_l; lra.
Qed.

End Complexity.
