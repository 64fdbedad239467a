(** * What Z3 proves of LAM's records makes a run, as Statements.v defines it

    The lines of the paper's proofs are about such a run. [Facts.hold K] is written at each check,
    by conditions.py: it is all that statements/record_facts.py says of the first K iterations. *)

Require Import Classical_Prop.
From Reflam Require Import Constants Facts.

(** The last hypothesis only says that a point has n entries, and that a state holds f (x). *)
Definition statement :=
  forall (method : Method) (objective : Objective) (run : Run) (tests : Tests),
  valid -> framework = LAM -> initial (states 0) -> (forall K, Facts.hold K) ->
  (forall k, f_x (states k) = f (x k) /\ forall j, (n <= j)%nat -> x (S k) j = x k j) -> is_run.

Lemma whole_form t m : t = INR m -> whole t = m.
Proof. intros ->. unfold whole. now rewrite Int_part_INR, Nat2Z.id. Qed.

Lemma skip_one {A} (l : list A) other : forall j, (j < length l)%nat ->
  skipn j l = nth j l other :: skipn (S j) l.
Proof. induction l; intros [| j] H; simpl in H; try lia; [easy | apply (IHl j); lia]. Qed.

Section Linesearch.
Context {method : Method} {objective : Objective} {run : Run} {tests : Tests} (k i : nat).
Hypothesis Hvalid : valid.
Hypothesis Hi : (i < n)%nat.
Hypothesis Hfacts : Facts.hold (S k).

Notation r := (searches k i).
Notation m := (length (trials r)).
Notation T j := (nth j (trials r) (trial 0 0 0)).
Notation before j := (whole (INR j - 1)).
Notation kept := (whole (INR m - 2)).
Notation passed := (test_accepted k i).
Notation reference := (test_reference k i).
Notation tested := (test_step k i).
Notation F := (line (y k i) i).

