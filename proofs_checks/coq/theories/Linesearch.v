(** * What one linesearch guarantees *)

From Reflam Require Export Descent.

Section Linesearch.
Context {method : Method} {objective : Objective}.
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

Lemma insufficient decrease step :
  0 < step -> ~ sufficient decrease step -> decrease < gamma * step ^ 2.
Proof.
  intros Hs H. apply Rnot_le_lt. contradict H. split; [| assumption].
  pose proof (Rmult_lt_0_compat _ _ gamma_pos (pow_lt _ 2 Hs)). lra.
Qed.

Variable F : R -> R.

(** The invariant of Step 5, which began with the step a and has reached the step b. *)
Definition gained (s a b : R) := gamma * (rho * b ^ 2 + (1 - rho) * a ^ 2) <= F 0 - F (s * b).

Lemma opens_gained a s : opens F a s -> gained s a a.
Proof. intros [_ H]. unfold gained. lra. Qed.

Lemma extends_gained s a b : gained s a b -> extends F b s -> gained s a (b / delta).
Proof.
  pose proof delta_range. unfold gained, extends, rho.
  destruct linesearch; intros Hb [_ Hstep]; [lra |].
  replace (((1 / delta - 1) * b) ^ 2)
    with ((1 - delta) / (1 + delta) * ((b / delta) ^ 2 - b ^ 2)) in Hstep by (field; lra).
  lra.
Qed.

Lemma expands_facts s a ts b : expands F s a ts b -> 0 < a ->
  a <= b /\ ~ extends F b s /\ (forall a0, gained s a0 a -> gained s a0 b) /\
  (INR (length ts) - 1) * ln (1 / delta) = ln b - ln a.
Proof.
  induction 1 as [a Hno | a ts b Hyes _ IH]; intros Ha.
  - simpl. repeat split; auto; lra.
  - pose proof (longer a Ha). pose proof (longer 1).
    destruct IH as (? & ? & ? & Hlog); [lra |].
    repeat split; auto using extends_gained; [lra |].
    replace (a / delta) with (a * (1 / delta)) in Hlog by lra. rewrite ln_mult in Hlog by lra.
    cbn [length]. rewrite S_INR. lra.
Qed.

Definition sign (s : R) := s = 1 \/ s = -1.

Lemma returns_record a s r : returns F a s r ->
  alpha_bar r = a /\ f_y r = F 0 /\ value r = F (shift r) /\ (sign s -> sign (d_hat r)).
Proof.
  unfold sign, shift. destruct 1; simpl; rewrite ?Rmult_0_r; repeat split; auto; lra.
Qed.

Lemma returns_failure a s r : returns F a s r -> failed r = true ->
  alpha r = 0 /\ ~ opens F a s /\ ~ opens F a (- s) /\ length (trials r) = 2%nat.
Proof. destruct 1; simpl; easy. Qed.

Lemma returns_success a s r : returns F a s r -> 0 < a -> failed r = false ->
  a <= alpha r /\ opens F a (d_hat r) /\ ~ extends F (alpha r) (d_hat r) /\
  gained (d_hat r) a (alpha r) /\
  (INR (length (trials r)) - 3) * ln (1 / delta) <= ln (alpha r) - ln a.
Proof.
  pose proof log_delta_pos.
  destruct 1 as [ts b Ho He | ts b _ Ho He |]; intros Ha Hf; [| | discriminate];
    destruct (expands_facts _ _ _ _ He Ha) as (? & ? & ? & ?);
    cbn [alpha d_hat trials length]; rewrite !S_INR;
    do 4 (split; [solve [auto using opens_gained] |]); lra.
Qed.

(** ** The slope at y *)

Variable g : R -> R.
Hypothesis Hslope : lipschitz_slope F g L.
Hypothesis HL : 0 <= L.

Lemma refused_slope a s : sign s -> 0 < a -> ~ opens F a s -> - (s * g 0) <= (gamma + L / 2) * a.
Proof.
  intros Hs Ha H. apply insufficient in H; [| assumption].
  pose proof (near_tangent _ _ _ 0 (s * a) Hslope).
  apply (Rmult_le_reg_r a); [assumption |]. destruct Hs; subst s; lra.
Qed.

Lemma accepted_slope a s : sign s -> 0 < a -> opens F a s -> s * g 0 <= L / 2 * a.
Proof.
  intros Hs Ha [H _]. pose proof (near_tangent _ _ _ 0 (s * a) Hslope).
  apply (Rmult_le_reg_r a); [assumption |]. destruct Hs; subst s; lra.
Qed.

Lemma last_slope b s : sign s -> 0 < b -> ~ extends F b s -> - (s * g 0) <= kappa_s * b.
Proof.
  intros Hs Hb. pose proof (longer b Hb) as Hlonger. pose proof delta_range.
  unfold extends, kappa_s. destruct linesearch; intros Hno.
  - apply refused_slope in Hno; auto; lra.
  - replace ((1 / delta - 1) * b) with (b / delta - b) in Hno by lra.
    replace ((gamma * (1 - delta) + L * (1 + delta) / 2) / delta * b)
      with ((gamma + L / 2) * (b / delta - b) + L * b) by (field; lra).
    apply insufficient in Hno; [| lra].
    pose proof (near_tangent _ _ _ (s * b) (s * (b / delta)) Hslope).
    assert (- (s * g (s * b)) <= (gamma + L / 2) * (b / delta - b)).
    { apply (Rmult_le_reg_r (b / delta - b)); [lra |]. destruct Hs; subst s; lra. }
    pose proof (proj2 Hslope (s * b) 0) as Hg. apply abs_bounds in Hg.
    destruct Hs; subst s; [rewrite Rabs_right in Hg | rewrite Rabs_left in Hg]; lra.
Qed.

Lemma kappa_s_large : L / 2 <= kappa_s.
Proof.
  pose proof delta_range. pose proof gamma_pos.
  unfold kappa_s. destruct linesearch; apply le_div; nra.
Qed.

Lemma returns_slope a s r : returns F a s r -> 0 < a -> sign s ->
  Rabs (g 0) <= if failed r then kappa_f * (theta * a) else kappa_s * alpha r.
Proof.
  intros Hr Ha Hs. apply Rabs_le. destruct (failed r) eqn:Hf.
  - destruct (returns_failure _ _ _ Hr Hf) as (_ & Hplus & Hminus & _).
    apply refused_slope in Hplus, Hminus; auto; [| unfold sign in *; lra].
    replace (kappa_f * (theta * a)) with ((gamma + L / 2) * a)
      by (unfold kappa_f; field; pose proof theta_range; lra).
    destruct Hs; subst s; lra.
  - destruct (returns_success _ _ _ Hr Ha Hf) as (Hab & Hopen & Hlast & _).
    apply (returns_record _ _ _ Hr) in Hs.
    apply accepted_slope in Hopen; auto. apply last_slope in Hlast; auto; [| lra].
    assert (L / 2 * a <= kappa_s * alpha r)
      by (apply Rmult_le_compat; auto using kappa_s_large; lra).
    destruct Hs as [Hs | Hs]; rewrite Hs in *; lra.
Qed.

End Linesearch.
