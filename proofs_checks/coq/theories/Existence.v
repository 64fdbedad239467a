(** * A linesearch ends, a run exists, and the assumptions on f can hold *)

From Reflam Require Export Linesearch.

Lemma half_square_fits (method : Method) : exists objective : Objective,
  (forall z, f z = sum n (fun i => z i ^ 2) / 2) /\ smooth /\ bounded_below.
Proof.
  exists {| f z := sum n (fun i => z i ^ 2) / 2; grad z := z; L := 1; f_min := 0 |}.
  repeat split; unfold bounded_below; cbn [f grad L f_min].
  - intros z i Hi.
    assert (Hline : forall t, sum n (fun j => move z i t j ^ 2)
                              = sum n (fun j => z j ^ 2) + ((z i + t) ^ 2 - z i ^ 2)).
    { intros t. rewrite (sum_ext _ _ (fun j => z j ^ 2 + (move z i t j ^ 2 - z j ^ 2))), sum_plus
        by (intros; ring).
      f_equal. rewrite (sum_single n i); [| assumption | intros j Hj]; unfold move.
      - now rewrite Nat.eqb_refl.
      - apply Nat.eqb_neq in Hj. rewrite Hj. ring. }
    intros eps Heps. exists (mkposreal eps Heps). intros h H0 Hh. rewrite !Hline.
    replace (_ - z i) with (h / 2) by now field.
    apply Rabs_def2 in Hh. simpl in Hh. apply Rabs_def1; lra.
  - intros. lra.
  - intros z. pose proof (squares_nonneg n z). unfold squares in *. lra.
Qed.

Section Existence.
Context {method : Method} {objective : Objective}.
Hypothesis Hvalid : valid.
Hypothesis Hbounded : bounded_below.

Lemma sufficient_dec decrease step : {sufficient decrease step} + {~ sufficient decrease step}.
Proof.
  unfold sufficient. destruct (Rlt_dec 0 decrease), (Rle_dec (gamma * step ^ 2) decrease); tauto.
Qed.

Lemma extends_dec F a s : {extends F a s} + {~ extends F a s}.
Proof. unfold extends. destruct linesearch; apply sufficient_dec. Qed.

(** At most [room b] is left above f_min, and each expansion takes at least [cost a] off it. *)
Lemma expansion_ends z i s a : 0 < a -> opens (line z i) a s ->
  {ts & {b | expands (line z i) s a ts b}}.
Proof.
  intros Ha Hopen. set (F := line z i) in *. pose proof (rate_pos Hvalid) as Hrate.
  pose proof (longer Hvalid 1 Rlt_0_1) as Hratio.
  set (room b := F 0 - f_min - gamma * (rho * b ^ 2 + (1 - rho) * a ^ 2)).
  set (cost b := gamma * rho * ((1 / delta) ^ 2 - 1) * b ^ 2).
  assert (Hfactor : 0 < gamma * rho * ((1 / delta) ^ 2 - 1)) by (apply Rmult_lt_0_compat; nra).
  assert (Hcost : 0 < cost a) by (apply Rmult_lt_0_compat; nra).
  destruct (natural_above (room a / cost a)) as [m Habove].
  assert (Hm : room a < INR m * cost a) by (apply Rnot_le_lt; intros ?%le_div; lra).
  enough (H : forall b, a <= b -> gained F s a b -> room b < INR m * cost a ->
                {ts & {b' | expands F s b ts b'}}) by (apply H; auto using Rle_refl, opens_gained).
  clear Hm Habove. induction m; intros b Hab Hgained Hroom.
  - exfalso. assert (f_min <= F (s * b)) by apply Hbounded.
    unfold room, gained in *. simpl INR in Hroom. lra.
  - destruct (extends_dec F b s) as [Hyes | Hno]; [| do 2 eexists; now apply refused].
    destruct (IHm (b / delta)) as (ts & b' & H); [| | | do 2 eexists; apply accepted; eassumption].
    + pose proof (longer Hvalid b). lra.
    + now apply extends_gained.
    + assert (cost a <= cost b) by (apply Rmult_le_compat_l; nra).
      rewrite S_INR in Hroom. unfold room, cost in *. lra.
Qed.

Lemma search_exists z i a s : 0 < a -> {r | returns (line z i) a s r}.
Proof.
  intros Ha.
  assert (opens_dec : forall s, {opens (line z i) a s} + {~ opens (line z i) a s})
    by (intros; apply sufficient_dec).
  destruct (opens_dec s) as [H | ?]; [| destruct (opens_dec (- s)) as [H | ?]].
  1, 2: destruct (expansion_ends _ _ _ _ Ha H) as (ts & b & ?).
  all: eexists; [apply forward + apply backward + apply failure]; eassumption.
Qed.

Definition positive_steps (now : State) := forall i, (i < n)%nat -> 0 < alpha_tilde now i.

Lemma trial_step_pos now i : positive_steps now -> (i < n)%nat -> 0 < trial_step now i.
Proof. intros H Hi. eapply Rlt_le_trans; [now apply (H i) | apply Rmax_l]. Qed.

Lemma origin_ext z r r' i : (forall j, (j < i)%nat -> r j = r' j) -> origin z r i = origin z r' i.
Proof.
  unfold origin. destruct framework; [| reflexivity].
  induction i; intros H; simpl; [| rewrite IHi, H]; auto.
