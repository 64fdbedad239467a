(** * The method meets the conditions of Variant.v *)

From Reflam Require Export Linesearch Gradient.

Section Iteration.
Context {method : Method} {objective : Objective} {box : Box} {run : Run}.
Hypothesis Hrun : is_box_run.
Let Hvalid : valid := proj1 Hrun.

Lemma run_ready k : ready (states k).
Proof.
  apply (begins_ready Hvalid k); [| lia]. do 2 (split; [apply Hrun |]). intros. apply Hrun.
Qed.

Lemma run_searches k i : (i < n)%nat ->
  box_returns (line (y k i) i) (room (x k) i) (bar k i) (d (states k) i) (searches k i).
Proof. intros Hi. now apply (proj2 (proj2 Hrun) k). Qed.

Lemma run_stores k i : (i < n)%nat -> step (S k) i = Rmax (alpha (searches k i)) (theta * bar k i).
Proof. intros Hi. now apply (proj2 (proj2 Hrun) k). Qed.

Lemma run_sign k i : (i < n)%nat -> sign (d (states k) i).
Proof. apply run_ready. Qed.

Lemma step_pos k i : (i < n)%nat -> 0 < step k i.
Proof. apply run_ready. Qed.

Lemma bar_pos k i : (i < n)%nat -> 0 < bar k i.
Proof. apply trial_step_pos, run_ready. Qed.

Lemma M_pos k : 0 < M k.
Proof. eapply Rlt_le_trans; [apply (step_pos k 0) | apply step_le_M]; apply Hvalid. Qed.

Definition search_success k i Hi :=
  box_success Hvalid _ _ (room_nonneg _ _) _ _ _ (run_searches k i Hi) (bar_pos k i Hi).
Definition search_failure k i Hi := box_failed _ _ _ _ _ (run_searches k i Hi).
Definition search_record k i Hi := box_record _ _ _ _ _ (run_searches k i Hi).

Lemma alpha_range k i : (i < n)%nat -> 0 <= alpha (searches k i) <= step (S k) i.
Proof.
  intros Hi. split; [| rewrite run_stores by assumption; apply Rmax_l].
  apply (box_fits Hvalid _ _ (room_nonneg _ _) _ _ _ (run_searches k i Hi) (bar_pos k i Hi)).
Qed.

Lemma shrunk_le_step k i : (i < n)%nat -> theta * bar k i <= step (S k) i.
Proof. intros Hi. rewrite run_stores by assumption. apply Rmax_r. Qed.

Lemma shift_square k i : (i < n)%nat -> shift (searches k i) ^ 2 = alpha (searches k i) ^ 2.
Proof.
  intros Hi. unfold shift.
  destruct (search_record k i Hi) as (_ & _ & _ & [-> | ->]); auto using run_sign; ring.
Qed.

Lemma failure_shift k i : (i < n)%nat -> failed (searches k i) = true -> shift (searches k i) = 0.
Proof. intros Hi Hf. unfold shift. destruct (search_failure k i Hi Hf) as [-> _]. ring. Qed.

Lemma success_gain k i : (i < n)%nat -> let r := searches k i in failed r = false ->
  gamma * (rho * alpha r ^ 2 + (1 - rho) * Rmin (alpha_bar r) (alpha r) ^ 2) <= gain k i.
Proof.
  intros Hi r Hf. unfold r, gain. rewrite <- (line_zero (y k i) i), (proj1 (search_record k i Hi)).
  now apply (search_success k i Hi).
Qed.

Lemma gain_large k i : (i < n)%nat -> gamma * rho * alpha (searches k i) ^ 2 <= gain k i.
Proof.
  intros Hi. unfold gain, finish. destruct (failed (searches k i)) eqn:Hf.
  - rewrite failure_shift, move_zero, (proj1 (search_failure k i Hi Hf)); auto; lra.
  - rewrite <- (line_zero (y k i) i). eapply (gained_large Hvalid (line (y k i) i)).
    now apply (search_success k i Hi).
Qed.

