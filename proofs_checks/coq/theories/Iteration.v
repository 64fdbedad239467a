(** * What one iteration does to f and to the steps. Nothing is assumed of f. *)

From Reflam Require Export Linesearch.

Section Iteration.
Context {method : Method} {objective : Objective} {run : Run}.
Hypothesis Hrun : is_run.
Let Hvalid : valid := proj1 Hrun.

Definition step k i := alpha_tilde (states k) i.
Definition bar k i := trial_step (states k) i.
Definition gain k i := f (y k i) - f (move (y k i) i (shift (searches k i))).

Lemma run_returns k i : (i < n)%nat ->
  returns (line (y k i) i) (bar k i) (d (states k) i) (searches k i).
Proof. intros Hi. now apply (proj2 (proj2 Hrun) k). Qed.

Lemma run_step k i : (i < n)%nat ->
  step (S k) i = if failed (searches k i) then theta * bar k i else alpha (searches k i).
Proof. intros Hi. now apply (proj2 (proj2 Hrun) k). Qed.

Lemma run_sign k i : (i < n)%nat -> sign (d (states k) i).
Proof.
  intros Hi. induction k; [left; now apply Hrun |].
  destruct (proj1 (proj2 (proj2 Hrun) k) i Hi) as (Hr & _ & ->).
  now apply (returns_record _ _ _ _ Hr).
Qed.

Lemma step_le_bar k i : step k i <= bar k i.
Proof. apply Rmax_l. Qed.

Lemma floor_le_bar k i : c * M k <= bar k i.
Proof. apply Rmax_r. Qed.

Lemma step_le_M k i : (i < n)%nat -> step k i <= M k.
Proof. apply maximum_ge. Qed.

Lemma step_pos k i : (i < n)%nat -> 0 < step k i.
Proof.
  intros Hi. induction k; [now apply Hrun |].
  pose proof (step_le_bar k i). pose proof (theta_range Hvalid).
  rewrite run_step by assumption. destruct (failed _) eqn:Hf; [nra |].
  destruct (returns_success Hvalid _ _ _ _ (run_returns k i Hi)); auto; lra.
Qed.

Lemma bar_pos k i : (i < n)%nat -> 0 < bar k i.
Proof. intros Hi. eapply Rlt_le_trans; [now apply (step_pos k i) | apply step_le_bar]. Qed.

Lemma M_pos k : 0 < M k.
Proof. eapply Rlt_le_trans; [apply (step_pos k 0) | apply step_le_M]; apply Hvalid. Qed.

Lemma bar_le_M k i : (i < n)%nat -> bar k i <= M k.
Proof.
  intros Hi. pose proof (M_pos k). pose proof (c_range Hvalid).
  apply Rmax_lub; [now apply step_le_M | fold (M k); nra].
Qed.

Definition run_success k i Hi :=
  returns_success Hvalid _ _ _ _ (run_returns k i Hi) (bar_pos k i Hi).
Definition run_failure k i Hi := returns_failure _ _ _ _ (run_returns k i Hi).
Definition run_record k i Hi := returns_record _ _ _ _ (run_returns k i Hi).

Lemma failure_shift k i : (i < n)%nat -> failed (searches k i) = true -> shift (searches k i) = 0.
Proof. intros Hi Hf. unfold shift. destruct (run_failure k i Hi Hf) as [-> _]. ring. Qed.

Lemma success_gain k i : (i < n)%nat -> failed (searches k i) = false ->
  gamma * (rho * alpha (searches k i) ^ 2 + (1 - rho) * bar k i ^ 2) <= gain k i.
Proof.
  intros Hi Hf. unfold gain. rewrite <- (line_zero (y k i) i). now apply (run_success k i Hi).
Qed.

Lemma gain_large k i : (i < n)%nat -> gamma * rho * alpha (searches k i) ^ 2 <= gain k i.
Proof.
  intros Hi. destruct (failed (searches k i)) eqn:Hf.
  - unfold gain. rewrite failure_shift, move_zero, (proj1 (run_failure k i Hi Hf)); auto; lra.
  - pose proof (success_gain k i Hi Hf). pose proof (rho_range Hvalid).
    assert (0 <= gamma * ((1 - rho) * bar k i ^ 2)); [| lra].
    apply Rmult_le_pos; [left; apply Hvalid | nra].
Qed.

Lemma gain_nonneg k i : (i < n)%nat -> 0 <= gain k i.
Proof. intros Hi. pose proof (gain_large k i Hi). pose proof (rate_pos Hvalid). nra. Qed.

