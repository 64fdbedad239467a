(** * From the theorems to the claims as Python defines them

    agreement.py runs each claim's Python definition on symbols, and writes what it yields as a
    statement. The tactic [python_from] proves that statement from the claim's theorem.
    Python keeps to rationals, so it writes roots and logarithms in other forms. *)

From Reflam Require Export Complexity.
From Reflam Require Theorems.

Section Forms.
Context {method : Method} {objective : Objective} {run : Run}.
Hypothesis Hrun : is_run.
Let Hvalid : valid := proj1 Hrun.

Definition drift_squared :=
  match framework with LAM => Rmin (INR n - 1) (2 * log_n ^ 2) / 2 | Modified => 0 end.

Lemma drift_square : drift ^ 2 = drift_squared.
Proof.
  unfold drift, drift_squared. destruct framework; [| ring].
  pose proof (le_INR 1 n (n_pos Hvalid)) as Hn. simpl in Hn.
  assert (0 <= log_n) by apply pos_INR.
  pose proof (sqrt_pos ((INR n - 1) / 2)).
  assert (sqrt ((INR n - 1) / 2) ^ 2 = (INR n - 1) / 2) by (apply pow2_sqrt; lra).
  unfold Rmin. repeat destruct (Rle_dec _ _); nra.
Qed.

Lemma drift_root : drift = sqrt drift_squared.
Proof. rewrite <- drift_square, sqrt_pow2; [reflexivity | apply drift_range]. Qed.

Lemma C_square : C ^ 2 = kappa ^ 2 + L ^ 2 * drift_squared + 2 * kappa * L * sqrt drift_squared.
Proof. rewrite <- drift_root, <- drift_square. unfold C. ring. Qed.

Lemma c_success_form :
  sqrt (INR n) * c_success = (INR n * L + (gamma + L) * sqrt (INR n)) / Rmin theta delta.
Proof. rewrite <- (sqrt_def (INR n)) at 2 by apply pos_INR. unfold c_success, Rdiv. ring. Qed.

Lemma ln_square a : 0 < a -> ln (a ^ 2) = 2 * ln a.
Proof. intros. simpl. rewrite Rmult_1_r, ln_mult; lra. Qed.

Lemma budget_form K : bounded_below -> evaluation_budget K =
  1 + 2 * INR n * K +
  (INR n * K * ln (1 / Rmin theta delta ^ 2) +
   INR n * ln (Rmax (M 0 ^ 2) (Delta / (gamma * rho)) / (c * M 0) ^ 2)) / ln (1 / delta ^ 2).
Proof.
  intros Hbounded. destruct Hvalid as (_ & _ & [Htheta _] & [Hdelta ?] & [Hc _]).
  pose proof (M_pos Hrun 0) as HM. assert (0 < c * M 0) by nra.
  assert (0 < A) by (pose proof (M_le_A Hrun Hbounded 0); lra).
  assert (0 < Rmin theta delta) by now apply Rmin_pos.
  assert (Hlog : ln delta < 0) by (rewrite <- ln_1; now apply ln_increasing).
  replace (Rmax (M 0 ^ 2) _) with (A ^ 2).
  - unfold evaluation_budget. rewrite !ln_quotient, !ln_square, ln_1 by (auto using pow_lt; lra).
    replace (Rmax 3 _) with (2 + ln (Rmin theta delta) / ln delta); [field; lra |].
    assert (ln theta / ln delta * ln delta = ln theta) by (field; lra).
    apply Rmin_case_strong; intros Hle%ln_mono; auto.
    + rewrite Rmax_right; nra.
    + rewrite Rmax_left by nra. field. lra.
  - assert (Hroom : 0 <= Delta / (gamma * rho)).
    { apply div_nonneg; [pose proof (Hbounded (x 0)); unfold Delta; lra | apply rate_pos, Hrun]. }
    apply pow2_sqrt in Hroom. pose proof (sqrt_pos (Delta / (gamma * rho))).
    unfold A, Rmax. repeat destruct (Rle_dec _ _); nra.
