(** * Finite sums, maxima, and the triangle inequality *)

Require Export Lra Lia Psatz FunctionalExtensionality.
From Reflam Require Export Statements.

Lemma square_le a b : 0 <= a <= b -> a ^ 2 <= b ^ 2.
Proof. nra. Qed.

Lemma times_square m a : 0 <= INR m * a ^ 2.
Proof. apply Rmult_le_pos; [apply pos_INR | apply pow2_ge_0]. Qed.

Lemma abs_bounds a b : Rabs a <= b -> - b <= a <= b.
Proof. unfold Rabs; destruct (Rcase_abs a); lra. Qed.

Lemma abs_square_le a b : Rabs a <= b -> a ^ 2 <= b ^ 2.
Proof. intros H%abs_bounds; nra. Qed.

Lemma le_div a b q : 0 < q -> a * q <= b -> a <= b / q.
Proof. intros ?. replace b with (b / q * q) at 1 by (field; lra). nra. Qed.

Lemma le_times a b q : 0 < q -> a <= b / q -> a * q <= b.
Proof. intros ?. replace b with (b / q * q) at 2 by (field; lra). nra. Qed.

Lemma div_nonneg a q : 0 <= a -> 0 < q -> 0 <= a / q.
Proof. intros; apply le_div; lra. Qed.

Lemma ln_mono a b : 0 < a -> a <= b -> ln a <= ln b.
Proof. intros Ha [Hab | ->]; [left; now apply ln_increasing | lra]. Qed.

Lemma ln_quotient a b : 0 < a -> 0 < b -> ln (a / b) = ln a - ln b.
Proof. intros. unfold Rdiv. rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat. Qed.

Lemma natural_above b : {m | b < INR m}.
Proof.
  exists (Z.abs_nat (up b)). rewrite INR_IZR_INZ, Zabs2Nat.id_abs, abs_IZR.
  pose proof (archimed b). pose proof (Rle_abs (IZR (up b))). lra.
Qed.

Lemma sum_le m u v : (forall i, (i < m)%nat -> u i <= v i) -> sum m u <= sum m v.
Proof. induction m; intros H; simpl; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_ext m u v : (forall i, (i < m)%nat -> u i = v i) -> sum m u = sum m v.
Proof. induction m; intros H; simpl; [lra | f_equal; auto]. Qed.

Lemma sum_const m a : sum m (fun _ => a) = INR m * a.
Proof. induction m; [simpl | rewrite S_INR; simpl]; lra. Qed.

Lemma sum_le_const m u a : (forall i, (i < m)%nat -> u i <= a) -> sum m u <= INR m * a.
Proof. rewrite <- sum_const. apply sum_le. Qed.

Lemma sum_term m u i : (forall j, (j < m)%nat -> 0 <= u j) -> (i < m)%nat -> u i <= sum m u.
Proof.
  intros H Hi. induction Hi; simpl.
  - pose proof (sum_le i (fun _ => 0) u ltac:(auto)) as Hrest. rewrite sum_const in Hrest. lra.
  - specialize (IHHi ltac:(auto)). specialize (H m (le_n _)). lra.
Qed.

Lemma sum_scale m a u : sum m (fun i => a * u i) = a * sum m u.
Proof. induction m; simpl; [| rewrite IHm]; lra. Qed.

Lemma sum_plus m u v : sum m (fun i => u i + v i) = sum m u + sum m v.
Proof. induction m; simpl; lra. Qed.

Lemma sum_swap m k (u : nat -> nat -> R) :
  sum m (fun i => sum k (u i)) = sum k (fun j => sum m (fun i => u i j)).
Proof. induction m; simpl; [rewrite sum_const | rewrite sum_plus]; lra. Qed.

Lemma sum_split a b u : sum (a + b) u = sum a u + sum b (fun i => u (a + i)%nat).
Proof. induction b; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; simpl; lra. Qed.

Lemma sum_single m i u :
  (i < m)%nat -> (forall j, j <> i -> u j = 0) -> sum m u = u i.
Proof.
  intros Hi Hu. induction Hi; simpl.
  - rewrite (sum_ext _ _ (fun _ => 0)), sum_const; [lra | intros; apply Hu; lia].
  - rewrite IHHi, (Hu m); [lra | lia].
Qed.

Lemma telescope m a u (P : nat -> R) :
  (forall k, a * u k <= P k - P (S k)) -> a * sum m u <= P O - P m.
Proof. intros H. induction m; simpl; [| specialize (H m)]; lra. Qed.

Definition squares m (v : vector) := sum m (fun i => v i ^ 2).

Lemma squares_nonneg m v : 0 <= squares m v.
Proof. unfold squares. induction m; cbn [sum]; nra. Qed.

Lemma squares_block m lo len v :
  (lo + len <= m)%nat -> squares len (fun i => v (lo + i)%nat) <= squares m v.
