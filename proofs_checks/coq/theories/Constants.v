(** * The parameters, and the constants that are made of them *)

From Reflam Require Export Descent.

Section Constants.
Context {method : Method} {objective : Objective}.

Lemma drift_range : 0 <= drift <= log_n.
Proof.
  assert (0 <= log_n) by apply pos_INR. unfold drift. destruct framework; [| lra].
  split; [apply Rmin_glb; auto using sqrt_pos | apply Rmin_r].
Qed.

Hypothesis Hvalid : valid.

Lemma n_pos : (1 <= n)%nat. Proof. apply Hvalid. Qed.
Lemma gamma_pos : 0 < gamma. Proof. apply Hvalid. Qed.
Lemma theta_range : 0 < theta < 1. Proof. apply Hvalid. Qed.
Lemma delta_range : 0 < delta < 1. Proof. apply Hvalid. Qed.
Lemma c_range : 0 < c < 1. Proof. apply Hvalid. Qed.

Lemma rho_range : 0 < rho <= 1.
Proof.
  pose proof delta_range. unfold rho. destruct linesearch; [lra |].
  assert ((1 - delta) / (1 + delta) * (1 + delta) = 1 - delta) by (field; lra). nra.
Qed.

Lemma rate_pos : 0 < gamma * rho.
Proof. apply Rmult_lt_0_compat; [apply gamma_pos | apply rho_range]. Qed.

Lemma longer a : 0 < a -> a < a / delta.
Proof. pose proof delta_range. assert (a / delta * delta = a) by (field; lra). nra. Qed.

Lemma log_delta_pos : 0 < ln (1 / delta).
Proof. rewrite <- ln_1. apply ln_increasing; [| apply longer]; lra. Qed.

Hypothesis HL : 0 <= L.

Lemma kappa_s_large : L / 2 <= kappa_s.
Proof.
  pose proof delta_range. pose proof gamma_pos.
  unfold kappa_s. destruct linesearch; apply le_div; nra.
Qed.

Lemma kappa_f_pos : 0 < kappa_f.
Proof. pose proof gamma_pos. apply Rdiv_lt_0_compat; [lra | apply Hvalid]. Qed.

Lemma kappa_pos : 0 < kappa.
Proof. eapply Rlt_le_trans; [apply kappa_f_pos | apply Rmax_l]. Qed.

Lemma C_pos : 0 < C.
Proof. pose proof kappa_pos. pose proof drift_range. unfold C. nra. Qed.

Lemma C_le_printed : C <= c_success.
Proof.
  pose proof theta_range. pose proof delta_range. pose proof gamma_pos.
  pose proof (Rmin_l theta delta). pose proof (Rmin_r theta delta). pose proof kappa_pos as Hkappa.
  assert (0 < Rmin theta delta) by (apply Rmin_pos; lra).
  unfold c_success. set (m := Rmin theta delta) in *.
  assert (Hdrift : drift <= sqrt (INR n)).
  { unfold drift. destruct framework; [| apply sqrt_pos].
    eapply Rle_trans; [apply Rmin_l | apply sqrt_le_1_alt]. pose proof (pos_INR n). lra. }
  assert (kappa * m <= gamma + L).
  { revert Hkappa. unfold kappa. apply Rmax_case; intros.
    - assert (kappa_f * theta = gamma + L / 2) by (unfold kappa_f; field; lra). nra.
    - assert (kappa_s * delta <= gamma + L); [| nra].
      unfold kappa_s, Rdiv. destruct linesearch; rewrite Rmult_assoc, Rinv_l; nra. }
  assert (drift * m <= sqrt (INR n)) by (pose proof drift_range; nra).
  apply le_div; [assumption | unfold C; nra].
Qed.

End Constants.
