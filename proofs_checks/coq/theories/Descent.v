(** * The box, and the descent lemma in it, from the mean value theorem *)

From Reflam Require Export BoxStatements Sums.

Definition lipschitz_slope (F g : R -> R) (l : R) :=
  (forall t, derivable_pt_lim F t (g t)) /\ (forall s t, Rabs (g s - g t) <= l * Rabs (s - t)).

Lemma parabola_derivative p q a t :
  derivable_pt_lim (fun u => p * u + q * ((u - a) * (u - a))) t (p + 2 * q * (t - a)).
Proof.
  replace (p + 2 * q * (t - a)) with (p * 1 + q * ((1 - 0) * (t - a) + (t - a) * (1 - 0))) by ring.
  pose proof (derivable_pt_lim_minus _ _ t _ _ (derivable_pt_lim_id t) (derivable_pt_lim_const a t))
    as H.
  exact (derivable_pt_lim_plus _ _ _ _ _
           (derivable_pt_lim_scal _ p _ _ (derivable_pt_lim_id t))
           (derivable_pt_lim_scal _ q _ _ (derivable_pt_lim_mult _ _ _ _ _ H H))).
Qed.

Lemma below_parabola F g l a b :
  lipschitz_slope F g l -> F b - F a - g a * (b - a) <= l / 2 * (b - a) ^ 2.
Proof.
  intros [HF Hg].
  pose proof (fun t => derivable_pt_lim_minus _ _ t _ _ (HF t)
                         (parabola_derivative (g a) (l / 2) a t)) as H.
  destruct (Rtotal_order a b) as [Hab | [-> | Hab]]; [| lra |];
    destruct (MVT_cor2 _ _ _ _ Hab (fun t _ => H t)) as (t & Ht & Hin);
    unfold minus_fct in Ht; specialize (Hg t a); apply abs_bounds in Hg.
  - rewrite Rabs_right in Hg by lra.
    assert (0 <= (l * (t - a) - (g t - g a)) * (b - a)) by (apply Rmult_le_pos; lra). lra.
  - rewrite Rabs_left in Hg by lra.
    assert (0 <= (g t - g a - l * (t - a)) * (a - b)) by (apply Rmult_le_pos; lra). lra.
Qed.

Lemma near_tangent F g l a b :
  lipschitz_slope F g l ->
  - (l / 2 * (b - a) ^ 2) <= F b - F a - g a * (b - a) <= l / 2 * (b - a) ^ 2.
Proof.
  intros H. split; [| now apply below_parabola].
  enough (- F b - - F a - - g a * (b - a) <= l / 2 * (b - a) ^ 2) by lra.
  apply (below_parabola (fun t => - F t) (fun t => - g t)). destruct H as [HF Hg]. split.
  - intros t. exact (derivable_pt_lim_opp _ _ _ (HF t)).
  - intros s t. rewrite <- Rabs_Ropp. now replace (- (- g s - - g t)) with (g s - g t) by ring.
Qed.

(** The same on an interval. Continued along its tangents at the two ends, F is smooth on all R. *)
Lemma near_tangent_between F g l lo hi a b : 0 <= l -> lo <= a <= hi -> lo <= b <= hi ->
  (forall s eps, lo <= s <= hi -> 0 < eps -> exists radius, 0 < radius /\
     forall t, lo <= t <= hi -> Rabs (t - s) < radius ->
     Rabs (F t - F s - g s * (t - s)) <= eps * Rabs (t - s)) ->
  (forall s t, lo <= s <= hi -> lo <= t <= hi -> Rabs (g s - g t) <= l * Rabs (s - t)) ->
  Rabs (F b - F a - g a * (b - a)) <= l / 2 * (b - a) ^ 2.
