(** * What follows if a variant pays and shrinks with the paper's constants *)

From Reflam Require Export Variant.

Section Potential.
Context {method : Method} {objective : Objective} {box : Box} {run : Run}.
Hypothesis Hvalid : valid.
Hypothesis Hchained : chained.
Hypothesis Hpays : pays (gamma * rho).
Hypothesis Hshrinks : shrinks (gamma * rho) theta.

Lemma D_paid k : 0 <= D k.
Proof. pose proof (gain_shared Hchained _ Hpays k 0 (proj1 Hchained)). lra. Qed.

Lemma largest_step k :
  M (S k) ^ 2 <= theta ^ 2 * M k ^ 2 \/ gamma * rho * M (S k) ^ 2 <= D k.
Proof.
  pose proof (M_recursion Hchained _ _ Hshrinks k)
    as [| ?%(le_times _ _ _ (rate_pos Hvalid))]%Rmax_Rle; lra.
Qed.

(** Each of the three potentials is f + w M^2, for some weight w. *)
Lemma potential_falls k w q :
  0 <= w -> (q + w) * theta ^ 2 <= w -> q + w <= gamma * rho ->
  q * M (S k) ^ 2 <= (f (x k) + w * M k ^ 2) - (f (x (S k)) + w * M (S k) ^ 2).
Proof.
  intros Hw Hfailure Hsuccess. pose proof (D_paid k) as HD.
  pose proof (pow2_ge_0 (M k)). pose proof (pow2_ge_0 (M (S k))).
  pose proof (largest_step k) as Hcases. unfold D in *. clear Hpays Hshrinks.
  revert dependent Hcases. generalize dependent (M k ^ 2). generalize dependent (M (S k) ^ 2).
  generalize dependent (theta ^ 2). generalize dependent (gamma * rho).
  intros rate ? t ? new ? old ? [? | ?]; [destruct (Rle_dec 0 (q + w)) |]; nra.
Qed.

Lemma Psi_falls k : gamma * rho * (1 - theta ^ 2) * M (S k) ^ 2 <= Psi k - Psi (S k).
Proof. pose proof (rate_pos Hvalid). apply potential_falls; nra. Qed.

Lemma Phi_falls k : region_P -> c_tilde * M (S k) ^ 2 <= Phi k - Phi (S k).
Proof.
  intros [Htheta Hc]. pose proof (gamma_pos Hvalid).
  pose proof (pow2_ge_0 c). pose proof (pow2_ge_0 theta).
  pose proof (Rmin_l (c ^ 2) (1 - c ^ 2 / 2)). pose proof (Rmin_r (c ^ 2) (1 - c ^ 2 / 2)).
  unfold c_tilde. set (q := Rmin _ _) in *. apply potential_falls; [nra | |].
  - enough ((q + c ^ 2 / 2) * theta ^ 2 <= c ^ 2 / 2) by nra.
    apply Rmax_Rle in Htheta. destruct Htheta; nra.
  - enough (q + c ^ 2 / 2 <= rho) by nra.
    unfold rho in *. destruct linesearch; [| specialize (Hc eq_refl)]; lra.
Qed.

Lemma Phi_rho_falls k :
  gamma * Rmin (Rmin (c ^ 2) (rho * (1 - c ^ 2 / 2)))
               (rho * c ^ 2 * (1 - theta ^ 2) / (2 * theta ^ 2)) * M (S k) ^ 2
    <= Phi_rho k - Phi_rho (S k).
Proof.
  pose proof (gamma_pos Hvalid). pose proof (rate_pos Hvalid). pose proof (theta_range Hvalid).
  set (q := Rmin _ _).
  assert (Hsuccess : q <= rho * (1 - c ^ 2 / 2))
    by (eapply Rle_trans; [apply Rmin_l | apply Rmin_r]).
  assert (Hfailure : q * (2 * theta ^ 2) <= rho * c ^ 2 * (1 - theta ^ 2))
    by (apply le_times; [nra | apply Rmin_r]).
  apply (Rmult_le_compat_l gamma) in Hsuccess, Hfailure; try lra.
  apply potential_falls; [nra | lra | lra].
Qed.

Hypothesis Hbounded : bounded_in_box.

Lemma above_f_min k : f_min <= f (x k).
Proof. now apply Hbounded, x_inside. Qed.

Lemma steps_summable K : sum K (fun k => M (S k) ^ 2) <= E.
Proof.
  pose proof (rate_pos Hvalid). pose proof (theta_range Hvalid).
  pose proof (telescope K _ _ _ Psi_falls) as Hsum. unfold Psi in Hsum.
  pose proof (above_f_min K). pose proof (pow2_ge_0 (theta * M K)).
  assert (0 <= gamma * rho * (theta * M K) ^ 2) by nra.
  apply le_div; [nra |]. set (total := sum K _) in *.
  enough (total * (1 - theta ^ 2) - theta ^ 2 * M 0 ^ 2 <= Delta / (gamma * rho)) by lra.
  apply le_div; [assumption | unfold Delta; lra].
Qed.

Lemma M_vanishes : Un_cv M 0.
Proof.
  exact (vanishes _ _ (variant_steps Hchained _ Hpays Hbounded _ Hshrinks)).
Qed.

Lemma D_le_Delta k : D k <= Delta.
Proof.
  assert (f (x k) <= f (x 0)).
  { induction k; [lra |]. pose proof (D_paid k). unfold D in *. lra. }
  pose proof (above_f_min (S k)). unfold D, Delta. lra.
Qed.

Lemma M_below_A k : (forall j, 0 < M j) -> M k <= A.
Proof.
  intros Hpos. induction k; [apply Rmax_l |].
  pose proof (Hpos k). pose proof (Hpos (S k)). pose proof (theta_range Hvalid).
  destruct (largest_step k).
  - enough (M (S k) <= theta * M k) by nra. apply Rsqr_incr_0_var; unfold Rsqr; nra.
  - eapply Rle_trans; [| apply Rmax_r]. rewrite <- (sqrt_pow2 (M (S k))) by lra.
    apply sqrt_le_1_alt, le_div; [apply (rate_pos Hvalid) |]. pose proof (D_le_Delta k). lra.
Qed.

End Potential.
