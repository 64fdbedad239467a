(** * The descent lemma along a coordinate, from the mean value theorem *)

From Reflam Require Export Sums.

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

Hypothesis Hsmooth : smooth.

Lemma partial_lipschitz z i s t : (i < n)%nat ->
  Rabs (grad (move z i s) i - grad (move z i t) i) <= L * Rabs (s - t).
Proof.
  intros Hi. pose proof (proj2 Hsmooth (move z i s) (move z i t)) as H.
  unfold norm at 2 in H. rewrite (sum_single _ i) in H; auto.
  - eapply Rle_trans; [| eapply Rle_trans; [exact H |]].
    + rewrite <- sqrt_Rsqr_abs, Rsqr_pow2. apply sqrt_le_1_alt.
      exact (squares_term n i (fun j => grad (move z i s) j - grad (move z i t) j) Hi).
    + rewrite <- Rsqr_pow2, sqrt_Rsqr_abs. unfold move. rewrite Nat.eqb_refl.
      right. do 2 f_equal. ring.
  - intros j Hj. unfold move. apply Nat.eqb_neq in Hj. rewrite Hj. ring.
Qed.

Lemma L_nonneg : (1 <= n)%nat -> 0 <= L.
Proof.
  intros Hn. pose proof (partial_lipschitz (fun _ => 0) 0 1 0 Hn) as H.
  apply abs_bounds in H. rewrite Rabs_right in H; lra.
Qed.

Lemma gradient_squares u v : squares n (fun i => grad u i - grad v i)
                             <= L ^ 2 * squares n (fun i => u i - v i).
Proof.
  rewrite <- !norm_square, <- Rpow_mult_distr. apply square_le.
  split; [apply sqrt_pos | apply Hsmooth].
Qed.

Lemma line_slope z i : (i < n)%nat -> lipschitz_slope (line z i) (fun t => grad (move z i t) i) L.
Proof.
  intros Hi. split; [| intros; now apply partial_lipschitz].
  intros t eps Heps. destruct (proj1 Hsmooth (move z i t) i Hi eps Heps) as [radius H].
  exists radius. intros h H0 Hh. specialize (H h H0 Hh).
  now rewrite move_zero, move_move, Rplus_0_l in H.
Qed.

Lemma descent z i t : (i < n)%nat -> Rabs (f (move z i t) - f z - grad z i * t) <= L / 2 * t ^ 2.
Proof.
  intros Hi. pose proof (near_tangent _ _ _ 0 t (line_slope z i Hi)) as H.
  unfold line in H. rewrite move_zero in H. apply Rabs_le. lra.
Qed.

End Smooth.
