(** * The steps bound the gradient *)

From Reflam Require Export Variant.

Section Gradient.
Context {method : Method} {objective : Objective} {box : Box} {run : Run}.
Hypothesis Hvalid : valid.
Hypothesis Hchained : chained.
Hypothesis Hsmooth : smooth_in_box.
Hypothesis Hcertifies : certifies.
Let HL : 0 <= L := proj1 Hsmooth.
Let Hkappa_f := kappa_f_pos Hvalid HL.
Let Hkappa := kappa_pos Hvalid HL.

Lemma step_nonneg k i : (i < n)%nat -> 0 <= step (S k) i <= M (S k).
Proof.
  intros Hi. split; [| now apply step_le_M].
  pose proof (abs_bounds _ _ (Hcertifies k i Hi)). destruct (failed _); nra.
Qed.

Lemma M_nonneg k : 0 <= M (S k).
Proof. pose proof (step_nonneg k 0 (n_pos Hvalid)). lra. Qed.

Lemma slope_square k i q :
  (i < n)%nat -> q = kappa \/ failed (searches k i) = true /\ q = kappa_f ->
  projected kappa (y k i) i ^ 2 <= (q * M (S k)) ^ 2.
Proof.
  intros Hi Hq. apply abs_square_le, (Rle_trans _ _ _ (Hcertifies k i Hi)).
  assert (kappa_f <= kappa) by apply Rmax_l. pose proof (step_nonneg k i Hi).
  destruct Hq as [-> | [-> ->]]; [destruct (failed _) |]; nra.
Qed.

Lemma slopes_bound k :
  squares n (fun i => projected kappa (y k i) i) <= INR n * (kappa * M (S k)) ^ 2.
Proof. apply sum_le_const. auto using slope_square. Qed.

Lemma certified_flat : shrinks (gamma * rho) theta -> flat (gamma * rho) kappa kappa.
Proof.
  intros Hshrinks. split; [assumption |]. intros k i Hi.
  apply (Rle_trans _ _ _ (slope_square k i kappa Hi (or_introl eq_refl))).
  rewrite Rpow_mult_distr. apply Rmult_le_compat_l; [apply pow2_ge_0 |].
  apply (Rle_trans _ _ _ (M_recursion Hchained _ _ Hshrinks k)), Rle_max_compat_r.
  pose proof (proj1 Hshrinks). pose proof (pow2_ge_0 (M k)). nra.
Qed.

Hypothesis Hcovers : covers.

Lemma failed_sweep k i : fails k -> (i <= n)%nat -> sweep (x k) (searches k) i = x k.
Proof.
  intros Hf. induction i; intros Hi; [reflexivity |].
  pose proof (abs_bounds _ _ (Hcovers k i Hi)) as H. rewrite (Hf i Hi) in H.
  simpl. replace (shift _) with 0 by lra. rewrite move_zero. apply IHi. lia.
Qed.

(** ** How far the gradient drifts along the sweep of iteration k *)

Section Drift.
Variable k : nat.
Let path := sweep (x k) (searches k).
Let B := L * M (S k).

Lemma B_nonneg : 0 <= B.
Proof. apply Rmult_le_pos; [assumption | apply M_nonneg]. Qed.

Lemma shift_bound i : (i < n)%nat -> shift (searches k i) ^ 2 <= M (S k) ^ 2.
Proof.
  intros Hi. apply abs_square_le, (Rle_trans _ _ _ (Hcovers k i Hi)).
  pose proof (step_nonneg k i Hi). destruct (failed _); lra.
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
  intros H. eapply Rle_trans; [apply (gradient_squares Hsmooth); now apply sweep_inside |].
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

Lemma G_sharp k : G_kappa k <= sqrt (INR n) * C * M (S k).
Proof.
  pose proof (M_nonneg k). pose proof (C_pos Hvalid HL).
  rewrite Rmult_assoc. apply norm_le; [nra |].
  replace (C * M (S k)) with (kappa * M (S k) + drift * (L * M (S k))) by (unfold C; ring).
  apply (minkowski n (fun i => projected kappa (y k i) i)
                     (fun i => projected kappa (x k) i - projected kappa (y k i) i)).
  - nra.
  - apply Rmult_le_pos; [apply drift_range | apply B_nonneg].
  - intros; ring.
  - apply slopes_bound.
  - eapply Rle_trans; [| apply lag_bound]. apply sum_le. intros i _.
    apply projected_close. now rewrite y_at.
Qed.

Lemma G_sharp_failed k : fails k -> G_kappa k <= sqrt (INR n) * kappa_f * M (S k).
Proof.
  intros Hf. pose proof (M_nonneg k).
  rewrite Rmult_assoc. apply norm_le; [nra |].
  apply sum_le_const. intros i Hi. replace (x k) with (y k i); [auto using slope_square |].
  unfold y, origin. destruct framework; [rewrite failed_sweep |]; auto; lia.
Qed.

(** ** The paper's constants are larger *)

Lemma G_weaken k a b : a <= b ->
  G_kappa k <= sqrt (INR n) * a * M (S k) -> G_kappa k <= sqrt (INR n) * b * M (S k).
Proof.
  intros Hab H. apply (Rle_trans _ _ _ H), Rmult_le_compat_r; [apply M_nonneg |].
  apply Rmult_le_compat_l; [apply sqrt_pos | assumption].
Qed.

Lemma G_printed k : G_kappa k <= sqrt (INR n) * c_success * M (S k).
Proof. exact (G_weaken k _ _ (C_le_printed Hvalid HL) (G_sharp k)). Qed.

Lemma G_printed_failed k : fails k -> G_kappa k <= sqrt (INR n) * c_failure * M (S k).
Proof.
  intros Hf. apply (G_weaken k kappa_f); [| now apply G_sharp_failed].
  apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat, Hvalid | lra].
Qed.

Definition G_sharp_both k := conj (G_sharp k) (G_sharp_failed k).
Definition G_printed_both k := conj (G_printed k) (G_printed_failed k).

Lemma G_square k q : C <= q -> G_kappa k ^ 2 <= INR n * q ^ 2 * M (S k) ^ 2.
Proof.
  intros Hq. rewrite <- (pow2_sqrt (INR n)), <- !Rpow_mult_distr by apply pos_INR.
  apply square_le. split; [apply sqrt_pos | exact (G_weaken k _ _ Hq (G_sharp k))].
Qed.

End Gradient.
