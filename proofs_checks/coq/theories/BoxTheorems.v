(** * Every statement of BoxStatements.v, proved *)

From Reflam Require Import Paper.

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

Theorem coordinate_bound : BoxStatements.coordinate_bound.
Proof. split; [now apply run_certifies | now apply slope_off_wall]. Qed.