Proof.
  intros Hl Ha Hb HF Hg.
  assert (exists p : R -> R, forall t, lo <= p t <= hi /\
            (p t = t \/ t < lo /\ p t = lo \/ hi < t /\ p t = hi)) as [p Hp].
  { exists (fun t => Rmax lo (Rmin t hi)). intros t.
    apply Rmin_case_strong; apply Rmax_case_strong; intros; lra. }
  assert (Hnear : forall s t, Rabs (p t - p s) <= Rabs (t - s) /\
                              (p t = p s \/ Rabs (t - p t) <= Rabs (t - s))).
  { intros s t. pose proof (Hp s). pose proof (Hp t).
    pose proof (abs_bounds (t - s) _ (Rle_refl _)). split; [apply Rabs_le; lra |].
    destruct (Req_dec (p t) (p s)); [now left | right; apply Rabs_le; lra]. }
  assert (Hslope : forall s t, Rabs (g (p t) - g (p s)) <= l * Rabs (t - s)).
  { intros s t. eapply Rle_trans; [apply Hg; apply Hp | now apply Rmult_le_compat_l, Hnear]. }
  assert (H : lipschitz_slope (fun t => F (p t) + g (p t) * (t - p t)) (fun t => g (p t)) l).
  { split; [| intros; apply Hslope]. intros s eps Heps.
    destruct (HF (p s) (eps / 2)) as (radius & Hradius & Hclose); [apply Hp | lra |].
    assert (Hpos : 0 < Rmin radius (eps / 2 / (l + 1)))
      by (apply Rmin_pos; [| apply Rdiv_lt_0_compat]; lra).
    exists (mkposreal _ Hpos). intros h H0 [Hr Hh%Rlt_le%le_times]%Rmin_Rgt_l; [| lra].
    specialize (Hslope s (s + h)). destruct (Hnear s (s + h)) as [Hstep Hout].
    replace (s + h - s) with h in * by ring. set (t := s + h) in *.
    specialize (Hclose (p t) (proj1 (Hp t)) ltac:(lra)). pose proof (Rabs_pos_lt h H0).
    assert (Rabs ((g (p t) - g (p s)) * (t - p t)) <= l * Rabs h * Rabs h).
    { rewrite Rabs_mult. destruct Hout as [-> |]; [| apply Rmult_le_compat; auto using Rabs_pos].
      rewrite Rminus_eq_0, Rabs_R0. nra. }
    apply (Rmult_lt_reg_r (Rabs h)); [assumption |]. rewrite <- Rabs_mult.
    replace (_ * h) with (F (p t) - F (p s) - g (p s) * (p t - p s)
                          + (g (p t) - g (p s)) * (t - p t)) by (unfold t; now field).
    eapply Rle_lt_trans; [apply Rabs_triang | nra]. }
  apply (near_tangent _ _ _ a b) in H. cbv beta in H.
  replace (p a) with a in H by (specialize (Hp a); lra).
  replace (p b) with b in H by (specialize (Hp b); lra). apply Rabs_le. lra.
Qed.

Definition sign (s : R) := s = 1 \/ s = -1.

(** The step t is possible with the room w. *)
Definition fits (w : option R) (t : R) := 0 <= t /\ forall b, w = Some b -> t <= b.

Section Smooth.
Context {method : Method} {objective : Objective}.

Lemma norm_square v : norm v ^ 2 = squares n v.
Proof. apply pow2_sqrt, squares_nonneg. Qed.

Lemma norm_le v a : 0 <= a -> squares n v <= INR n * a ^ 2 -> norm v <= sqrt (INR n) * a.
Proof.
  intros Ha H. rewrite <- (sqrt_pow2 a Ha), <- sqrt_mult_alt by apply pos_INR.
  now apply sqrt_le_1_alt.
Qed.

Lemma line_zero z i : line z i 0 = f z.
Proof. unfold line. now rewrite move_zero. Qed.

Lemma coordinate_lipschitz z i s t : (i < n)%nat ->
  norm (fun j => grad (move z i s) j - grad (move z i t) j)
    <= L * norm (fun j => move z i s j - move z i t j) ->
  Rabs (grad (move z i s) i - grad (move z i t) i) <= L * Rabs (s - t).
