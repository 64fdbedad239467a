(** * Any variant: three conditions on one step give convergence, and O(n / eps^2) iterations

    Of a run, this file reads the points, the stored steps and each linesearch's [shift]. It does
    not say how the steps are chosen, and reads none of gamma, theta, delta and c. *)

From Reflam Require Export Constants.

(** ** Sequences whose squares have a bounded sum *)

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

Lemma next_natural b : 0 <= b -> exists m, INR m <= b < INR (S m).
Proof.
  intros Hb. destruct (natural_above b) as [m Hm].
  induction m; [simpl in Hm; lra |]. destruct (Rle_lt_dec (INR m) b); eauto.
Qed.

Lemma soon_small (u : nat -> R) bound eps : (forall K, sum K (fun k => u k ^ 2) <= bound) ->
  0 < eps -> exists K, u K <= eps /\ INR K <= bound / eps ^ 2.
Proof.
  intros H Heps. assert (Hsquare : 0 < eps ^ 2) by nra.
  destruct (next_natural _ (div_nonneg _ _ (H O) Hsquare)) as (m & Hm & Hnext).
  destruct (minimum_attained (S m) u) as (K & HK & Hmin); [lia |].
  assert (INR K <= INR m) by (apply le_INR; lia). exists K. split; [| lra].
  apply Rnot_lt_le. intros Hlarge. apply (Rlt_not_le _ _ Hnext), le_div; [assumption |].
  eapply Rle_trans; [| apply (H (S m))]. rewrite <- sum_const. apply sum_le. intros k Hk.
  pose proof (minimum_le _ u k Hk). apply square_le. lra.
Qed.

(** Summed, this is the triangle inequality. *)
Lemma square_of_sum q l u v w : 0 < q -> 0 <= l -> v ^ 2 <= l ^ 2 * w ->
  q * (u + v) ^ 2 <= (q + l) * (u ^ 2 + q * l * w).
Proof.
  intros Hq [Hl | <-] Hv; [| replace v with 0 by nra; lra].
  apply (Rmult_le_reg_l l); [assumption |]. pose proof (pow2_ge_0 (l * u - q * v)).
  assert (0 <= q * (q + l) * (l ^ 2 * w - v ^ 2)) by (apply Rmult_le_pos; nra). lra.
Qed.

Section Variant.
Context {method : Method} {objective : Objective} {box : Box} {run : Run}.

