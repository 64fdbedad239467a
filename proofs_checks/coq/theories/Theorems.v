(** * Every statement of Statements.v, proved *)

From Reflam Require Import Existence Complexity.

Theorem assumptions_can_hold : Statements.assumptions_can_hold.
Proof. exact half_square_fits. Qed.

Theorem linesearch_ends : Statements.linesearch_ends.
Proof. intros ? ? Hv Hb z i a s Ha. destruct (search_exists Hv Hb z i a s Ha). eauto. Qed.

Theorem run_exists : Statements.run_exists.
Proof. exact @run_from. Qed.

Theorem beginning_extends : Statements.beginning_extends.
Proof. intros ? ? first K Hb H. exact (run_after (proj1 H) Hb first K H). Qed.

Theorem descent_lemma : Statements.descent_lemma.
Proof. exact @descent. Qed.

Theorem fails_iff_still : Statements.fails_iff_still.
Proof. exact @fails_still. Qed.

Theorem sufficient_decrease : Statements.sufficient_decrease.
Proof. exact @D_sufficient. Qed.

Theorem linesearch_decrease : Statements.linesearch_decrease.
Proof.
  intros ? ? ? Hrun k i Hi. cbv zeta. rewrite (proj1 (run_record Hrun k i Hi)).
  now apply success_gain.
Qed.

Theorem step_recursion : Statements.step_recursion.
Proof. exact @M_recursion. Qed.

Theorem psi_decrease : Statements.psi_decrease.
Proof. exact @Psi_falls. Qed.

Theorem phi_decrease : Statements.phi_decrease.
Proof. red; intros. now apply Phi_falls. Qed.

Theorem phi_decrease_repaired : Statements.phi_decrease_repaired.
Proof. exact @Phi_rho_falls. Qed.

Theorem coordinate_bound : Statements.coordinate_bound.
Proof. exact @slope_bound. Qed.

Theorem gradient_bound : Statements.gradient_bound.
Proof.
  split; [now apply G_printed |]. intros. apply G_printed_failed; auto. now apply fails_still.
Qed.

Theorem gradient_bound_sharp : Statements.gradient_bound_sharp.
Proof. split; [now apply G_sharp | now apply G_sharp_failed]. Qed.

Theorem step_sum : Statements.step_sum.
Proof. exact @steps_summable. Qed.

Theorem steps_vanish : Statements.steps_vanish.
Proof. exact @M_vanishes. Qed.

Theorem convergence : Statements.convergence.
Proof. red; intros. now apply G_vanishes. Qed.

Theorem iteration_bound : Statements.iteration_bound.
Proof.
  red; intros. eapply Rle_trans; [apply le_INR, Nat.le_succ_diag_r |].
  eapply Rle_trans; [| apply ceiling_ge]. now apply printed_iterations.
Qed.

Theorem iteration_bound_repaired : Statements.iteration_bound_repaired.
Proof. red; intros. apply least_gradient; auto using Rle_refl. Qed.

Theorem evaluation_bound_repaired : Statements.evaluation_bound_repaired.
Proof. red; intros. apply evaluations_bounded; auto using Rle_refl. Qed.

Theorem modified_complexity : Statements.modified_complexity.
Proof.
  intros ? ? ? ? ? ? Hmodified eps ?. apply reaches_within; auto.
  unfold C, drift. rewrite Hmodified. lra.
Qed.

Theorem lam_complexity : Statements.lam_complexity.
Proof.
  intros ? ? ? Hrun Hsmooth ? eps ?. apply reaches_within; auto.
  apply Rplus_le_compat_l, Rmult_le_compat_l; [apply (L_nonneg Hsmooth), Hrun | apply drift_range].
Qed.