Lemma run_chained : chained.
Proof.
  split; [apply Hvalid |]. intros k i Hi. pose proof (proj2 (proj2 Hrun) k) as H.
  split; [now apply run_ready | split; [exact (shift_within Hvalid _ _ _ i H (run_ready k) Hi) |]].
  pose proof (search_record k) as Hvalue. destruct H as (_ & Hnext & _).
  fold (x k) (x (S k)) in Hnext. unfold finish, y, origin in *. destruct framework.
  - intros [Hlast |]; [| easy]. rewrite Hnext, <- Hlast. apply Rle_refl.
  - destruct Hnext as (b & Hb & [Hbest _] & ->). specialize (Hbest i Hi).
    destruct (Hvalue i Hi) as (_ & _ & Hvi & _), (Hvalue b Hb) as (_ & _ & Hvb & _).
    unfold line in *. lra.
Qed.

Lemma run_pays : pays (gamma * rho).
Proof.
  split; [apply (rate_pos Hvalid) |]. intros k i Hi. rewrite shift_square; auto using gain_large.
Qed.

Lemma gain_le_D k i : (i < n)%nat -> 0 <= gain k i <= D k.
Proof. apply (gain_shared run_chained _ run_pays). Qed.

Lemma D_nonneg k : 0 <= D k.
Proof. pose proof (gain_le_D k 0 (n_pos Hvalid)). lra. Qed.

Lemma D_large k i : (i < n)%nat -> gamma * rho * alpha (searches k i) ^ 2 <= D k.
Proof. intros Hi. eapply Rle_trans; [now apply gain_large | now apply gain_le_D]. Qed.

Lemma run_shrinks : shrinks (gamma * rho) theta.
Proof.
  pose proof (theta_range Hvalid). split; [nra |]. intros k i Hi. fold (step (S k) i).
  rewrite run_stores by assumption. apply Rmax_Rle, (Rmax_case (alpha _)); [right | left].
  - apply le_div; [apply (rate_pos Hvalid) |]. pose proof (D_large k i Hi). lra.
  - rewrite <- Rpow_mult_distr. apply square_le.
    pose proof (bar_pos k i Hi). pose proof (bar_le_M Hvalid k i Hi (M_pos k)). nra.
Qed.

Lemma run_covers : covers.
Proof.
  intros k i Hi. destruct (failed _) eqn:Hf; [rewrite failure_shift, Rabs_R0; auto; lra |].
  pose proof (alpha_range k i Hi). pose proof (shift_square k i Hi). apply Rabs_le. nra.
Qed.

(** Either there are at most two calls, or the calls beyond three are expansions. *)
Lemma run_affords : affords.
Proof.
  split; [apply M_pos |]. intros k i Hi. set (t := length _).
  pose proof (bar_pos k i Hi). pose proof (step_pos (S k) i Hi). pose proof (log_delta_pos Hvalid).
  destruct (theta_range Hvalid) as [Htheta _], (delta_range Hvalid) as [Hdelta _].
  pose proof (Rmin_pos _ _ Htheta Hdelta) as Hleast.
  apply Rnot_lt_le. intros Hless%ln_increasing; [| auto using Rmult_lt_0_compat, pow_lt].
  rewrite !ln_mult, !ln_pow in Hless by auto using Rmult_lt_0_compat, pow_lt. simpl INR in Hless.
  assert (Hlog : ln (1 / delta) = - ln delta) by (rewrite ln_quotient, ln_1; lra).
  assert (Hfew : ~ INR t <= 2).
  { pose proof (ln_mono _ _ Hleast (Rmin_l _ _)).
    pose proof (ln_mono _ _ (Rmult_lt_0_compat _ _ Htheta H) (shrunk_le_step k i Hi)) as Hnext.
    rewrite ln_mult in Hnext by assumption. nra. }
  destruct (failed (searches k i)) eqn:Hf; [now apply Hfew, (search_failure k i Hi) |].
  destruct (search_success k i Hi Hf) as (Hpos & _ & _ & _ & _ & [[] | [_ Hgrowth]]); [auto |].
  pose proof (ln_mono _ _ Hpos (proj2 (alpha_range k i Hi))).
  pose proof (ln_mono _ _ Hleast (Rmin_r _ _)). rewrite Hlog in Hgrowth. fold t in Hgrowth. lra.