(** ** The conditions. VariantTheorems.v derives them from Python's. *)

Definition chained : Prop :=
  (1 <= n)%nat /\ forall k i, (i < n)%nat ->
  within i (x k i) /\ within i (x k i + shift (searches k i)) /\
  (S i = n \/ framework = Modified -> f (x (S k)) <= f (finish k i)).

Definition pays (a : R) : Prop :=
  0 < a /\ forall k i, (i < n)%nat -> a * shift (searches k i) ^ 2 <= gain k i.
Definition shrinks (a tau : R) : Prop :=
  tau ^ 2 < 1 /\ forall k i, (i < n)%nat ->
  alpha_tilde (states (S k)) i ^ 2 <= Rmax (tau ^ 2 * M k ^ 2) (D k / a).
Definition flat (a q scale : R) : Prop :=
  0 < q /\ forall k i, (i < n)%nat ->
  projected scale (y k i) i ^ 2 <= q ^ 2 * Rmax (M k ^ 2) (D k / a).

(** With these three more, a variant keeps the lemmas as printed. *)
Definition step k i := alpha_tilde (states k) i.
Definition bar k i := trial_step (states k) i.
Definition certifies : Prop := forall k i, (i < n)%nat -> Rabs (projected kappa (y k i) i)
  <= (if failed (searches k i) then kappa_f else kappa) * step (S k) i.
Definition covers : Prop := forall k i, (i < n)%nat ->
  Rabs (shift (searches k i)) <= if failed (searches k i) then 0 else step (S k) i.
Definition affords : Prop := 0 < M 0 /\ forall k i, (i < n)%nat ->
  Rmin theta delta * delta ^ 2 * bar k i <= delta ^ length (trials (searches k i)) * step (S k) i.

Lemma step_le_M k i : (i < n)%nat -> step k i <= M k.
Proof. apply maximum_ge. Qed.

Lemma bar_le_M : valid -> forall k i, (i < n)%nat -> 0 < M k -> bar k i <= M k.
Proof. intros ?%c_range k i Hi HM. apply Rmax_lub; [now apply step_le_M | fold (M k); nra]. Qed.

Lemma y_at k i : y k i i = x k i.
Proof. apply origin_at. Qed.

Lemma L_sweep_nonneg : smooth_in_box -> 0 <= L_sweep.
Proof. intros [? _]. unfold L_sweep. destruct framework; lra. Qed.

Hypothesis Hchained : chained.

Lemma x_inside k : inside (x k).
Proof. intros i Hi. now apply Hchained. Qed.

Lemma sweep_inside k i : inside (sweep (x k) (searches k) i).
Proof. intros j Hj. rewrite sweep_at. destruct (j <? i); now apply Hchained. Qed.

Lemma y_inside k i : inside (y k i).
Proof. unfold y, origin. destruct framework; [apply sweep_inside | apply x_inside]. Qed.

(** ** What the moves take off f *)

Lemma gains_add k : framework = LAM -> sum n (gain k) <= D k.
Proof.
  intros Hlam. destruct Hchained as [Hn H]. destruct (H k (pred n)) as (_ & _ & Hlast); [lia |].
  assert (Hsum : forall m, sum m (gain k) = f (x k) - f (sweep (x k) (searches k) m)).
  { induction m; simpl; [| rewrite IHm; unfold gain, finish, y, origin; rewrite Hlam]; lra. }
  specialize (Hlast ltac:(lia)). unfold finish, y, origin in Hlast. rewrite Hlam in Hlast.
  replace n with (S (pred n)) by lia. rewrite Hsum. unfold D. simpl. lra.
Qed.

Variable a : R.
Hypothesis Hpays : pays a.

Lemma gain_shared k i : (i < n)%nat -> 0 <= gain k i <= D k.
Proof.
  intros Hi. destruct Hpays as [Ha Hpay].
  assert (Hgain : forall j, (j < n)%nat -> 0 <= gain k j) by (intros j ?%(Hpay k); nra).
  split; [auto |]. pose proof (gains_add k) as Hadd.
  destruct (proj2 Hchained k i Hi) as (_ & _ & Hend). destruct framework eqn:Hkind.
  - eapply Rle_trans; [apply (sum_term n) |]; auto.
  - specialize (Hend (or_intror eq_refl)). unfold gain, D, y, origin. rewrite Hkind. lra.
Qed.

Lemma paid_nonneg k : 0 <= D k / a.
Proof. pose proof (gain_shared k 0 (proj1 Hchained)). apply div_nonneg; [lra | apply Hpays]. Qed.

Hypothesis Hbounded : bounded_in_box.

Lemma paid_in_all K : sum K (fun k => D k / a) <= Delta / a.
Proof.
  assert (sum K (fun k => D k / a) = (f (x 0) - f (x K)) / a) as ->
    by (induction K; simpl; unfold D in *; lra).
  pose proof (Hbounded _ (x_inside K)). unfold Delta.
  apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat, Hpays | lra].
Qed.

(** ** The steps *)

Definition all_steps tau := (M 0 ^ 2 + Delta / a) / (1 - tau ^ 2).

Lemma M_recursion tau :
  shrinks a tau -> forall k, M (S k) ^ 2 <= Rmax (tau ^ 2 * M k ^ 2) (D k / a).
Proof.
  intros [_ H] k. unfold M at 1.
  destruct (maximum_attained n (alpha_tilde (states (S k))) (proj1 Hchained)) as (i & Hi & ->).
  auto.
Qed.

Lemma variant_steps tau : shrinks a tau -> forall K, sum K (fun k => M k ^ 2) <= all_steps tau.
Proof.
  intros Hshrinks K. apply le_div; [destruct Hshrinks; lra |].
  enough (sum K (fun k => M k ^ 2) * (1 - tau ^ 2) + M K ^ 2 <= M 0 ^ 2 + sum K (fun k => D k / a))
    by (pose proof (pow2_ge_0 (M K)); pose proof (paid_in_all K); lra).
  induction K; cbn [sum]; [lra |].
  pose proof (M_recursion tau Hshrinks K) as Hshrink.
  pose proof (paid_nonneg K). pose proof (pow2_ge_0 (tau * M K)).
  apply Rmax_Rle in Hshrink. lra.
