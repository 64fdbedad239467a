(** * With no finite bound, the method on a box is the paper's *)

From Reflam Require Export Iteration Complexity Existence.

Section NoWalls.
Context {method : Method} {objective : Objective}.

Lemma partial_lipschitz : smooth -> forall z i s t, (i < n)%nat ->
  Rabs (grad (move z i s) i - grad (move z i t) i) <= L * Rabs (s - t).
Proof. intros [_ H] z i s t Hi. now apply coordinate_lipschitz. Qed.

Lemma line_slope : smooth -> forall z i, (i < n)%nat ->
  lipschitz_slope (line z i) (fun t => grad (move z i t) i) L.
Proof.
  intros Hsmooth z i Hi. split; [| intros; now apply partial_lipschitz].
  intros t eps Heps. destruct (proj1 Hsmooth (move z i t) i Hi eps Heps) as [radius H].
  exists radius. intros h H0 Hh. specialize (H h H0 Hh).
  now rewrite move_zero, move_move, Rplus_0_l in H.
Qed.

Lemma L_nonneg : smooth -> (1 <= n)%nat -> 0 <= L.
Proof.
  intros Hsmooth Hn. pose proof (partial_lipschitz Hsmooth (fun _ => 0) 0 1 0 Hn) as H.
  apply abs_bounds in H. rewrite Rabs_right in H; lra.
Qed.

Lemma smooth_anywhere (box : Box) : (1 <= n)%nat -> smooth -> smooth_in_box.
Proof.
  intros Hn Hsmooth. split; [now apply L_nonneg | split; [| intros; apply Hsmooth]].
  intros z i eps _ Hi Heps. destruct (proj1 Hsmooth z i Hi eps Heps) as [radius H].
  exists radius. split; [apply cond_pos |]. intros t _ Ht. destruct (Req_dec t 0) as [-> | H0].
  - rewrite move_zero, Rabs_R0. apply Rabs_le. lra.
  - specialize (H t H0 Ht). rewrite move_zero, Rplus_0_l in H.
    replace (_ - grad z i * t) with (((f (move z i t) - f z) / t - grad z i) * t) by now field.
    rewrite Rabs_mult. apply Rmult_le_compat_r; [apply Rabs_pos | lra].
Qed.

Section Valid.
Hypothesis Hvalid : valid.

Lemma improves_uncut F a s : improves F a (a / delta) s <-> extends F a s.
Proof.
  pose proof (delta_range Hvalid). unfold improves, extends, sufficient, rho.
  destruct linesearch; [tauto |].
  now replace (gamma * _ * _) with (gamma * ((1 / delta - 1) * a) ^ 2) by (field; lra).
Qed.

Lemma expands_uncut F s a ts b : box_expands F None s a ts b <-> expands F s a ts b.
Proof.
  split; induction 1; try easy;
    [apply refused | apply accepted | apply (box_refused F None) | apply (box_accepted F None)];
    simpl in *; try easy; now rewrite improves_uncut in *.
Qed.

Lemma returns_uncut F a s r : box_returns F (fun _ => None) a s r <-> returns F a s r.
Proof.
  split; destruct 1;
    [ apply forward | apply backward | apply failure | apply (box_forward F (fun _ => None))
    | apply (box_backward F (fun _ => None)) | apply (box_failure F (fun _ => None)) ];
    try easy; now apply expands_uncut.
Qed.

Lemma stores_uncut F a s r : returns F a s r -> 0 < a ->
  Rmax (alpha r) (theta * a) = if failed r then theta * a else alpha r.
Proof.
  intros Hr%returns_uncut Ha. pose proof (theta_range Hvalid). destruct (failed r) eqn:Hf.
  - rewrite (proj1 (box_failed _ _ _ _ _ Hr Hf)). apply Rmax_right. nra.
  - destruct (box_success Hvalid F (fun _ => None) ltac:(easy) _ _ _ Hr Ha Hf)
      as (_ & _ & _ & _ & _ & [[] | []]); [easy | apply Rmax_left; nra].
Qed.

End Valid.

Context {box : Box}.
Hypothesis Hfree : forall i, lower i = None /\ upper i = None.

Lemma all_inside z : inside z.
Proof. intros i _. unfold within. now destruct (Hfree i) as [-> ->]. Qed.

Lemma all_room z i : room z i = fun _ => None.
Proof.
  extensionality s. unfold room. destruct (Hfree i) as [-> ->]. now destruct (Rlt_dec 0 s).
Qed.

Lemma iteration_uncut now r next : valid -> ready now ->
  box_iteration now r next <-> iteration now r next.
Proof.
  intros Hvalid Hnow. apply and_iff_compat_r.
  split; intros H i Hi; specialize (H i Hi); rewrite all_room, (returns_uncut Hvalid) in *;
    pose proof (stores_uncut Hvalid _ _ _ _ (proj1 H) (trial_step_pos now i Hnow Hi));
    intuition congruence.
Qed.

Lemma begins_uncut {run : Run} K : box_begins K <-> begins K.
Proof.
  split.
  - intros H. split; [apply H | split; [apply H |]]. intros k Hk.
    apply iteration_uncut; [apply H | apply (begins_ready (proj1 H) K); [easy | lia] | now apply H].
  - intros (Hvalid & Hstart & H).
    assert (box_initial (states 0)) by now split; [| apply all_inside].
    induction K; do 2 (split; [assumption |]); intros k Hk; [lia |].
    apply iteration_uncut; auto. apply (begins_ready Hvalid K); [auto | lia].
Qed.

Lemma run_uncut {run : Run} : is_box_run <-> is_run.
Proof.
  split; intros (Hvalid & Hstart & H).
  - assert (Hall : forall K, begins K) by (intros; apply begins_uncut; now split).
    do 2 (split; [apply (Hall O) |]). intros k. apply (Hall (S k)). lia.
  - assert (Hall : forall K, box_begins K) by (intros; apply begins_uncut; now split).
    do 2 (split; [apply (Hall O) |]). intros k. apply (Hall (S k)). lia.
Qed.

End NoWalls.

(** ** So a lemma about boxes takes the paper's hypotheses *)

Definition no_box : Box := {| lower _ := None; upper _ := None |}.
Definition no_bounds i : @lower no_box i = None /\ @upper no_box i = None := conj eq_refl eq_refl.

Coercion on_no_box {method objective run} (H : @is_run method objective run) :
  @is_box_run method objective no_box run := proj2 (run_uncut no_bounds) H.
Definition bounded_anywhere {method objective} (H : @bounded_below objective) :
  @bounded_in_box method objective no_box := fun z _ => H z.