Qed.

Lemma searches_exist now m : positive_steps now -> (m <= n)%nat ->
  {r | forall i, (i < m)%nat ->
       returns (line (origin (point now) r i) i) (trial_step now i) (d now i) (r i)}.
Proof.
  intros Hnow. induction m; intros Hm; [exists (fun _ => search 0 0 [] true 0 0 0); lia |].
  destruct IHm as [r Hr]; [lia |].
  destruct (search_exists (origin (point now) r m) m _ (d now m) (trial_step_pos now m Hnow Hm))
    as [last Hlast].
  exists (fun i => if i =? m then last else r i). intros i Hi. rewrite (origin_ext _ _ r).
  - destruct (Nat.eqb_spec i m) as [-> |]; [assumption | apply Hr; lia].
  - intros j Hj. destruct (Nat.eqb_spec j m); [lia | reflexivity].
Qed.

Lemma first_least (v : vector) m :
  {b | (b <= m)%nat /\ (forall i, (i <= m)%nat -> v b <= v i) /\
       (forall i, (i < b)%nat -> v b < v i)}.
Proof.
  induction m as [| m (b & Hb & Hle & Hlt)].
  - exists O. repeat split; [lia | inversion 1; lra | lia].
  - destruct (Rle_lt_dec (v b) (v (S m))); [exists b | exists (S m)]; repeat split; auto.
    + inversion 1; auto.
    + inversion 1 as [| ? Hi]; [| specialize (Hle _ Hi)]; lra.
    + intros i Hi. specialize (Hle i ltac:(lia)). lra.
Qed.

Lemma iteration_positive now r next :
  iteration now r next -> positive_steps now -> positive_steps next.
Proof.
  intros [H _] Hnow i Hi. destruct (H i Hi) as (Hr & -> & _).
  pose proof (trial_step_pos now i Hnow Hi). pose proof (theta_range Hvalid).
  destruct (failed _) eqn:Hf; [nra |]. destruct (returns_success Hvalid _ _ _ _ Hr); auto; lra.
Qed.

Lemma next_exists (now : {s | positive_steps s}) :
  {r & {next : {s | positive_steps s} | iteration (proj1_sig now) r (proj1_sig next)}}.
Proof.
  destruct now as [now Hnow]. destruct (searches_exist now n Hnow (le_n n)) as [r Hr].
  destruct (first_least (fun i => value (r i)) (n - 1)) as (b & Hb & Hle & Hlt).
  set (z := match framework with LAM => sweep (point now) r n
                               | Modified => move (point now) b (shift (r b)) end).
  set (steps i := if failed (r i) then theta * trial_step now i else alpha (r i)).
  assert (H : iteration now r (state z (f z) steps (fun i => d_hat (r i)))).
  { repeat split; simpl; auto. unfold z. destruct framework; [reflexivity |].
    pose proof (n_pos Hvalid). exists b. repeat split; auto; intros; try apply Hle; lia. }
  now exists r, (exist _ _ (iteration_positive _ _ _ H Hnow)).
Qed.

Lemma goes_on start : positive_steps start -> exists (s : nat -> State) r,
  s O = start /\ forall k, iteration (s k) (r k) (s (S k)).
Proof.
  intros Hpos.
  set (s := fix s k := match k with
                       | O => exist _ start Hpos
                       | S j => proj1_sig (projT2 (next_exists (s j))) end).
  exists (fun k => proj1_sig (s k)), (fun k => projT1 (next_exists (s k))).
  split; [reflexivity |]. intros k. exact (proj2_sig (projT2 (next_exists (s k)))).
Qed.

Lemma run_from start : initial start -> exists run : Run, is_run /\ states 0 = start.
Proof.
  intros Hstart. destruct (goes_on start) as (s & r & <- & H); [intros i Hi; now apply Hstart |].
  now exists {| states := s; searches := r |}.
Qed.

Lemma run_after (first : Run) K : begins K -> exists run : Run, is_run /\
  (forall k, (k <= K)%nat -> @states run k = @states first k) /\
  (forall k, (k < K)%nat -> @searches run k = @searches first k).
Proof.
  intros (_ & Hstart & Hfirst). destruct (goes_on (states K)) as (s & r & Hjoin & Hrest).
  { induction K; [intros i Hi; now apply Hstart |].
    apply (iteration_positive _ _ _ (Hfirst K (le_n _))); auto. }
  exists {| states k := if k <=? K then states k else s (k - K)%nat;
            searches k := if k <? K then searches k else r (k - K)%nat |}.
  split; [do 2 (split; [assumption |]) | split]; intros k; cbn [states searches].
  - destruct (Nat.leb_spec k K), (Nat.ltb_spec k K), (Nat.leb_spec (S k) K); try lia; auto;
      replace (S k - K)%nat with (S (k - K)) by lia; [| apply Hrest].
    replace k with K by lia. rewrite Nat.sub_diag, <- Hjoin. apply Hrest.
  - now intros ->%Nat.leb_le.
  - now intros ->%Nat.ltb_lt.
Qed.

End Existence.
