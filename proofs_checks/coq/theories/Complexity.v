(** * The whole run: limits, and bounds on iterations and on calls of f *)

From Reflam Require Export Gradient Potential.

Lemma ceiling_ge t : t <= ceiling t.
Proof. unfold ceiling. pose proof (base_Int_part (- t)). lra. Qed.

Section Complexity.
Context {method : Method} {objective : Objective} {box : Box} {run : Run}.
Hypothesis Hvalid : valid.
Hypothesis Hchained : chained.
Hypothesis Hpays : pays (gamma * rho).
Hypothesis Hshrinks : shrinks (gamma * rho) theta.
Hypothesis Hbounded : bounded_in_box.
Let Hsteps := steps_summable Hvalid Hchained Hpays Hshrinks Hbounded.

(** ** Calls of f *)

Section Calls.
Hypothesis Haffords : affords.
Let price := Rmax 3 (2 + ln theta / ln delta).
Let calls k i := INR (length (trials (searches k i))).

Lemma floor_le_bar k i : 0 < M k -> 0 < c * M k <= bar k i.
Proof. split; [apply Rmult_lt_0_compat; [apply Hvalid | assumption] | apply Rmax_r]. Qed.

Lemma step_stays k i : (i < n)%nat -> 0 < M k -> 0 < step (S k) i.
Proof.
  intros Hi ?%(floor_le_bar k i).
  destruct (theta_range Hvalid) as [? _], (delta_range Hvalid) as [Hdelta _].
  apply (Rmult_lt_reg_l _ _ _ (pow_lt _ (length (trials (searches k i))) Hdelta)).
  eapply Rlt_le_trans; [| now apply Haffords]. rewrite Rmult_0_r.
  repeat apply Rmult_lt_0_compat; auto using Rmin_pos; lra.
Qed.

Lemma M_stays k : 0 < M k.
Proof.
  induction k; [apply Haffords |].
  eapply Rlt_le_trans; [apply (step_stays k 0) | apply step_le_M]; auto using n_pos.
Qed.

(** Calls beyond [price] are paid for by the growth of the trial step. *)
Lemma calls_paid k i : (i < n)%nat ->
  ln (1 / delta) * (calls k i - price) <= ln (bar (S k) i) - ln (bar k i).
Proof.
  intros Hi. pose proof (log_delta_pos Hvalid) as Hlog.
  pose proof (step_stays k i Hi (M_stays k)) as Hstep.
  destruct (theta_range Hvalid) as [Htheta _], (delta_range Hvalid) as [Hdelta _].
  assert (0 < bar k i) by (pose proof (floor_le_bar k i (M_stays k)); lra).
  pose proof (ln_mono _ (bar (S k) i) Hstep (Rmax_l _ _)).
  pose proof (proj2 Haffords k i Hi) as Hpaid%ln_mono;
    [| auto using Rmult_lt_0_compat, pow_lt, Rmin_pos].
  rewrite !ln_mult, !ln_pow in Hpaid by auto using Rmult_lt_0_compat, pow_lt, Rmin_pos.
  rewrite ln_quotient, ln_1 in * by lra. simpl INR in Hpaid. unfold calls.
  enough ((price - 2) * ln delta <= ln (Rmin theta delta)) by lra. clear Hpaid.
  assert (3 <= price) by apply Rmax_l. assert (2 + ln theta / ln delta <= price) by apply Rmax_r.
  assert (ln theta / ln delta * ln delta = ln theta) by (field; lra). apply Rmin_case; nra.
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
  destruct (floor_le_bar 0 i (M_stays 0)) as [Hfloor Hfirst].
  assert (Hpos : 0 < bar K i) by (pose proof (floor_le_bar K i (M_stays K)); lra).
  assert (Htop : bar K i <= A).
  { eapply Rle_trans; [| apply (M_below_A Hvalid Hchained Hpays Hshrinks Hbounded K M_stays)].
    apply (bar_le_M Hvalid); [assumption | apply M_stays]. }
  pose proof (ln_mono _ _ Hfloor Hfirst). pose proof (ln_mono _ _ Hpos Htop).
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

End Calls.

(** ** Iterations *)

Hypothesis Hsmooth : smooth_in_box.
Hypothesis Hcertifies : certifies.

Lemma G_summable K : sum K (fun k => G_kappa k ^ 2) <= INR n * (kappa + L_sweep) ^ 2 * E.
Proof.
  apply (gradients_summable Hchained _ Hpays Hbounded Hsmooth);
    [apply (kappa_pos Hvalid (proj1 Hsmooth)) | |].
  - pose proof (paid_in_all Hchained _ Hpays Hbounded 0) as Hgap. cbn [sum] in Hgap.
    pose proof (proj1 Hshrinks). pose proof (pow2_ge_0 (theta * M 0)).
    pose proof (pow2_ge_0 theta). apply le_div; nra.
  - eapply Rle_trans; [| apply Rmult_le_compat_l; [apply times_square | apply (Hsteps K)]].
    rewrite <- sum_scale. apply sum_le. intros k _.
    pose proof (slopes_bound Hvalid Hsmooth Hcertifies k). lra.