Proof.
  intros. replace m with (lo + len + (m - lo - len))%nat by lia.
  pose proof (squares_nonneg lo v).
  pose proof (squares_nonneg (m - lo - len) (fun i => v (lo + len + i)%nat)).
  unfold squares in *. rewrite !sum_split. lra.
Qed.

Lemma squares_term m i v : (i < m)%nat -> v i ^ 2 <= squares m v.
Proof. apply (sum_term m (fun j => v j ^ 2)). intros. apply pow2_ge_0. Qed.

Lemma squares_combination m s t u v :
  squares m (fun i => s * u i + t * v i)
  = s ^ 2 * squares m u + 2 * s * t * sum m (fun i => u i * v i) + t ^ 2 * squares m v.
Proof. unfold squares. induction m; cbn [sum]; [| rewrite IHm]; ring. Qed.

Lemma cauchy_schwarz m u v : sum m (fun i => u i * v i) ^ 2 <= squares m u * squares m v.
Proof.
  induction m; [unfold squares; simpl; lra |].
  pose proof (squares_nonneg m (fun i => v m * u i + - u m * v i)) as H.
  rewrite squares_combination in H. unfold squares in *; cbn [sum]. lra.
Qed.

(** The triangle inequality, for root mean squares. *)
Lemma minkowski m u v w a b :
  0 <= a -> 0 <= b -> (forall i, w i = u i + v i) ->
  squares m u <= INR m * a ^ 2 -> squares m v <= INR m * b ^ 2 ->
  squares m w <= INR m * (a + b) ^ 2.
Proof.
  intros Ha Hb Hw Hu Hv.
  replace w with (fun i => 1 * u i + 1 * v i) by (extensionality i; rewrite Hw; ring).
  rewrite squares_combination.
  enough (sum m (fun i => u i * v i) <= INR m * a * b) by lra.
  apply Rsqr_incr_0_var; [| repeat apply Rmult_le_pos; auto using pos_INR].
  pose proof (cauchy_schwarz m u v).
  pose proof (Rmult_le_compat _ _ _ _ (squares_nonneg m u) (squares_nonneg m v) Hu Hv).
  unfold Rsqr. lra.
Qed.

Lemma maximum_ge m v i : (i < m)%nat -> v i <= maximum m v.
Proof.
  induction 1; simpl; [apply Rmax_r | eapply Rle_trans; [eassumption | apply Rmax_l]].
Qed.

Lemma maximum_attained m v : (1 <= m)%nat -> exists i, (i < m)%nat /\ maximum m v = v i.
Proof.
  induction 1 as [| m _ (i & Hi & IH)]; simpl; apply Rmax_case; eauto.
Qed.

Lemma minimum_le m v i : (i < m)%nat -> minimum m v <= v i.
Proof. intros H. apply (maximum_ge _ (fun j => - v j)) in H. unfold minimum. lra. Qed.

Lemma minimum_attained m v : (1 <= m)%nat -> exists i, (i < m)%nat /\ minimum m v = v i.
Proof.
  intros H. destruct (maximum_attained m (fun j => - v j) H) as (i & ? & ?).
  exists i. unfold minimum. split; [assumption | lra].
Qed.

Lemma move_zero z i : move z i 0 = z.
Proof. extensionality j. unfold move. destruct (j =? i); lra. Qed.

Lemma move_move z i s t : move (move z i s) i t = move z i (s + t).
Proof. extensionality j. unfold move. destruct (j =? i); lra. Qed.

Lemma sweep_at z r i j : sweep z r i j = if j <? i then z j + shift (r j) else z j.
Proof.
  induction i; [reflexivity |]. cbn [sweep]. unfold move. rewrite IHi.
  destruct (Nat.eqb_spec j i), (Nat.ltb_spec j i), (Nat.ltb_spec j (S i)); subst; lia || lra.
Qed.

Lemma origin_at {method : Method} z r i : origin z r i i = z i.
Proof. unfold origin. destruct framework; now rewrite ?sweep_at, ?Nat.ltb_irrefl. Qed.

(** ** Words for what is written from Python *)

(** Python's [a if P else b]. *)
Definition choice (P : Prop) (a b : R) : R := if ClassicalDedekindReals.sig_not_dec P then a else b.

(** For the facts of the records: an index, and the other fields of trial j of linesearch i of
    iteration k. *)
Definition whole (t : R) : nat := Z.to_nat (Int_part t).
Class Tests :=
  { test_coordinate : nat -> nat -> nat -> R; test_reference : nat -> nat -> nat -> R;
    test_decrease : nat -> nat -> nat -> R; test_step : nat -> nat -> nat -> R;
    test_accepted : nat -> nat -> nat -> Prop }.

Lemma choice_yes (P : Prop) a b : P -> choice P a b = a.
Proof. unfold choice. now destruct ClassicalDedekindReals.sig_not_dec. Qed.

Lemma choice_no (P : Prop) a b : ~ P -> choice P a b = b.
Proof. unfold choice. now destruct ClassicalDedekindReals.sig_not_dec. Qed.
