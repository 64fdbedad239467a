(** * From the theorems to the claims as Python defines them

    agreement.py writes each check that a claim's Python definition can yield as a goal.
    The tactic [python_from] proves that goal from the claim's theorem.
    Python keeps to rationals, so it writes roots and logarithms in other forms. *)

From Reflam Require Export Paper.
From Reflam Require Theorems BoxTheorems VariantTheorems.

(** ** The words of the goals *)

(** Python's [max((v(i) for i in range(m) if P(i)), default=default)]. *)
Fixpoint best (m : nat) (P : nat -> Prop) (v : vector) : option R :=
  match m with
  | O => None
  | S j => if ClassicalDedekindReals.sig_not_dec (P j)
           then Some (match best j P v with None => v j | Some b => Rmax b (v j) end)
           else best j P v
  end.
Definition largest m P v (default : R) : R :=
  match best m P v with None => default | Some b => b end.

(** All that is assumed of [Run.slopes]: the partial derivative on the segment lies between them. *)
Definition brackets {objective : Objective} (least most : vector -> nat -> R -> R) : Prop :=
  forall z i reach t, 0 <= t <= 1 ->
  least z i reach <= grad (move z i (t * reach)) i <= most z i reach.

Lemma largest_cases m P v default :
  largest m P v default = default \/ exists i, (i < m)%nat /\ largest m P v default = v i.
Proof.
  enough (H : forall b, best m P v = Some b -> exists i, (i < m)%nat /\ b = v i)
    by (unfold largest; destruct (best m P v); auto).
  induction m; simpl; intros b; [easy |]. destruct (ClassicalDedekindReals.sig_not_dec (P m)).
  - intros [= <-]. destruct (best m P v) as [a |]; [apply Rmax_case |]; eauto.
    destruct (IHm a eq_refl) as (i & ? & ?). eauto.
  - intros (i & ? & ?)%IHm. eauto.
Qed.

(** ** Other forms of the theorems' terms *)

Section Forms.
Context {method : Method} {objective : Objective} {box : Box} {run : Run}.
Hypothesis Hvalid : valid.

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

Lemma budget_form K : 0 < M 0 -> f_min <= f (x 0) -> evaluation_budget K =
  1 + 2 * INR n * K +
  (INR n * K * ln (1 / Rmin theta delta ^ 2) +
   INR n * ln (Rmax (M 0 ^ 2) (Delta / (gamma * rho)) / (c * M 0) ^ 2)) / ln (1 / delta ^ 2).
Proof.
  intros HM Hbounded. pose proof Hvalid as (_ & _ & [Htheta _] & [Hdelta ?] & [Hc _]).
  assert (0 < c * M 0) by nra.
  assert (0 < A) by (assert (M 0 <= A) by apply Rmax_l; lra).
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
    { apply div_nonneg; [unfold Delta; lra | now apply rate_pos]. }
    apply pow2_sqrt in Hroom. pose proof (sqrt_pos (Delta / (gamma * rho))).
    unfold A, Rmax. repeat destruct (Rle_dec _ _); nra.
Qed.

Lemma root_G_kappa k : sqrt (G_kappa k ^ 2) = G_kappa k.
Proof. apply sqrt_pow2, sqrt_pos. Qed.

Lemma root_least u k :
  let t := INR (S k) * minimum (S k) (fun j => u j ^ 2) in sqrt (t ^ 2) = t.
Proof.
  apply sqrt_pow2, Rmult_le_pos; [apply pos_INR |].
  destruct (minimum_attained (S k) (fun j => u j ^ 2)) as (? & _ & ->); [lia | apply pow2_ge_0].
Qed.

Lemma start_above : chained -> bounded_in_box -> f_min <= f (x 0).
Proof. intros [_ H] Hbounded. apply Hbounded. intros i Hi. apply (H O i Hi). Qed.

Lemma f_y_form (Hrun : is_box_run) k i : (i < n)%nat ->
  f_y (searches k i) = f (y k i) /\
  value (searches k i) = f (move (y k i) i (shift (searches k i))).
Proof.
  intros Hi. destruct (proj1 (proj2 (proj2 Hrun) k) i Hi) as [Hr _].
  fold (x k) (y k i) in Hr. unfold shift.
  destruct Hr; simpl; unfold line; now rewrite ?Rmult_0_r, ?move_zero.
Qed.

End Forms.

(** ** The tactics *)

(** Two terms are equal by the laws of a field, also inside a min, a max, a root or a logarithm. *)
Ltac same :=
  let align u v := tryif constr_eq u v then fail else replace v with u by (f_equal; same) in
  repeat match goal with |- ?l = ?r =>
    match l with
    | context [Rmin ?a ?b] => match r with context [Rmin ?u ?v] => align (Rmin a b) (Rmin u v) end
    | context [Rmax ?a ?b] => match r with context [Rmax ?u ?v] => align (Rmax a b) (Rmax u v) end
    | context [sqrt ?a] => match r with context [sqrt ?u] => align (sqrt a) (sqrt u) end
    | context [ln ?a] => match r with context [ln ?u] => align (ln a) (ln u) end
    | context [ceiling ?a] => match r with context [ceiling ?u] => align (ceiling a) (ceiling u) end
    end
  end;
  first [ unfold Rdiv; ring
        | unfold Rdiv; repeat rewrite ?Rinv_mult, ?Rinv_inv; ring
        | field; repeat split; nra ].

Lemma same_gap a b u v : a <= b -> b - a = v - u -> u <= v.
Proof. lra. Qed.

Ltac the_boxes :=
  try match goal with H : linesearch = _ |- _ => rewrite ?H end;
  try match goal with H : framework = _ |- _ => rewrite ?H end.

(** Call the tactic with the fact that the run is LAM's, on a box or not. A variant has none. *)
Ltac with_run tactic :=
  match goal with H : is_box_run |- _ => tactic H | H : is_run |- _ => tactic (on_no_box H) end.

(** The hypotheses of [budget_form]. A variant's [afford] begins with 0 < M 0. *)
Ltac at_hand :=
  match goal with
  | H : _ |- _ => first [exact H | exact (proj1 H)]
  | _ => apply start_above; assumption
  end.

(** The goal is the inequality [known], written in another way. *)
Ltac restates known :=
  apply (same_gap _ _ _ _ known);
  try match goal with |- context [minimum _ (fun j => @?u j ^ 2)] =>
    rewrite (root_least u); cbv beta
  end;
  match goal with Hvalid : valid |- _ =>
    rewrite ?root_G_kappa, ?sqrt_1, ?(C_square Hvalid), ?c_success_form;
    try rewrite (budget_form Hvalid) by at_hand;
    unfold C; rewrite ?(drift_root Hvalid)
  end;
  unfold Psi, Phi, Phi_rho, D, c_tilde, c_1, c_success, c_failure, E, kappa, kappa_f, kappa_s, rho,
    L_sweep, drift_squared, gain, finish;
  the_boxes; rewrite ?Rmult_0_l, ?sqrt_0; same.

(** Take a goal's guards as hypotheses, and give its quantities their names in Statements.v. *)
Ltac read :=
  cbv zeta; intros; try with_run ltac:(fun H => pose proof (proj1 H));
  match goal with Hvalid : valid |- _ => pose proof Hvalid as (_ & ? & ? & ? & ?) end;
  repeat match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : failed _ <> true |- _ => apply Bool.not_true_is_false in H
  | H : forall i, (i < n)%nat -> failed (searches ?k i) = true |- _ =>
      change (fails k) in H
  | H : failed ?r = _ |- context [choice (failed ?r = true)] =>
      first [rewrite choice_yes by exact H | rewrite choice_no by now rewrite H]
  | |- context [choice (failed ?r = true)] => destruct (failed r) eqn:?;
      first [rewrite choice_yes by easy | rewrite choice_no by easy]
  | |- context [largest ?m ?P ?v ?d] => destruct (largest_cases m P v d) as [-> | (? & ? & ->)]
  | |- context [maximum n (fun i => alpha_tilde (states ?k) i)] =>
      change (maximum n (fun i => alpha_tilde (states k) i)) with (M k)
  end.

(** Region P of Statements.v, if it holds the region that Python has put among the hypotheses. *)
Ltac in_region_P :=
  split; [| unfold rho; the_boxes; try easy; intros _]; unfold Rmax, Rmin in *;
  repeat match goal with
  | H : context [Rle_dec ?a ?b] |- _ => destruct (Rle_dec a b)
  | |- context [Rle_dec ?a ?b] => destruct (Rle_dec a b)
  end; lra.

(** Give H the method, the objective, the box and the run, and the hypotheses that are at hand. *)
Ltac given H :=
  repeat lazymatch type of H with
  | region_P -> _ => specialize (H ltac:(in_region_P))
  | forall _ : nat, _ => fail
  | forall _ : R, _ => fail
  | forall _ : ?T, _ => specialize (H (ltac:(assumption) : T))
  end.

(** The goal is one of the inequalities that H states. *)
Ltac one_of H :=
  given H;
  let Hother := fresh "H" in
  lazymatch type of H with
  | _ /\ _ => destruct H as [H Hother]; first [one_of Hother | one_of H]
  | Rabs _ <= _ =>
      match goal with Hf : failed _ = _ |- _ => rewrite Hf in H end; apply abs_bounds in H; one_of H
  | _ => restates H
  end.

(** H is about each iteration k, and perhaps about each of its linesearches. *)
Ltac at_iteration H k :=
  specialize (H k); cbv zeta in H;
  try match goal with Hi : (?i < n)%nat |- _ =>
    specialize (H i Hi);
    with_run ltac:(fun R => rewrite ?(proj1 (f_y_form R k i Hi)), ?(proj2 (f_y_form R k i Hi)))
  end;
  one_of H.

(** H is about the iterations up to j, where Python has J = j + 1 of them. *)
Ltac up_to_epsilon H :=
  match goal with
  | Heps : 0 < ?eps, Habove : forall k, (k < ?J)%nat -> ?eps < _,
    Hsome : ~ (forall k, (k < ?J)%nat -> False) |- _ =>
      destruct J as [| J]; [now destruct Hsome |]; cbn [pred];
      restates (H eps J Heps ltac:(intros; apply Habove; lia))
  end.

(** Python's iteration k ends the first k + 1. Of a failed one, it may say only that D k >= 0. *)
Ltac python_from theorem :=
  let H := fresh "Htheorem" in
  read; pose proof theorem as H; red in H; given H;
  lazymatch goal with
  | |- context [sum (S ?k)] => at_iteration H (S k)
  | |- context [minimum (S ?k)] => at_iteration H (S k)
  | |- context [evaluations (S ?k)] => at_iteration H (S k)
  | |- context [M (S ?k)] => at_iteration H k
  | |- context [D ?k] => first [at_iteration H k | with_run ltac:(fun R => restates (D_nonneg R k))]
  | |- context [searches ?k] => at_iteration H k
  | |- context [y ?k] => at_iteration H k
  | _ => up_to_epsilon H
  end.
