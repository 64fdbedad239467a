(** * Every statement of Statements.v, proved: it is the case of a box with no bound *)

From Reflam Require Import Paper.
From Reflam Require BoxTheorems.

Ltac conditions Hrun :=
  eauto using (proj1 Hrun), (run_chained Hrun), (run_pays Hrun), (run_shrinks Hrun),
    (run_certifies Hrun), (run_covers Hrun), (run_affords Hrun), Rle_refl.

(** The lemma holds of any variant that meets its conditions, and Iteration.v says that we do. *)
Tactic Notation "instance" constr(lemma) :=
  intros ? ? ? Hrun; try intros ?%(smooth_anywhere no_box (proj1 (proj1 Hrun)));
  try intros ?%bounded_anywhere;
  intros; eapply (lemma _ _ no_box); conditions (on_no_box Hrun).

Theorem assumptions_can_hold : Statements.assumptions_can_hold.
Proof. exact @half_square_fits. Qed.

Theorem linesearch_ends : Statements.linesearch_ends.
Proof.
  intros ? ? Hv Hb z i a s Ha.
  destruct (search_ends Hv (line z i) (fun _ => None) a s f_min) as [r H]; try easy.
  - intros. apply Hb.
  - exists r. now apply returns_uncut.
Qed.

Theorem run_exists : Statements.run_exists.
Proof.
  intros ? ? Hv Hb%bounded_anywhere start H.
  destruct (run_from Hv Hb start (conj H (all_inside no_bounds _)))
    as (run & ?%(run_uncut no_bounds) & ?).
  now exists run.
Qed.

Theorem beginning_extends : Statements.beginning_extends.
Proof.
  intros ? ? first K Hb%bounded_anywhere H%(begins_uncut no_bounds).
  destruct (run_after (proj1 H) Hb first K H) as (run & ?%(run_uncut no_bounds) & ?).
  now exists run.
Qed.

Theorem descent_lemma : Statements.descent_lemma.
Proof.
  intros ? ? H z i t Hi. apply (smooth_anywhere no_box) in H; [| lia].
  apply (descent H); auto using (all_inside no_bounds).
Qed.

Theorem fails_iff_still : Statements.fails_iff_still.
Proof. intros ? ? ? Hrun. exact (BoxTheorems.fails_iff_still _ _ _ _ Hrun). Qed.

Theorem sufficient_decrease : Statements.sufficient_decrease.
Proof. intros ? ? ? Hrun. exact (BoxTheorems.sufficient_decrease _ _ _ _ Hrun). Qed.

Theorem linesearch_decrease : Statements.linesearch_decrease.
Proof.
  intros ? ? ? Hrun k i Hi r Hf. pose proof (success_gain Hrun k i Hi Hf) as H.
  destruct (search_success Hrun k i Hi Hf) as (_ & _ & _ & _ & _ & [[Hwall _] | [Hlong _]]).
  - now rewrite (all_room no_bounds) in Hwall.
  - rewrite <- (proj1 (search_record Hrun k i Hi)) in Hlong. now rewrite Rmin_left in H.
Qed.

Theorem step_recursion : Statements.step_recursion.
Proof. instance @M_recursion. Qed.

Theorem psi_decrease : Statements.psi_decrease.
Proof. instance @Psi_falls. Qed.

Theorem phi_decrease : Statements.phi_decrease.
Proof. instance @Phi_falls. Qed.

Theorem phi_decrease_repaired : Statements.phi_decrease_repaired.
Proof. instance @Phi_rho_falls. Qed.

Theorem coordinate_bound : Statements.coordinate_bound.
Proof.
  intros ? ? ? Hrun Hsmooth%(smooth_anywhere no_box (proj1 (proj1 Hrun))) k i Hi.
  destruct (BoxTheorems.coordinate_bound _ _ _ _ Hrun Hsmooth k i Hi) as [Hfailure Hsuccess].
  destruct (failed _); [exact Hfailure |]. apply Hsuccess; now rewrite ?(all_room no_bounds).
Qed.

Theorem gradient_bound : Statements.gradient_bound.
Proof.
  intros ? ? ? Hrun Hsmooth%(smooth_anywhere no_box (proj1 (proj1 Hrun))) k.
  rewrite <- (fails_still Hrun). apply (@G_printed_both _ _ no_box); conditions (on_no_box Hrun).
Qed.

Theorem gradient_bound_sharp : Statements.gradient_bound_sharp.
Proof. instance @G_sharp_both. Qed.

Theorem step_sum : Statements.step_sum.
Proof. instance @steps_summable. Qed.

Theorem steps_vanish : Statements.steps_vanish.
Proof. instance @M_vanishes. Qed.

Theorem convergence : Statements.convergence.
Proof. instance @G_vanishes. Qed.

Theorem iteration_bound : Statements.iteration_bound.
Proof. instance @printed_ceiling. Qed.

Theorem iteration_bound_repaired : Statements.iteration_bound_repaired.
Proof. instance @least_gradient. Qed.

Theorem gradient_sum : Statements.gradient_sum.
Proof. instance @G_summable. Qed.

Theorem evaluation_bound_repaired : Statements.evaluation_bound_repaired.
Proof. instance @evaluations_bounded. Qed.

Theorem modified_complexity : Statements.modified_complexity.
Proof. instance @modified_reaches. Qed.

Theorem lam_complexity : Statements.lam_complexity.
Proof. instance @lam_reaches. Qed.
