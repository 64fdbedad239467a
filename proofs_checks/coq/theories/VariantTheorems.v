(** * Every statement of VariantStatements.v, proved *)

From Reflam Require Import VariantStatements Iteration Complexity.

(** ** Python's conditions are those of Variant.v *)

(** Python's formula and ours say the same, by the laws of a field. *)
Ltac alike := first [ring | unfold Rdiv; ring | progress f_equal; alike].

Section Translation.
Context {method : Method} {objective : Objective} {box : Box} {run : Run}.

Lemma starts_form k i : starts k i = y k i.
Proof.
  extensionality j. unfold starts, Conditions.start, y, origin, moved.
  destruct linesearch, framework; rewrite ?sweep_at; destruct (j <? i); alike.
Qed.

Lemma gain_form k i : gained_by k i = gain k i.
Proof. unfold gained_by, ends. now rewrite starts_form. Qed.

Lemma partial_form scale z : partial scale z = projected scale z.
Proof.
  extensionality i. unfold partial, Conditions.projected, projected.
  destruct (lower i), (upper i); alike.
Qed.

Lemma within_form i t : Conditions.within t (lower i) (upper i) <-> within i t.
Proof.
  unfold Conditions.within, within. destruct (lower i), (upper i); split;
    try (intros; split; intros ? [= <-]; lra); intros [Hl Hu];
    try specialize (Hl _ eq_refl); try specialize (Hu _ eq_refl); auto.
Qed.

Lemma each_iff P Q : (forall k i, (i < n)%nat -> P k i <-> Q k i) -> each P <-> each Q.
Proof. intros H. split; intros Hall k i Hi; now apply H, Hall. Qed.

Lemma variant_form : is_variant <-> chained.
Proof.
  apply and_iff_compat_l, each_iff. intros k i _. rewrite !within_form.
  do 2 apply and_iff_compat_l. unfold Conditions.conclude, ends, finish, moved. rewrite starts_form.
  destruct linesearch, framework, (Nat.eqb_spec (S i) n); intuition (discriminate || lra).
Qed.

Lemma admissible_form a tau q : admissible (a, tau, q) <-> 0 < a /\ tau ^ 2 < 1 /\ 0 < q.
Proof.
  unfold admissible, Conditions.positive. rewrite !Forall_cons_iff, Forall_nil_iff. intuition lra.
Qed.

Lemma printed_form : printed = (gamma * rho, theta, kappa).
Proof.
  unfold printed, Conditions.printed, kappa, kappa_f, kappa_s, rho.
  destruct linesearch, framework; alike.
Qed.

Lemma pay_form a tau q : 0 < a -> pay (a, tau, q) <-> pays a.
Proof.
  intros Ha. unfold pay, pays, each, Conditions.pay, moved. setoid_rewrite gain_form.
  split; [split; [assumption |] | intros [_ H]]; intros k i Hi; specialize (H k i Hi); lra.
Qed.

Lemma shrink_form a tau q : tau ^ 2 < 1 -> shrink (a, tau, q) <-> shrinks a tau.
Proof.
  intros Htau. unfold shrink, shrinks, each, Conditions.shrink, next_step.
  split; [split; [assumption |] | intros [_ H]]; intros k i Hi;
    apply (Rle_trans _ _ _ (H k i Hi)); right; alike.
Qed.

Lemma slope_form a tau q scale : 0 < q -> slope (a, tau, q) scale <-> flat a q scale.
Proof.
  intros Hq. unfold slope, flat, each, Conditions.slope.
  split; [split; [assumption |] | intros [_ H]]; intros k i Hi; specialize (H k i Hi);
    rewrite partial_form, starts_form in *; apply (Rle_trans _ _ _ H); right; alike.
Qed.

Lemma abs_iff a b : Rabs a <= b <-> - b <= a <= b.
Proof. split; [apply abs_bounds | apply Rabs_le]. Qed.

Lemma certify_form : certify <-> certifies.
Proof.
  apply each_iff. intros k i _. rewrite partial_form, starts_form, printed_form, abs_iff. cbn [snd].
  generalize (projected kappa (y k i) i). intros g.
  unfold Conditions.certify, kappa, kappa_f, kappa_s, next_step, step.
  destruct linesearch, framework, (failed _); lra.
Qed.

Lemma cover_form : cover <-> covers.
Proof.
  apply each_iff. intros k i _. rewrite abs_iff. unfold Conditions.cover, moved, next_step, step.
  destruct (failed _); lra.
Qed.

Lemma afford_form : afford <-> affords.
Proof.
  apply and_iff_compat_l, each_iff. intros k i _.
  unfold Conditions.afford, bar, trial_step, M, next_step, step.
  destruct linesearch, framework; lra.
Qed.

Lemma printed_pay : valid -> pay printed <-> pays (gamma * rho).
Proof. intros. rewrite printed_form. now apply pay_form, rate_pos. Qed.

Lemma printed_shrink : valid -> shrink printed <-> shrinks (gamma * rho) theta.
Proof. intros ?%theta_range. rewrite printed_form. apply shrink_form. nra. Qed.

End Translation.

(** ** The theorems *)

Theorem rules_qualify : VariantStatements.rules_qualify.
Proof.
  intros ? ? ? ? Hrun Hsmooth. pose proof (proj1 Hrun) as Hvalid.
  pose proof (kappa_pos Hvalid (proj1 Hsmooth)). pose proof (proj1 (run_shrinks Hrun)).
  rewrite variant_form, printed_pay, printed_shrink, certify_form, cover_form, afford_form,
    printed_form, admissible_form, slope_form by assumption.
  auto 20 using run_chained, run_pays, run_shrinks, run_certifies, run_covers, run_affords,
    rate_pos, certified_flat.
Qed.

Theorem any_variant : VariantStatements.any_variant.
Proof.
  intros ? ? ? ? Hchained%variant_form [[a tau] q] scale (Ha & Htau & Hq)%admissible_form
    Hpays%(pay_form _ _ _ Ha) Hshrinks%(shrink_form _ _ _ Htau) Hflat%(slope_form _ _ _ _ Hq)
    Hsmooth Hbounded gradient B.
  pose proof (variant_steps Hchained a Hpays Hbounded tau Hshrinks) as Hsteps.
  assert (Hsum : forall K, sum K (fun k => gradient k ^ 2) <= B).
  { intros K. unfold gradient. erewrite sum_ext by (intros; rewrite partial_form; reflexivity).
    apply (Rle_trans _ _ _
      (variant_gradients Hchained a Hpays Hbounded Hsmooth _ _ _ Hshrinks Hflat K)).
    right. unfold B, gradient_budget, Conditions.gradient_budget, all_steps, L_sweep.
    destruct linesearch, framework; alike. }
  replace (step_budget _) with (all_steps a tau)
    by (unfold all_steps, step_budget, Conditions.step_budget; alike).
  repeat split; eauto using vanishes, soon_small.
Qed.

Theorem share : VariantStatements.share.
Proof.
  intros ? ? ? ? Hchained%variant_form [[a tau] q] [Ha _]%admissible_form
    Hpays%(pay_form _ _ _ Ha) k i Hi.
  pose proof (gain_shared Hchained a Hpays k i Hi). unfold Conditions.share. rewrite gain_form. lra.
Qed.

Theorem smoothness : VariantStatements.smoothness.
Proof.
  intros ? ? ? Hsmooth z i s near far Hi Hs Hz Hfar [-> | Hnear]; apply Rabs_le.
  - pose proof (descent Hsmooth z i _ Hi Hz Hfar) as H%abs_bounds.
    rewrite Rmult_0_r, line_zero. unfold line. destruct Hs; subst s; lra.
  - enough (Hfits : fits (room z i s) far)
      by (pose proof (ray_bound Hsmooth z i s _ _ Hi Hz Hs Hnear Hfits) as H%abs_bounds; lra).
    destruct (room_sides z i (Hz i Hi)) as [Hup Hdown], (Hfar i Hi) as [Hl Hu].
    unfold move in Hl, Hu. rewrite Nat.eqb_refl in Hl, Hu. split; [lra |].
    destruct Hs; subst s; [rewrite Hup; destruct (upper i) | rewrite Hdown; destruct (lower i)];
      intros ? [= <-]; [specialize (Hu _ eq_refl) | specialize (Hl _ eq_refl)]; lra.
Qed.

Theorem expansions_end : VariantStatements.expansions_end.
Proof.
  intros ? ? ? Hbounded [[a tau] q] z i s t least [Ha _]%admissible_form Hz Hs Hleast H.
  unfold Conditions.grow, Conditions.pay in H.
  assert (Hfar : forall j, t O + INR j * least <= t j).
  { induction j; [simpl | rewrite S_INR; specialize (H j)]; lra. }
  destruct (natural_above ((Rmax 1 ((f z - f_min) / a) - t O) / least)) as [j Hj].
  apply (Rlt_not_le _ _ Hj), le_div; [assumption |]. specialize (Hfar j).
  enough (t j <= Rmax 1 ((f z - f_min) / a)) by lra.
  destruct (H j) as (?%within_form%(move_inside _ _ _ Hz)%Hbounded & _ & Hpaid).
  apply Rmax_Rle. destruct (Rle_dec (t j) 1); [now left | right]. apply le_div; [assumption |].
  assert (t j <= (s * t j) ^ 2) by (destruct Hs; subst s; nra). nra.
Qed.

Tactic Notation "kept_by" constr(lemma) :=
  intros ? ? ? ? ?%variant_form Hvalid;
  rewrite ?(printed_pay Hvalid), ?(printed_shrink Hvalid), ?certify_form, ?cover_form, ?afford_form;
  intros; eapply lemma; eauto using Rle_refl.

Theorem step_recursion : VariantStatements.step_recursion.
Proof. kept_by @M_recursion. Qed.

Theorem psi_decrease : VariantStatements.psi_decrease.
Proof. kept_by @Psi_falls. Qed.

Theorem phi_decrease : VariantStatements.phi_decrease.
Proof. kept_by @Phi_falls. Qed.

Theorem phi_decrease_repaired : VariantStatements.phi_decrease_repaired.
Proof. kept_by @Phi_rho_falls. Qed.

Theorem gradient_bound : VariantStatements.gradient_bound.
Proof. kept_by @G_printed_both. Qed.

Theorem gradient_bound_sharp : VariantStatements.gradient_bound_sharp.
Proof. kept_by @G_sharp_both. Qed.

Theorem step_sum : VariantStatements.step_sum.
Proof. kept_by @steps_summable. Qed.

Theorem steps_vanish : VariantStatements.steps_vanish.
Proof. kept_by @M_vanishes. Qed.

Theorem convergence : VariantStatements.convergence.
Proof. kept_by @G_vanishes. Qed.

Theorem iteration_bound : VariantStatements.iteration_bound.
Proof. kept_by @printed_ceiling. Qed.

Theorem iteration_bound_repaired : VariantStatements.iteration_bound_repaired.
Proof. kept_by @least_gradient. Qed.

Theorem gradient_sum : VariantStatements.gradient_sum.
Proof. kept_by @G_summable. Qed.

Theorem evaluation_bound_repaired : VariantStatements.evaluation_bound_repaired.
Proof. kept_by @evaluations_bounded. Qed.

Theorem modified_complexity : VariantStatements.modified_complexity.
Proof. kept_by @modified_reaches. Qed.

Theorem lam_complexity : VariantStatements.lam_complexity.
Proof. kept_by @lam_reaches. Qed.