Lemma gain_le_D k i : (i < n)%nat -> gain k i <= D k.
Proof.
  intros Hi. pose proof (gain_nonneg k) as Hgain. pose proof (run_record k) as Hvalue.
  destruct (proj2 (proj2 Hrun) k) as (_ & Hnext & _). fold (x k) (x (S k)) in Hnext.
  unfold D, gain, y, origin in *. destruct framework.
  - assert (Hfalls : forall a b, (a <= b)%nat -> (b <= n)%nat ->
              f (sweep (x k) (searches k) b) <= f (sweep (x k) (searches k) a)).
    { induction 1 as [| b _ IH]; intros Hb; [lra |].
      specialize (Hgain b Hb). specialize (IH ltac:(lia)). simpl. lra. }
    pose proof (Hfalls 0%nat i ltac:(lia) ltac:(lia)). pose proof (Hfalls (S i) n Hi (le_n n)).
    rewrite Hnext. simpl in *. lra.
  - destruct Hnext as (b & Hb & [Hbest _] & ->). specialize (Hbest i Hi).
    destruct (Hvalue i Hi) as (_ & _ & Hvi & _), (Hvalue b Hb) as (_ & _ & Hvb & _).
    unfold line in *. lra.
Qed.

Lemma D_nonneg k : 0 <= D k.
Proof. eapply Rle_trans; [apply (gain_nonneg k 0) | apply gain_le_D]; apply Hvalid. Qed.

Lemma D_large k i : (i < n)%nat -> gamma * rho * alpha (searches k i) ^ 2 <= D k.
Proof. intros Hi. eapply Rle_trans; [now apply gain_large | now apply gain_le_D]. Qed.

Lemma failed_sweep k i : fails k -> (i <= n)%nat -> sweep (x k) (searches k) i = x k.
Proof.
  intros Hf. induction i; intros Hi; [reflexivity |].
  simpl. rewrite IHi, failure_shift, move_zero; auto; lia.
Qed.

Lemma fails_still k : fails k <-> x (S k) = x k.
Proof.
  split.
  - intros Hf. destruct (proj2 (proj2 Hrun) k) as (_ & Hnext & _).
    fold (x k) (x (S k)) in Hnext. destruct framework.
    + rewrite Hnext. now apply failed_sweep.
    + destruct Hnext as (b & Hb & _ & ->). rewrite failure_shift, move_zero; auto.
  - intros Hx i Hi. destruct (failed _) eqn:Hf; [reflexivity | exfalso].
    pose proof (D_large k i Hi) as HD. unfold D in HD. rewrite Hx in HD.
    destruct (run_success k i Hi Hf) as [? _]. pose proof (bar_pos k i Hi).
    pose proof (rate_pos Hvalid). assert (0 < alpha (searches k i) ^ 2) by nra. nra.
Qed.

Lemma D_sufficient k i : (i < n)%nat -> let a := alpha (searches k i) in
  gamma * (match linesearch with Standard => a | New => (1 - delta) * a end) ^ 2 <= D k.
Proof.
  intros Hi a. eapply Rle_trans; [| now apply (D_large k i)]. fold a.
  rewrite Rmult_assoc. apply Rmult_le_compat_l; [left; apply Hvalid |].
  pose proof (delta_range Hvalid). unfold rho. destruct linesearch; [lra |].
  assert ((1 - delta) ^ 2 <= (1 - delta) / (1 + delta)) by (apply le_div; nra). nra.
Qed.

(** The largest step comes from a failure or from a success. *)
Lemma largest_step k :
  M (S k) ^ 2 <= theta ^ 2 * M k ^ 2 \/ gamma * rho * M (S k) ^ 2 <= D k.
Proof.
  pose proof (M_pos (S k)) as HM. pose proof (theta_range Hvalid).
  destruct (maximum_attained n (step (S k)) (n_pos Hvalid)) as (i & Hi & Hmax).
  change (M (S k) = step (S k) i) in Hmax. rewrite run_step in Hmax by assumption.
  destruct (failed _); [left | right; rewrite Hmax; now apply D_large].
  rewrite <- Rpow_mult_distr. apply square_le. pose proof (bar_le_M k i Hi). nra.
Qed.

Lemma M_recursion k : M (S k) ^ 2 <= Rmax (theta ^ 2 * M k ^ 2) (D k / (gamma * rho)).
Proof.
  apply Rmax_Rle. destruct (largest_step k); [now left | right].
  apply le_div; [apply (rate_pos Hvalid) | lra].
Qed.

(** Each of the three potentials is f + w M^2, for some weight w. *)
Lemma potential_falls k w q :
  0 <= w -> (q + w) * theta ^ 2 <= w -> q + w <= gamma * rho ->
  q * M (S k) ^ 2 <= (f (x k) + w * M k ^ 2) - (f (x (S k)) + w * M (S k) ^ 2).
Proof.
  intros Hw Hfailure Hsuccess. pose proof (D_nonneg k) as HD.
  pose proof (pow2_ge_0 (M k)). pose proof (pow2_ge_0 (M (S k))).
  pose proof (largest_step k) as Hcases. unfold D in *.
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

End Iteration.
