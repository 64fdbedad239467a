(** * The steps bound the gradient *)

From Reflam Require Export Iteration.

Section Gradient.
Context {method : Method} {objective : Objective} {run : Run}.
Hypothesis Hrun : is_run.
Hypothesis Hsmooth : smooth.
Let Hvalid : valid := proj1 Hrun.
Let HL : 0 <= L := L_nonneg Hsmooth (n_pos Hvalid).

Lemma kappa_f_pos : 0 < kappa_f.
Proof. pose proof (gamma_pos Hvalid). apply Rdiv_lt_0_compat; [lra | apply Hvalid]. Qed.

Lemma kappa_pos : 0 < kappa.
Proof. eapply Rlt_le_trans; [apply kappa_f_pos | apply Rmax_l]. Qed.

Lemma drift_range : 0 <= drift <= log_n.
Proof.
  assert (0 <= log_n) by apply pos_INR. unfold drift. destruct framework; [| lra].
  split; [apply Rmin_glb; auto using sqrt_pos | apply Rmin_r].
Qed.

Lemma C_pos : 0 < C.
Proof. pose proof kappa_pos. pose proof drift_range. unfold C. nra. Qed.

Lemma slope_bound k i : (i < n)%nat ->
  Rabs (grad (y k i) i) <= (if failed (searches k i) then kappa_f else kappa_s) * step (S k) i.
Proof.
  intros Hi.
  pose proof (returns_slope Hvalid _ _ (line_slope Hsmooth (y k i) i Hi) HL _ _ _
                (run_returns Hrun k i Hi) (bar_pos Hrun k i Hi) (run_sign Hrun k i Hi)) as H.
  cbv beta in H. rewrite move_zero in H. rewrite run_step by assumption.
  now destruct (failed _).
Qed.

Lemma slopes_bound k q :
  (forall i, (i < n)%nat -> (if failed (searches k i) then kappa_f else kappa_s) <= q) ->
  0 <= q -> squares n (fun i => grad (y k i) i) <= INR n * (q * M (S k)) ^ 2.
Proof.
  intros H Hq. apply sum_le_const. intros i Hi. apply abs_square_le.
  pose proof (slope_bound k i Hi). specialize (H i Hi).
  pose proof (step_pos Hrun (S k) i Hi). pose proof (step_le_M (S k) i Hi). nra.
Qed.

(** ** How far the gradient drifts along the sweep of iteration k *)

Section Drift.
Variable k : nat.
Let path := sweep (x k) (searches k).
Let B := L * M (S k).

Lemma B_nonneg : 0 <= B.
Proof. apply Rmult_le_pos; [assumption | left; now apply M_pos]. Qed.

Lemma shift_bound i : (i < n)%nat -> shift (searches k i) ^ 2 <= M (S k) ^ 2.
Proof.
  intros Hi. destruct (failed (searches k i)) eqn:Hf; [rewrite failure_shift; auto; nra |].
  pose proof (step_le_M (S k) i Hi) as Hle. pose proof (step_pos Hrun (S k) i Hi) as Hpos.
  rewrite run_step, Hf in Hle, Hpos by assumption. unfold shift.
  destruct (run_record Hrun k i Hi) as (_ & _ & _ & [-> | ->]); auto using run_sign; nra.
Qed.

Lemma path_length lo len : (lo + len <= n)%nat ->
  squares n (fun j => path lo j - path (lo + len)%nat j) <= INR len * M (S k) ^ 2.
Proof.
  intros H. unfold squares, path. replace n with (lo + len + (n - lo - len))%nat by lia.
  rewrite !sum_split.
  replace (INR len * M (S k) ^ 2)
    with (INR lo * 0 + INR len * M (S k) ^ 2 + INR (n - lo - len) * 0) by ring.
  repeat apply Rplus_le_compat; apply sum_le_const; intros i Hi; rewrite !sweep_at;
    repeat match goal with |- context [?a <? ?b] => destruct (Nat.ltb_spec a b); try lia end;
    try lra.
  pose proof (shift_bound (lo + i) ltac:(lia)). lra.