Proof.
  intros Hi H. unfold norm at 2 in H. rewrite (sum_single _ i) in H; auto.
  - eapply Rle_trans; [| eapply Rle_trans; [exact H |]].
    + rewrite <- sqrt_Rsqr_abs, Rsqr_pow2. apply sqrt_le_1_alt.
      exact (squares_term n i (fun j => grad (move z i s) j - grad (move z i t) j) Hi).
    + rewrite <- Rsqr_pow2, sqrt_Rsqr_abs. unfold move. rewrite Nat.eqb_refl.
      right. do 2 f_equal. ring.
  - intros j Hj. unfold move. apply Nat.eqb_neq in Hj. rewrite Hj. ring.
Qed.

Context {box : Box}.

(** ** The box *)

Lemma within_between i s t u : within i s -> within i u -> s <= t <= u \/ u <= t <= s -> within i t.
Proof.
  intros [Hs Hs'] [Hu Hu'] H. split; intros b Hb.
  - specialize (Hs b Hb). specialize (Hu b Hb). lra.
  - specialize (Hs' b Hb). specialize (Hu' b Hb). lra.
Qed.

Lemma move_inside z i t : inside z -> within i (z i + t) -> inside (move z i t).
Proof. intros Hz Ht j Hj. unfold move. destruct (Nat.eqb_spec j i) as [-> |]; auto. Qed.

Lemma room_nonneg z i s b : room z i s = Some b -> 0 <= b.
Proof. unfold room. destruct (if Rlt_dec 0 s then _ else _); intros [= <-]. apply Rabs_pos. Qed.

Lemma room_sides z i : within i (z i) ->
  room z i 1 = option_map (fun u => u - z i) (upper i) /\
  room z i (-1) = option_map (fun l => z i - l) (lower i).
Proof.
  intros [Hl Hu]. unfold room. destruct (Rlt_dec 0 1), (Rlt_dec 0 (-1)); try lra. split.
  - destruct (upper i) as [u |]; simpl; f_equal. specialize (Hu u eq_refl). apply Rabs_right. lra.
  - destruct (lower i) as [l |]; simpl; f_equal. specialize (Hl l eq_refl).
    rewrite Rabs_left1; lra.
Qed.

Lemma fits_within z i s t :
  within i (z i) -> sign s -> fits (room z i s) t -> within i (z i + s * t).
Proof.
  intros Hz Hs [Ht H]. destruct (room_sides z i Hz) as [Hup Hdown], Hz as [Hl Hu].
  destruct Hs; subst s; split; intros b Hb.
  - specialize (Hl b Hb). lra.
  - rewrite Hup, Hb in H. specialize (H _ eq_refl). lra.
  - rewrite Hdown, Hb in H. specialize (H _ eq_refl). lra.
  - specialize (Hu b Hb). lra.
Qed.

(** In each direction, the fall of f is slow or the wall is near. *)
Lemma projected_small scale z i B : within i (z i) -> 0 <= scale -> 0 <= B ->
  (forall s, sign s -> - (s * grad z i) <= B \/ exists b, room z i s = Some b /\ scale * b <= B) ->
  Rabs (projected scale z i) <= B.
Proof.
  intros Hz Hscale HB H. pose proof (H 1 (or_introl eq_refl)) as Hup.
  specialize (H (-1) (or_intror eq_refl)). destruct (room_sides z i Hz) as [Hone Hother].
  rewrite Hone in Hup. rewrite Hother in H. destruct Hz as [Hl Hu].
  apply Rabs_le. unfold projected.
  destruct (lower i) as [l |];
    [specialize (Hl l eq_refl); assert (0 <= scale * (z i - l)) by nra |];
    (destruct (upper i) as [u |];
       [specialize (Hu u eq_refl); assert (scale * (z i - u) <= 0) by nra |]);
    destruct H as [| (? & [= <-] & ?)], Hup as [| (? & [= <-] & ?)];
    unfold Rmax, Rmin; repeat destruct (Rle_dec _ _); lra.