(** The facts that are needed, each of which is one of Python's. *)
Record known : Prop := {
  positive : 0 < alpha_bar r;
  from_y : f_y r = f (y k i);
  stays : failed r = true -> alpha r = 0 /\ value r = f_y r;
  keeps_d : failed r = true -> d_hat r = d (states k) i;
  true_value : value r = f (move (y k i) i (d_hat r * alpha r));
  two : 2 <= INR m;
  first_is : trial_alpha (T 0) = alpha_bar r /\ trial_d (T 0) = d (states k) i;
  first_test : reference 0 = f_y r /\ tested 0 = alpha_bar r;
  last_refused : ~ passed (before m);
  both_refused : failed r = true -> INR m = 2 /\ ~ passed 0;
  kept_passed : failed r <> true -> passed kept;
  kept_is : failed r <> true -> trial_alpha (T kept) = alpha r /\ trial_d (T kept) = d_hat r;
  longer : forall j, (j < m)%nat -> alpha_bar r <= trial_alpha (T j);
  values : forall j, (j < m)%nat -> trial_value (T j) = F (trial_d (T j) * trial_alpha (T j));
  falls : forall j, (j < m)%nat -> test_decrease k i j = reference j - trial_value (T j);
  enough : forall j, (j < m)%nat -> passed j -> gamma * tested j * tested j <= test_decrease k i j;
  too_little : forall j, (j < m)%nat -> ~ passed j ->
    test_decrease k i j <= 0 \/ test_decrease k i j < gamma * tested j * tested j;
  goes_on : forall j, (j < m)%nat -> 0 < INR j -> INR j = INR m - 1 \/ passed j;
  step_5 : forall j, (j < m)%nat -> 0 < INR j -> passed (before j) ->
    trial_alpha (T j) = trial_alpha (T (before j)) / delta /\
    trial_d (T j) = trial_d (T (before j));
  step_5_from : forall j, (j < m)%nat -> 0 < INR j -> passed (before j) ->
    reference j = match linesearch with Standard => f_y r | New => trial_value (T (before j)) end;
  step_5_by : forall j, (j < m)%nat -> 0 < INR j -> passed (before j) ->
    let a := trial_alpha (T (before j)) in
    tested j = match linesearch with Standard => a / delta | New => (1 / delta - 1) * a end;
  step_3 : forall j, (j < m)%nat -> 0 < INR j -> ~ passed (before j) ->
    trial_alpha (T j) = alpha_bar r /\ trial_d (T j) = - trial_d (T (before j));
  step_3_test : forall j, (j < m)%nat -> 0 < INR j -> ~ passed (before j) ->
    reference j = f_y r /\ tested j = alpha_bar r;
  given_step : alpha_bar r = trial_step (states k) i;
  stores : alpha_tilde (states (S k)) i = choice (failed r = true) (theta * alpha_bar r) (alpha r);
  stores_d : d (states (S k)) i = d_hat r;
  moves : x (S k) i = x k i + d_hat r * alpha r }.

Lemma all_known : known.
Proof.
  clear Hvalid. unfold Facts.hold in Hfacts. revert Hfacts. destruct linesearch eqn:Hkind; intros H;
    repeat match goal with
    | H : _ /\ _ |- _ => destruct H
    | H : forall v, (v < S k)%nat -> _ |- _ => specialize (H k (le_n _) i Hi)
    end;
    split; rewrite ?Hkind; unfold line; cbv zeta; auto 2;
    first [ intros j Hj; match goal with H : forall v, (v < m)%nat -> _ |- _ =>
              specialize (H j Hj); clear - H; tauto end
          | match goal with H : _ |- _ => clear - H; solve [tauto | intros ?%H; lra] end ].
Qed.

Let H := all_known.

Lemma previous j : before (S j) = j.
Proof. apply whole_form. rewrite S_INR. ring. Qed.

Lemma after_first j : 0 < INR (S j).
Proof. apply lt_0_INR. lia. Qed.

Lemma from_zero : f_y r = F 0.
Proof. rewrite line_zero. apply H. Qed.

Lemma trial_is j a s : (j < m)%nat -> trial_alpha (T j) = a /\ trial_d (T j) = s ->
  skipn j (trials r) = try F a s :: skipn (S j) (trials r).
Proof.
  intros Hj [<- <-]. rewrite (skip_one _ (trial 0 0 0) j Hj). unfold try.
  rewrite <- (values H j Hj). now destruct (T j).
Qed.

Lemma decides j : (j < m)%nat -> 0 < tested j ->
  passed j <-> sufficient (reference j - F (trial_d (T j) * trial_alpha (T j))) (tested j).
Proof.
  intros Hj Hstep. rewrite <- (values H j Hj), <- (falls H j Hj). unfold sufficient.
  assert (0 < gamma * tested j * tested j) by (repeat apply Rmult_lt_0_compat; auto; apply Hvalid).
  split; [intros ?%(enough H j Hj) | intros; apply NNPP; intros ?%(too_little H j Hj)]; lra.
Qed.

(** Trial j is Step 2 or Step 3, in the direction s. *)
Lemma opening j s : (j < m)%nat -> trial_alpha (T j) = alpha_bar r /\ trial_d (T j) = s ->
  reference j = f_y r /\ tested j = alpha_bar r -> passed j <-> opens F (alpha_bar r) s.
Proof.
  intros Hj [Ha Hs] [Hfrom Hby]. rewrite decides, Ha, Hs, Hfrom, Hby, from_zero; try easy.
  rewrite Hby. apply H.
Qed.

Lemma extending j : (S j < m)%nat -> passed j ->
  passed (S j) <-> extends F (trial_alpha (T j)) (trial_d (T j)).
Proof.
  intros Hj Hpassed. rewrite <- (previous j) in Hpassed.
  pose proof (step_5 H _ Hj (after_first j) Hpassed) as [Ha Hs].
  pose proof (step_5_from H _ Hj (after_first j) Hpassed) as Hfrom.
  pose proof (step_5_by H _ Hj (after_first j) Hpassed) as Hby. cbv zeta in Hby.
  rewrite previous in *. rewrite decides, Ha, Hs, Hfrom, Hby; try easy.
  - unfold extends. rewrite from_zero, (values H j) by lia. now destruct linesearch.
  - pose proof (longer H j ltac:(lia)). pose proof (positive H). pose proof (delta_range Hvalid).
    assert (1 < / delta) by (rewrite <- Rinv_1; apply Rinv_lt_contravar; lra).
    rewrite Hby. unfold Rdiv. destruct linesearch; nra.
Qed.

(** Step 5, from an accepted trial j that has p more accepted ones after it. *)
Lemma expanding p : failed r <> true -> forall j, m = S (S (p + j)) -> passed j ->
  trial_d (T j) = d_hat r /\
  expands F (d_hat r) (trial_alpha (T j)) (skipn (S j) (trials r)) (alpha r).
Proof.
  intros Hok. induction p; intros j Hm Hpassed; assert (Hj : (S j < m)%nat) by lia;
    pose proof (step_5 H _ Hj (after_first j)) as Hnext; rewrite previous in Hnext;
    specialize (Hnext Hpassed); rewrite (trial_is _ _ _ Hj Hnext);
    pose proof (extending j Hj Hpassed) as Htest.
  - pose proof (kept_is H Hok) as Hkept. pose proof (last_refused H) as Hlast.
    rewrite (whole_form _ j) in Hkept by (rewrite Hm, !S_INR; simpl; ring).
    rewrite Hm, previous in Hlast. destruct Hkept as [<- <-]. rewrite skipn_all2 by lia.
    split; [easy | apply refused; tauto].
  - destruct (goes_on H _ Hj (after_first j)) as [Hend | Hmore].
    { rewrite Hm, !S_INR, plus_INR, S_INR in Hend. pose proof (pos_INR p). lra. }
    destruct (IHp (S j) ltac:(lia) Hmore) as [Hs Hrest], Hnext as [Ha Hsame].
    rewrite <- Hs, Hsame, Ha in *. split; [easy | apply accepted; tauto].
Qed.

Lemma record_returns : returns F (alpha_bar r) (d (states k) i) r.
Proof.
  assert (Hm : (1 < m)%nat) by (apply INR_le, H).
  assert (Hr : forall ts b a s, trials r = ts -> failed r = b -> alpha r = a -> d_hat r = s ->
    r = search (F 0) (alpha_bar r) ts b a s (F (s * a))).
  { intros ? ? ? ? <- <- <- <-. rewrite <- from_zero. unfold line. rewrite <- (true_value H).
    now destruct r. }
  assert (Hts := trial_is 0 _ _ ltac:(lia) (first_is H)). change (skipn 0 ?l) with l in Hts.
  pose proof (opening 0 _ ltac:(lia) (first_is H) (first_test H)) as Hfirst.
  pose proof (step_3 H 1 Hm (after_first 0)) as Hback.
  pose proof (step_3_test H 1 Hm (after_first 0)) as Hsecond.
  pose proof (last_refused H) as Hlast. pose proof (both_refused H) as Hboth.
  destruct (first_is H) as [Ha Hd]. rewrite previous in Hback, Hsecond. rewrite Hd in Hback.
  destruct (classic (passed 0)) as [Hpassed | Hrefused].
  { assert (Hok : failed r <> true) by tauto.
    destruct (expanding (m - 2) Hok 0 ltac:(lia) Hpassed) as [Hs Hrest]. rewrite <- Hs, Ha, Hd in *.
    rewrite (Hr _ _ _ _ Hts (Bool.not_true_is_false _ Hok) eq_refl eq_refl) at 2.
    apply forward; tauto. }
  specialize (Hback Hrefused). apply (opening 1 _ Hm Hback) in Hsecond; [| easy].
  rewrite (trial_is 1 _ _ Hm Hback) in Hts. destruct (Nat.eq_dec m 2) as [Htwo | Hmore].
  - rewrite Htwo, previous in Hlast. rewrite skipn_all2 in Hts by lia.
    assert (Hfailed : failed r = true).
    { apply NNPP. intros Hkept%(kept_passed H).
      now rewrite (whole_form _ 0) in Hkept by (rewrite Htwo; simpl; ring). }
    rewrite (Hr _ _ _ _ Hts Hfailed (proj1 (stays H Hfailed)) (keeps_d H Hfailed)) at 2.
    rewrite Rmult_0_r. apply failure; tauto.
  - assert (INR m <> 2) by (apply (not_INR m 2), Hmore). assert (Hok : failed r <> true) by tauto.
    destruct (goes_on H 1 Hm (after_first 0)) as [Hend | Hpassed]; [simpl in Hend; lra |].
    destruct (expanding (m - 3) Hok 1 ltac:(lia) Hpassed) as [Hs Hrest], Hback as [Ha1 Hd1].
    rewrite <- Hs, Ha1, Hd1 in *.
    rewrite (Hr _ _ _ _ Hts (Bool.not_true_is_false _ Hok) eq_refl eq_refl) at 2.
    apply backward; tauto.
Qed.

End Linesearch.

Theorem make_a_run : statement.
Proof.
  intros ? ? ? ? Hvalid Hlam Hstart Hfacts Hstates. do 2 (split; [assumption |]). intros k. split.
  - intros i Hi. pose proof (all_known k i Hi (Hfacts _)) as H. rewrite <- (given_step _ _ H).
    split; [now apply record_returns | split; [| apply H]]. rewrite (stores _ _ H).
    destruct (failed _); [now apply choice_yes | now apply choice_no].
  - split; [| apply Hstates]. rewrite Hlam. extensionality j. rewrite sweep_at.
    destruct (Nat.ltb_spec j n) as [Hj |];
      [apply (all_known k j Hj (Hfacts _)) | now apply Hstates].
Qed.