Qed.

Lemma gradient_change lo len : (lo + len <= n)%nat ->
  squares n (fun j => grad (path lo) j - grad (path (lo + len)%nat) j) <= INR len * B ^ 2.
Proof.
  intros H. eapply Rle_trans; [now apply gradient_squares |].
  pose proof (Rmult_le_compat_l _ _ _ (pow2_ge_0 L) (path_length lo len H)). unfold B. lra.
Qed.

(** Coordinate lo + i is searched at [path (lo + i)], and is wanted at [path lo]. *)
Definition lag lo i := grad (path lo) (lo + i)%nat - grad (path (lo + i)%nat) (lo + i)%nat.

Lemma lag_linear len : (len <= n)%nat -> squares len (lag 0) <= INR len * (INR len - 1) / 2 * B ^ 2.
Proof.
  induction len; intros H; [unfold squares; simpl; lra |].
  specialize (IHlen ltac:(lia)).
  pose proof (Rle_trans _ _ _ (squares_term n len _ H) (gradient_change 0 len ltac:(lia))) as Hlast.
  change (lag 0 len ^ 2 <= INR len * B ^ 2) in Hlast.
  rewrite S_INR. unfold squares in *. cbn [sum]. lra.
Qed.

(** Halve the block. Its second half lags by its own lag, plus the change over the first half. *)
Lemma lag_dyadic m : forall lo len, (lo + len <= n)%nat -> (len <= 2 ^ m)%nat ->
  squares len (lag lo) <= INR len * (INR m * B) ^ 2.
Proof.
  pose proof B_nonneg as HB. induction m; intros lo len Hn Hlen.
  - apply sum_le_const. intros i Hi. simpl in Hlen. replace i with O by lia.
    unfold lag. rewrite Nat.add_0_r. simpl. lra.
  - assert (exists a b, len = a + b /\ a <= b <= 2 ^ m)%nat as (a & b & -> & Hab & Hb).
    { simpl in Hlen. destruct (Nat.Even_or_Odd len) as [[h ?] | [h ?]];
        [exists h, h | exists h, (S h)]; lia. }
    assert (Hm : 0 <= INR m * B) by (apply Rmult_le_pos; auto using pos_INR).
    unfold squares. rewrite sum_split, plus_INR, S_INR, Rmult_plus_distr_r.
    apply Rplus_le_compat.
    + eapply Rle_trans; [apply (IHm lo a); lia |].
      apply Rmult_le_compat_l; [apply pos_INR | apply square_le; lra].
    + replace ((INR m + 1) * B) with (B + INR m * B) by ring.
      set (change := fun j => grad (path lo) j - grad (path (lo + a)%nat) j).
      apply (minkowski b (fun i => change (lo + a + i)%nat) (lag (lo + a))); auto.
      * intros i. unfold lag, change. rewrite Nat.add_assoc. ring.
      * eapply Rle_trans; [apply (squares_block n); lia |].
        eapply Rle_trans; [apply gradient_change; lia |].
        apply Rmult_le_compat_r; [apply pow2_ge_0 | now apply le_INR].
      * apply IHm; lia.
Qed.

Lemma lag_bound :
  squares n (fun i => grad (x k) i - grad (y k i) i) <= INR n * (drift * B) ^ 2.
Proof.
  unfold drift, y, origin. destruct framework; [| apply sum_le_const; intros; lra].
  change (squares n _) with (squares n (lag 0)). apply Rmin_case.
  - pose proof (lag_linear n (le_n n)). pose proof (le_INR 1 n (n_pos Hvalid)) as Hn.
    simpl in Hn. rewrite Rpow_mult_distr, pow2_sqrt; lra.
  - apply lag_dyadic; [lia |]. apply Nat.log2_up_le_pow2; [apply Hvalid | lia].
Qed.

