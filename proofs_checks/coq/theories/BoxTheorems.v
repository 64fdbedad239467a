(** * Every statement of BoxStatements.v, proved *)

From Reflam Require Import Paper.

Ltac conditions Hrun :=
  eauto using (proj1 Hrun), run_chained, run_pays, run_shrinks, run_certifies, run_covers, run_affords,
    Rle_refl.

(** The lemma holds of any variant that meets its conditions, and Iteration.v says that we do. *)
Tactic Notation "instance" constr(lemma) :=
  intros ? ? ? ? Hrun; intros; eapply lemma; conditions Hrun.

Theorem assumptions_can_hold : BoxStatements.assumptions_can_hold.
Proof. exact @half_square_fits_box. Qed.

Theorem linesearch_ends : BoxStatements.linesearch_ends.
Proof. intros ? ? ? Hv Hb z i a s Hz Hi Ha Hs. destruct (search_exists Hv Hb z i a s); eauto. Qed.

Theorem run_exists : BoxStatements.run_exists.
Proof. exact @run_from. Qed.

Theorem beginning_extends : BoxStatements.beginning_extends.
Proof. intros ? ? ? first K Hb H. exact (run_after (proj1 H) Hb first K H). Qed.

Theorem no_walls : BoxStatements.no_walls.
Proof.
  intros ? ? ? ? H. split; [now apply run_uncut | split; [intros; now apply begins_uncut |]].
  split; [intros [? _]; now apply smooth_anywhere | split; [now intros ? z _ |]].
  intros. extensionality i. unfold projected. now destruct (H i) as [-> ->].
Qed.

Theorem descent_lemma : BoxStatements.descent_lemma.
Proof. exact @descent. Qed.

Theorem fails_iff_still : BoxStatements.fails_iff_still.
Proof. exact @fails_still. Qed.

Theorem sufficient_decrease : BoxStatements.sufficient_decrease.
Proof. exact @D_sufficient. Qed.

Theorem linesearch_decrease : BoxStatements.linesearch_decrease.
Proof. exact @success_gain. Qed.

Theorem step_recursion : BoxStatements.step_recursion.
Proof. instance @M_recursion. Qed.

Theorem psi_decrease : BoxStatements.psi_decrease.
Proof. instance @Psi_falls. Qed.

Theorem phi_decrease : BoxStatements.phi_decrease.
Proof. instance @Phi_falls. Qed.

Theorem phi_decrease_repaired : BoxStatements.phi_decrease_repaired.
Proof. instance @Phi_rho_falls. Qed.

Theorem coordinate_bound : BoxStatements.coordinate_bound.
Proof. split; [now apply run_certifies | now apply slope_off_wall]. Qed.

Theorem gradient_bound : BoxStatements.gradient_bound.
Proof.
  intros ? ? ? ? Hrun ? k. rewrite <- (fails_still Hrun). apply G_printed_both; conditions Hrun.
Qed.

Theorem gradient_bound_sharp : BoxStatements.gradient_bound_sharp.
Proof. instance @G_sharp_both. Qed.

Theorem step_sum : BoxStatements.step_sum.
Proof. instance @steps_summable. Qed.

Theorem steps_vanish : BoxStatements.steps_vanish.
Proof. instance @M_vanishes. Qed.

Theorem convergence : BoxStatements.convergence.
Proof. instance @G_vanishes. Qed.

Theorem iteration_bound : BoxStatements.iteration_bound.
Proof. instance @printed_ceiling. Qed.

Theorem iteration_bound_repaired : BoxStatements.iteration_bound_repaired.
Proof. instance @least_gradient. Qed.

Theorem gradient_sum : BoxStatements.gradient_sum.
Proof. instance @G_summable. Qed.

Theorem evaluation_bound_repaired : BoxStatements.evaluation_bound_repaired.
Proof. instance @evaluations_bounded. Qed.

Theorem modified_complexity : BoxStatements.modified_complexity.
Proof. instance @modified_reaches. Qed.

Theorem lam_complexity : BoxStatements.lam_complexity.
Proof. instance @lam_reaches. Qed.