Qed.

(** ** What else it keeps *)

Lemma fails_still k : fails k <-> x (S k) = x k.
Proof.
  split.
  - intros Hf. destruct (proj2 (proj2 Hrun) k) as (_ & Hnext & _).
    fold (x k) (x (S k)) in Hnext. destruct framework.
    + rewrite Hnext. now apply (failed_sweep run_covers).
    + destruct Hnext as (b & Hb & _ & ->). rewrite failure_shift, move_zero; auto.
  - intros Hx i Hi. destruct (failed _) eqn:Hf; [reflexivity | exfalso].
    pose proof (D_large k i Hi) as HD. unfold D in HD. rewrite Hx in HD.
    destruct (search_success k i Hi Hf) as [? _].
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

(** ** The slopes *)

Hypothesis Hsmooth : smooth_in_box.
Let HL : 0 <= L := proj1 Hsmooth.

Lemma room_at_y k i : room (y k i) i = room (x k) i.
Proof. unfold room. now rewrite y_at. Qed.

Lemma run_ray k i : (i < n)%nat -> forall s a b, sign s -> 0 <= a <= b -> fits (room (x k) i s) b ->
  Rabs (line (y k i) i (s * b) - line (y k i) i (s * a) - s * grad (y k i) i * (b - a))
    <= L / 2 * (b ^ 2 - a ^ 2).
Proof.
  intros Hi s a b. rewrite <- room_at_y. apply ray_bound; auto using y_inside, run_chained.
Qed.

Lemma slope_after_success k i : (i < n)%nat -> let r := searches k i in failed r = false ->
  forall s, sign s -> - (s * grad (y k i) i) <= kappa_s * step (S k) i \/
                      s = d_hat r /\ room (x k) i s = Some (alpha r).
Proof.
  intros Hi r Hf s Hs. pose proof (alpha_range k i Hi). pose proof (kappa_s_large Hvalid HL).
  destruct (success_slope Hvalid _ _ (room_nonneg _ _) _ (run_ray k i Hi) HL _ _ _
              (run_searches k i Hi) (bar_pos k i Hi) (run_sign k i Hi) Hf s Hs);
    [left; nra | now right].
Qed.

Lemma slope_off_wall k i : (i < n)%nat -> let r := searches k i in failed r = false ->
  room (x k) i (d_hat r) <> Some (alpha r) -> Rabs (grad (y k i) i) <= kappa_s * step (S k) i.
Proof.
  intros Hi r Hf Hoff. pose proof (slope_after_success k i Hi Hf) as H. fold r in H.
  destruct (H 1 (or_introl eq_refl)) as [| []], (H (-1) (or_intror eq_refl)) as [| []];
    try congruence. apply Rabs_le. lra.
Qed.

Lemma run_certifies : certifies.
Proof.
  intros k i Hi. pose proof (kappa_pos Hvalid HL). pose proof (kappa_f_pos Hvalid HL).
  pose proof (alpha_range k i Hi).
  apply projected_small; [now apply (y_inside run_chained) | lra | destruct (failed _); nra |].
  intros s Hs. rewrite room_at_y. destruct (failed _) eqn:Hf.
  - pose proof (shrunk_le_step k i Hi).
    destruct (failure_slope Hvalid _ _ (room_nonneg _ _) _ (run_ray k i Hi) HL _ _ _
                (run_searches k i Hi) (bar_pos k i Hi) (run_sign k i Hi) Hf s Hs);
      [left | right; exists 0; split; [assumption |]]; nra.
  - assert (kappa_s <= kappa) by apply Rmax_r.
    destruct (slope_after_success k i Hi Hf s Hs) as [| [_ ->]];
      [left | right; eexists; split; [reflexivity |]]; nra.
Qed.

End Iteration.