End Drift.

Lemma G_sharp k : G k <= sqrt (INR n) * C * M (S k).
Proof.
  pose proof (M_pos Hrun (S k)). pose proof kappa_pos. pose proof C_pos.
  rewrite Rmult_assoc. apply norm_le; [nra |].
  replace (C * M (S k)) with (kappa * M (S k) + drift * (L * M (S k))) by (unfold C; ring).
  apply (minkowski n (fun i => grad (y k i) i) (fun i => grad (x k) i - grad (y k i) i)).
  - nra.
  - apply Rmult_le_pos; [apply drift_range | apply B_nonneg].
  - intros; ring.
  - apply slopes_bound; [| lra]. intros. destruct (failed _); [apply Rmax_l | apply Rmax_r].
  - apply lag_bound.
Qed.

Lemma G_sharp_failed k : fails k -> G k <= sqrt (INR n) * kappa_f * M (S k).
Proof.
  intros Hf. pose proof (M_pos Hrun (S k)). pose proof kappa_f_pos.
  rewrite Rmult_assoc. apply norm_le; [nra |].
  eapply Rle_trans; [right | apply (slopes_bound k); [intros; rewrite Hf |]; auto; lra].
  apply sum_ext. intros i Hi. unfold y, origin.
  destruct framework; [rewrite failed_sweep |]; auto; lia.
Qed.

(** ** The paper's constants are larger *)

Lemma C_le_printed : C <= c_success.
Proof.
  pose proof (theta_range Hvalid). pose proof (delta_range Hvalid). pose proof (gamma_pos Hvalid).
  pose proof (Rmin_l theta delta). pose proof (Rmin_r theta delta). pose proof kappa_pos as Hkappa.
  assert (0 < Rmin theta delta) by (apply Rmin_pos; lra).
  unfold c_success. set (m := Rmin theta delta) in *.
  assert (Hdrift : drift <= sqrt (INR n)).
  { unfold drift. destruct framework; [| apply sqrt_pos].
    eapply Rle_trans; [apply Rmin_l | apply sqrt_le_1_alt]. pose proof (pos_INR n). lra. }
  assert (kappa * m <= gamma + L).
  { revert Hkappa. unfold kappa. apply Rmax_case; intros.
    - assert (kappa_f * theta = gamma + L / 2) by (unfold kappa_f; field; lra). nra.
    - assert (kappa_s * delta <= gamma + L); [| nra].
      unfold kappa_s, Rdiv. destruct linesearch; rewrite Rmult_assoc, Rinv_l; nra. }
  assert (drift * m <= sqrt (INR n)) by (pose proof drift_range; nra).
  apply le_div; [assumption | unfold C; nra].
Qed.

Lemma G_weaken k a b : a <= b ->
  G k <= sqrt (INR n) * a * M (S k) -> G k <= sqrt (INR n) * b * M (S k).
Proof.
  intros Hab H. apply (Rle_trans _ _ _ H), Rmult_le_compat_r; [left; now apply M_pos |].
  apply Rmult_le_compat_l; [apply sqrt_pos | assumption].
Qed.

Lemma G_printed k : G k <= sqrt (INR n) * c_success * M (S k).
Proof. exact (G_weaken k _ _ C_le_printed (G_sharp k)). Qed.

Lemma G_printed_failed k : fails k -> G k <= sqrt (INR n) * c_failure * M (S k).
Proof.
  intros Hf. apply (G_weaken k kappa_f); [| now apply G_sharp_failed].
  apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat, Hvalid | lra].
Qed.

Lemma G_square k q : C <= q -> G k ^ 2 <= INR n * q ^ 2 * M (S k) ^ 2.
Proof.
  intros Hq. rewrite <- (pow2_sqrt (INR n)), <- !Rpow_mult_distr by apply pos_INR.
  apply square_le. split; [apply sqrt_pos | exact (G_weaken k _ _ Hq (G_sharp k))].
Qed.

End Gradient.