Qed.

Lemma projected_close scale u v i : u i = v i ->
  (projected scale u i - projected scale v i) ^ 2 <= (grad u i - grad v i) ^ 2.
Proof.
  intros H. rewrite <- (pow2_abs (grad u i - _)). apply abs_square_le, Rabs_le.
  pose proof (abs_bounds (grad u i - grad v i) _ (Rle_refl _)). unfold projected. rewrite H.
  destruct (lower i), (upper i); repeat apply Rmin_case_strong; repeat apply Rmax_case_strong; lra.
Qed.

(** ** f in the box *)

Hypothesis Hsmooth : smooth_in_box.

Lemma gradient_squares u v : inside u -> inside v ->
  squares n (fun i => grad u i - grad v i) <= L ^ 2 * squares n (fun i => u i - v i).
Proof.
  intros. rewrite <- !norm_square, <- Rpow_mult_distr. apply square_le.
  split; [apply sqrt_pos | now apply Hsmooth].
Qed.

Lemma descent z i t : (i < n)%nat -> inside z -> inside (move z i t) ->
  Rabs (f (move z i t) - f z - grad z i * t) <= L / 2 * t ^ 2.
Proof.
  intros Hi Hz Ht. destruct Hsmooth as (HL & Hderivative & Hlipschitz).
  assert (Hin : forall s, Rmin 0 t <= s <= Rmax 0 t -> inside (move z i s)).
  { intros s Hs. apply move_inside; [assumption |]. specialize (Ht i Hi).
    unfold move in Ht. rewrite Nat.eqb_refl in Ht. apply (within_between _ _ _ _ (Hz i Hi) Ht).
    revert Hs. apply Rmin_case_strong; apply Rmax_case_strong; lra. }
  assert (H :
    Rabs (line z i t - line z i 0 - grad (move z i 0) i * (t - 0)) <= L / 2 * (t - 0) ^ 2);
    [| now rewrite line_zero, move_zero, Rminus_0_r in H].
  apply (near_tangent_between _ (fun s => grad (move z i s) i) _ (Rmin 0 t) (Rmax 0 t));
    auto using Rmin_l, Rmin_r, Rmax_l, Rmax_r, coordinate_lipschitz.
  intros s eps Hs Heps. destruct (Hderivative _ i eps (Hin s Hs) Hi Heps) as (radius & ? & Hnear).
  exists radius. split; [assumption |]. intros u Hu. specialize (Hnear (u - s)).
  rewrite move_move, Rplus_minus in Hnear. auto.
Qed.

(** Between two points of a ray from z, in terms of the slope at z. *)
Lemma ray_bound z i s a b :
  (i < n)%nat -> inside z -> sign s -> 0 <= a <= b -> fits (room z i s) b ->
  Rabs (line z i (s * b) - line z i (s * a) - s * grad z i * (b - a)) <= L / 2 * (b ^ 2 - a ^ 2).
Proof.
  intros Hi Hz Hs Hab Hb.
  assert (Hin : forall t, 0 <= t <= b -> inside (move z i (s * t))).
  { intros t Ht. apply move_inside, fits_within; auto. split; [lra |]. intros w ?%Hb. lra. }
  pose proof (descent (move z i (s * a)) i (s * b - s * a) Hi (Hin a Hab)) as H.
  rewrite move_move, Rplus_minus in H. specialize (H (Hin b ltac:(lra))). apply abs_bounds in H.
  assert (Hg : Rabs (grad (move z i (s * a)) i - grad (move z i 0) i) <= L * Rabs (s * a - 0))
    by (apply coordinate_lipschitz, Hsmooth; rewrite ?move_zero; auto).
  rewrite move_zero in Hg. apply abs_bounds in Hg. apply Rabs_le. unfold line.
  destruct Hs; subst s; [rewrite Rabs_right in Hg | rewrite Rabs_left1 in Hg]; try lra; nra.
Qed.

End Smooth.