Qed.

(** ** The gradients *)

Hypothesis Hsmooth : smooth_in_box.

Lemma lag_paid k i : (i < n)%nat -> (grad (x k) i - grad (y k i) i) ^ 2 <= L_sweep ^ 2 * (D k / a).
Proof.
  intros Hi. pose proof (gains_add k) as Hadd. destruct Hpays as [Ha Hpay].
  unfold L_sweep, y, origin. destruct framework; [| lra]. set (z := sweep _ _ i).
  apply (Rle_trans _ _ _ (squares_term n i (fun j => grad (x k) j - grad z j) Hi)).
  apply (Rle_trans _ _ _ (gradient_squares Hsmooth _ _ (x_inside k) (sweep_inside k i))).
  apply Rmult_le_compat_l; [apply pow2_ge_0 |]. apply le_div; [assumption |].
  eapply Rle_trans; [| now apply Hadd]. unfold squares. rewrite Rmult_comm, <- sum_scale.
  apply sum_le. intros j Hj. specialize (Hpay k j Hj). rewrite sweep_at. destruct (j <? i); nra.
Qed.

(** From the slopes where the linesearches start, to the gradients at the iterates. *)
Lemma gradients_summable scale q B K : 0 < q -> Delta / a <= B ->
  sum K (fun k => squares n (fun i => projected scale (y k i) i)) <= INR n * q ^ 2 * B ->
  sum K (fun k => G_at scale k ^ 2) <= INR n * (q + L_sweep) ^ 2 * B.
Proof.
  intros Hq HB Hslopes. pose proof (L_sweep_nonneg Hsmooth) as HL. set (l := L_sweep) in *.
  apply (Rmult_le_reg_l q); [assumption |]. rewrite <- sum_scale.
  apply Rle_trans with (sum K (fun k => (q + l) *
    (squares n (fun i => projected scale (y k i) i) + INR n * q * l * (D k / a)))).
  - apply sum_le. intros k _. unfold G_at. rewrite norm_square. unfold squares.
    replace (INR n * q * l * (D k / a)) with (INR n * (q * l * (D k / a))) by ring.
    rewrite <- sum_const, <- sum_plus, <- !sum_scale. apply sum_le. intros i Hi.
    rewrite <- (Rplus_minus (projected scale (y k i) i) (projected scale (x k) i)).
    apply square_of_sum; auto. eapply Rle_trans; [| exact (lag_paid k i Hi)].
    apply projected_close. now rewrite y_at.
  - rewrite sum_scale, sum_plus, sum_scale. pose proof (paid_in_all K).
    replace (q * (INR n * (q + l) ^ 2 * B)) with ((q + l) * (INR n * q ^ 2 * B + INR n * q * l * B))
      by ring.
    apply Rmult_le_compat_l, Rplus_le_compat, Rmult_le_compat_l; try lra.
    repeat apply Rmult_le_pos; auto using pos_INR; lra.
Qed.

Lemma variant_gradients tau q scale : shrinks a tau -> flat a q scale -> forall K,
  sum K (fun k => G_at scale k ^ 2) <= INR n * (q + L_sweep) ^ 2 * (2 * all_steps tau).
Proof.
  intros Hshrinks [Hq Hflat] K. pose proof (variant_steps tau Hshrinks K) as Hsteps.
  pose proof (paid_in_all K) as Hpaid. pose proof (paid_in_all 0) as Hgap. cbn [sum] in Hgap.
  assert (Delta / a <= all_steps tau).
  { destruct Hshrinks as [? _]. pose proof (pow2_ge_0 (M 0)). pose proof (pow2_ge_0 tau).
    apply le_div; nra. }
  apply gradients_summable; [assumption | lra |].
  apply Rle_trans with (sum K (fun k => INR n * q ^ 2 * (M k ^ 2 + D k / a))).
  - apply sum_le. intros k _. rewrite Rmult_assoc. apply sum_le_const. intros i Hi.
    apply (Rle_trans _ _ _ (Hflat k i Hi)), Rmult_le_compat_l; [apply pow2_ge_0 |].
    pose proof (paid_nonneg k). pose proof (pow2_ge_0 (M k)). apply Rmax_lub; lra.
  - rewrite sum_scale, sum_plus. apply Rmult_le_compat_l; [apply times_square | lra].
Qed.

End Variant.