Qed.

Lemma root_G k : sqrt (G k ^ 2) = G k.
Proof. apply sqrt_pow2, sqrt_pos. Qed.

Lemma root_least k :
  let t := INR (S k) * minimum (S k) (fun j => G j ^ 2) in sqrt (t ^ 2) = t.
Proof.
  apply sqrt_pow2, Rmult_le_pos; [apply pos_INR |].
  destruct (minimum_attained (S k) (fun j => G j ^ 2)) as (? & _ & ->); [lia | apply pow2_ge_0].
Qed.

End Forms.

(** Two terms are equal by the laws of a field, also inside a min, a max, a root or a logarithm. *)
Ltac same :=
  let align u v := tryif constr_eq u v then fail else replace v with u by (f_equal; same) in
  repeat match goal with |- ?l = ?r =>
    match l with
    | context [Rmin ?a ?b] => match r with context [Rmin ?u ?v] => align (Rmin a b) (Rmin u v) end
    | context [Rmax ?a ?b] => match r with context [Rmax ?u ?v] => align (Rmax a b) (Rmax u v) end
    | context [sqrt ?a] => match r with context [sqrt ?u] => align (sqrt a) (sqrt u) end
    | context [ln ?a] => match r with context [ln ?u] => align (ln a) (ln u) end
    end
  end;
  first [unfold Rdiv; ring | field; repeat split; nra].

Lemma same_gap a b u v : a <= b -> b - a = v - u -> u <= v.
Proof. lra. Qed.

(** The goal is the inequality [known], written in another way. *)
Ltac restates known :=
  apply (same_gap _ _ _ _ known);
  match goal with Hrun : is_run, Hl : linesearch = _, Hf : framework = _ |- _ =>
    destruct (proj1 Hrun) as (_ & ? & ? & ? & ?);
    rewrite ?root_G, ?root_least, ?sqrt_1, ?(C_square Hrun), ?c_success_form;
    try rewrite (budget_form Hrun) by assumption;
    unfold C; rewrite ?(drift_root Hrun);
    unfold Psi, Phi, Phi_rho, D, c_tilde, c_failure, E, kappa, kappa_f, kappa_s, rho, drift_squared;
    rewrite ?Hl, ?Hf
  end;
  rewrite ?Rmult_0_l, ?sqrt_0; same.

(** Discharge the leading hypotheses of H that are at hand. *)
Ltac given H :=
  repeat match type of H with
  | ?P -> _ => match type of P with Prop => specialize (H ltac:(assumption)) end
  end.

(** Prove one case of a claim from its theorem, which is taken at k. *)
Ltac by_theorem theorem k :=
  let H := fresh "H" in
  pose proof (theorem _ _ _ ltac:(eassumption)) as H; given H; specialize (H k); cbv zeta in H;
  try match goal with Hi : (?i < n)%nat |- _ => specialize (H i Hi) end; given H;
  lazymatch type of H with
  | _ /\ _ =>
      let Hfailed := fresh "H" in
      destruct H as [H Hfailed]; try rewrite <- fails_still in Hfailed by assumption;
      given Hfailed; first [restates Hfailed | restates H]
  | Rabs _ <= _ =>
      let Hlower := fresh "H" in
      match goal with Hf : failed _ = _ |- _ => rewrite Hf in H end;
      apply abs_bounds in H; destruct H as [Hlower H]; first [restates H | restates Hlower]
  | _ => restates H
  end.

(** Python's iteration k ends the first k + 1. Of a failed one, it may say only that D k >= 0. *)
Ltac python_from theorem :=
  intros ? ? ? Hrun; repeat lazymatch goal with |- forall _ : nat, _ => fail | _ => intro end;
  intros k; repeat apply conj; intros;
  solve [ by_theorem theorem k | by_theorem theorem (S k) | restates (D_nonneg Hrun k) ].