Qed.

Lemma G_vanishes : Un_cv G_kappa 0.
Proof. exact (vanishes _ _ G_summable). Qed.

Lemma reaches_within q eps : affords -> kappa + L_sweep <= q -> 0 < eps ->
  box_reaches eps (INR n * q ^ 2 * E / eps ^ 2).
Proof.
  intros Haffords Hq Heps. destruct (soon_small G_kappa (INR n * q ^ 2 * E) eps) as (K & ? & ?);
    [| assumption | exists K; auto using evaluations_bounded].
  intros K. pose proof (kappa_pos Hvalid (proj1 Hsmooth)). pose proof (L_sweep_nonneg Hsmooth).
  apply (Rle_trans _ _ _ (G_summable K)), Rmult_le_compat_r; [exact (Hsteps 0) |].
  apply Rmult_le_compat_l; [apply pos_INR | apply square_le; lra].
Qed.

Lemma modified_reaches eps : affords -> framework = Modified -> 0 < eps ->
  box_reaches eps (INR n * kappa ^ 2 * E / eps ^ 2).
Proof.
  intros ? Hkind. apply reaches_within; [assumption |]. unfold L_sweep. rewrite Hkind. lra.
Qed.

Lemma lam_reaches eps :
  affords -> 0 < eps -> box_reaches eps (INR n * (kappa + L) ^ 2 * E / eps ^ 2).
Proof.
  intros ?. apply reaches_within; [assumption |]. pose proof (proj1 Hsmooth).
  unfold L_sweep. destruct framework; lra.
Qed.

Hypothesis Hcovers : covers.

Lemma gradients_by_steps K q : C <= q ->
  sum K (fun k => G_kappa k ^ 2) <= INR n * q ^ 2 * sum K (fun k => M (S k) ^ 2).
Proof. intros Hq. rewrite <- sum_scale. apply sum_le. intros. now apply G_square. Qed.

Lemma least_gradient K : INR K * minimum K (fun k => G_kappa k ^ 2) <= INR n * C ^ 2 * E.
Proof.
  apply Rle_trans with (sum K (fun k => G_kappa k ^ 2)).
  - rewrite <- sum_const. apply sum_le. intros k. apply (minimum_le K (fun k => G_kappa k ^ 2)).
  - apply (Rle_trans _ _ _ (gradients_by_steps K C (Rle_refl C))).
    apply Rmult_le_compat_l; [apply times_square | apply Hsteps].
Qed.

Lemma printed_iterations eps j :
  region_P -> 0 < eps -> (forall k, (k <= j)%nat -> eps < G_kappa k) ->
  INR (S j) <= INR n * c_1 ^ 2 * (Phi 0 - f_min) / c_tilde / eps ^ 2.
Proof.
  intros HP Heps Hlarge. pose proof (gamma_pos Hvalid). pose proof (c_range Hvalid).
  assert (0 < c_tilde) by (apply Rmult_lt_0_compat; [| apply Rmin_pos]; nra).
  pose proof (telescope (S j) _ _ _ (fun k => Phi_falls Hvalid Hchained Hpays Hshrinks k HP))
    as Hfalls.
  assert (f_min <= Phi (S j)).
  { pose proof (above_f_min Hchained Hbounded (S j)). pose proof (pow2_ge_0 (c * M (S j))).
    unfold Phi. nra. }
  assert (Hc : C <= c_1)
    by (eapply Rle_trans; [apply (C_le_printed Hvalid), Hsmooth | apply Rmax_l]).
  assert (Hsum : INR (S j) * eps ^ 2 <= INR n * c_1 ^ 2 * sum (S j) (fun k => M (S k) ^ 2)).
  { eapply Rle_trans; [| now apply gradients_by_steps]. rewrite <- sum_const. apply sum_le.
    intros k Hk. specialize (Hlarge k ltac:(lia)). nra. }
  pose proof (times_square n c_1).
  apply le_div; [nra |]. apply (Rle_trans _ _ _ Hsum), le_div; [assumption |].
  rewrite Rmult_assoc. apply Rmult_le_compat_l; lra.
Qed.

Lemma printed_ceiling eps j : region_P -> 0 < eps -> (forall k, (k <= j)%nat -> eps < G_kappa k) ->
  INR j <= ceiling (INR n * c_1 ^ 2 * (Phi 0 - f_min) / c_tilde / eps ^ 2).
Proof.
  intros. eapply Rle_trans; [apply le_INR, Nat.le_succ_diag_r |].
  eapply Rle_trans; [| apply ceiling_ge]. now apply printed_iterations.
Qed.

End Complexity.
