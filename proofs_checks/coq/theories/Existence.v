(** * A linesearch ends, a run exists, and the assumptions on f can hold *)

From Reflam Require Export Linesearch.

Section HalfSquare.
Context {method : Method}.

Lemma half_square_move z i t : (i < n)%nat ->
  sum n (fun j => move z i t j ^ 2) / 2 = sum n (fun j => z j ^ 2) / 2 + z i * t + t / 2 * t.
Proof.
  intros Hi. rewrite (sum_ext _ _ (fun j => z j ^ 2 + (move z i t j ^ 2 - z j ^ 2))), sum_plus
    by (intros; ring).
  rewrite (sum_single n i (fun j => move z i t j ^ 2 - z j ^ 2) Hi); unfold move.
  - rewrite Nat.eqb_refl. lra.
  - intros j ->%Nat.eqb_neq. ring.
Qed.

Lemma half_square_fits : exists objective : Objective,
  (forall z, f z = sum n (fun i => z i ^ 2) / 2) /\ smooth /\ bounded_below.
Proof.
  exists {| f z := sum n (fun i => z i ^ 2) / 2; grad z := z; L := 1; f_min := 0 |}.
  repeat split; unfold bounded_below; cbn [f grad L f_min].
  - intros z i Hi eps Heps. exists (mkposreal eps Heps). intros h H0 Hh.
    rewrite !half_square_move by assumption. replace (_ - z i) with (h / 2) by now field.
    apply Rabs_def2 in Hh. simpl in Hh. apply Rabs_def1; lra.
  - intros. lra.
  - intros z. pose proof (squares_nonneg n z). unfold squares in *. lra.
Qed.

Lemma half_square_fits_box (objective : Objective) (box : Box) :
  (forall z, inside z -> f z = sum n (fun i => z i ^ 2) / 2 /\ grad z = z) -> L = 1 -> f_min = 0 ->
  smooth_in_box /\ bounded_in_box.
Proof.
  intros H HL Hmin. split; [split; [lra | split] |].
  - intros z i eps Hz Hi Heps. exists eps. split; [assumption |]. intros t Ht Hnear.
    destruct (H z Hz) as [-> ->], (H _ Ht) as [-> _]. rewrite half_square_move by assumption.
    replace (_ - z i * t) with (t / 2 * t) by ring. rewrite Rabs_mult.
    apply Rmult_le_compat_r; [apply Rabs_pos |]. apply Rabs_def2 in Hnear. apply Rabs_le. lra.
  - intros u v Hu Hv. destruct (H u Hu) as [_ ->], (H v Hv) as [_ ->]. rewrite HL. lra.
  - intros z Hz. destruct (H z Hz) as [-> _]. pose proof (squares_nonneg n z).
    unfold squares in *. lra.
Qed.

End HalfSquare.

Section Search.
Context {method : Method}.
Hypothesis Hvalid : valid.

Lemma sufficient_dec decrease least :
  {0 < decrease /\ least <= decrease} + {~ (0 < decrease /\ least <= decrease)}.
Proof. destruct (Rlt_dec 0 decrease), (Rle_dec least decrease); tauto. Qed.

Lemma improves_dec F a b s : {improves F a b s} + {~ improves F a b s}.
Proof. unfold improves. destruct linesearch; apply sufficient_dec. Qed.

Lemma wall_dec (w : option R) a : {w = Some a} + {w <> Some a}.
Proof. decide equality. apply Req_EM_T. Qed.

(** At most [spare b] is left above the floor, and an uncut expansion takes [cost a] off it. *)
Lemma expansion_ends F w s a floor : (forall b, fits w b -> floor <= F (s * b)) ->
  0 < a -> fits w a -> opens F a s -> {ts & {b | box_expands F w s a ts b}}.
Proof.
  intros Hfloor Ha Hfits Hopen. pose proof (rate_pos Hvalid) as Hrate.
  pose proof (longer Hvalid 1 Rlt_0_1) as Hratio.
  set (spare b := F 0 - floor - gamma * (rho * b ^ 2 + (1 - rho) * a ^ 2)).
  set (cost b := gamma * rho * ((1 / delta) ^ 2 - 1) * b ^ 2).
  assert (Hfactor : 0 < gamma * rho * ((1 / delta) ^ 2 - 1)) by (apply Rmult_lt_0_compat; nra).
  assert (Hcost : 0 < cost a) by (apply Rmult_lt_0_compat; nra).
  destruct (natural_above (spare a / cost a)) as [m Habove].
  assert (Hm : spare a < INR m * cost a) by (apply Rnot_le_lt; intros ?%le_div; lra).
  enough (H : forall b, a <= b -> fits w b -> gained F s a b -> spare b < INR m * cost a ->
                {ts & {b' | box_expands F w s b ts b'}})
    by (apply H; auto using Rle_refl, opens_gained).
  clear Hm Habove. induction m; intros b Hab Hb Hgained Hspare.
  - exfalso. specialize (Hfloor b Hb). unfold spare, gained in *. simpl INR in Hspare. lra.
  - destruct (wall_dec w b) as [| Hoff]; [do 2 eexists; now apply box_wall |].
    destruct (cut_longer Hvalid w b) as [Hlonger Hnext]; [lra | assumption.. |].
    pose proof (cut_spec w (b / delta)) as Hcut. set (next := cut w (b / delta)) in *.
    destruct (improves_dec F b next s) as [Hyes |]; [| do 2 eexists; now apply box_refused].
    enough {ts & {b' | box_expands F w s next ts b'}} as (ts & b' & ?)
      by (do 2 eexists; apply box_accepted; eassumption).
    destruct (wall_dec w next); [do 2 eexists; now apply box_wall |].
    apply IHm; [lra | assumption | now apply (improves_gained F s a b) |].
    replace next with (b / delta) by (symmetry; tauto).
    assert (cost a <= cost b) by (apply Rmult_le_compat_l; nra).
    rewrite S_INR in Hspare. unfold spare, cost in *. lra.
Qed.

Lemma search_ends F W a s floor : (forall t b, W t = Some b -> 0 <= b) ->
  (forall t b, t = s \/ t = - s -> fits (W t) b -> floor <= F (t * b)) ->
  0 < a -> {r | box_returns F W a s r}.
Proof.
  intros HW Hfloor Ha.
  assert (opens_dec : forall t, {opens F (cut (W t) a) t} + {~ opens F (cut (W t) a) t})
    by (intros; apply sufficient_dec).
  destruct (opens_dec s) as [H | ?]; [| destruct (opens_dec (- s)) as [H | ?]].
  1, 2: unshelve epose proof (expansion_ends F _ _ _ floor _ (opens_pos F W HW _ a Ha H)
                                (cut_fits W HW _ a Ha) H) as (ts & b & ?); [auto |].
  all: eexists; [apply box_forward + apply box_backward + apply box_failure]; eassumption.
Qed.

End Search.

Section Existence.
Context {method : Method} {objective : Objective} {box : Box}.
Hypothesis Hvalid : valid.
Hypothesis Hbounded : bounded_in_box.

Lemma search_exists z i a s : inside z -> (i < n)%nat -> 0 < a -> sign s ->
  {r | box_returns (line z i) (room z i) a s r}.
Proof.
  intros Hz Hi Ha Hs. apply (search_ends Hvalid _ _ a s f_min (room_nonneg z i)); [| assumption].
  intros t b Ht Hb. apply Hbounded, move_inside, fits_within; auto. unfold sign in *. lra.
Qed.

Lemma origin_ext z r r' i : (forall j, (j < i)%nat -> r j = r' j) -> origin z r i = origin z r' i.
Proof.
  unfold origin. destruct framework; [| reflexivity].
  induction i; intros H; simpl; [| rewrite IHi, H]; auto.
Qed.

Lemma searches_exist now m : ready now -> (m <= n)%nat ->
  {r | forall i, (i < m)%nat -> box_returns (line (origin (point now) r i) i) (room (point now) i)
                                            (trial_step now i) (d now i) (r i)}.
Proof.
  intros Hnow. induction m; intros Hm; [exists (fun _ => search 0 0 [] true 0 0 0); lia |].
  destruct IHm as [r Hr]; [lia |].
  destruct (search_exists (origin (point now) r m) m (trial_step now m) (d now m)) as [last Hlast];
    [| assumption | now apply trial_step_pos | now apply Hnow |].
  { intros j Hj. unfold origin. destruct framework; [rewrite sweep_at | now apply Hnow].
    destruct (Nat.ltb_spec j m); [| now apply Hnow]. eapply search_within; eauto. }
  exists (fun i => if i =? m then last else r i). intros i Hi. rewrite (origin_ext _ _ r).
  - destruct (Nat.eqb_spec i m) as [-> |]; [| apply Hr; lia].
    unfold room in *. now rewrite origin_at in Hlast.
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

Lemma next_exists (now : {s | ready s}) :
  {r & {next : {s | ready s} | box_iteration (proj1_sig now) r (proj1_sig next)}}.
Proof.
  destruct now as [now Hnow]. destruct (searches_exist now n Hnow (le_n n)) as [r Hr].
  destruct (first_least (fun i => value (r i)) (n - 1)) as (b & Hb & Hle & Hlt).
  set (z := match framework with LAM => sweep (point now) r n
                               | Modified => move (point now) b (shift (r b)) end).
  set (steps i := Rmax (alpha (r i)) (theta * trial_step now i)).
  assert (H : box_iteration now r (state z (f z) steps (fun i => d_hat (r i)))).
  { repeat split; simpl; auto. unfold z. destruct framework; [reflexivity |].
    pose proof (n_pos Hvalid). exists b. repeat split; auto; intros; try apply Hle; lia. }
  now exists r, (exist _ _ (iteration_ready Hvalid _ _ _ H Hnow)).
Qed.

Lemma goes_on start : ready start -> exists (s : nat -> State) r,
  s O = start /\ forall k, box_iteration (s k) (r k) (s (S k)).
Proof.
  intros Hpos.
  set (s := fix s k := match k with
                       | O => exist _ start Hpos
                       | S j => proj1_sig (projT2 (next_exists (s j))) end).
  exists (fun k => proj1_sig (s k)), (fun k => projT1 (next_exists (s k))).
  split; [reflexivity |]. intros k. exact (proj2_sig (projT2 (next_exists (s k)))).
Qed.

Lemma run_from start : box_initial start -> exists run : Run, is_box_run /\ states 0 = start.
Proof.
  intros Hstart. destruct (goes_on start) as (s & r & <- & H); [now apply initial_ready |].
  now exists {| states := s; searches := r |}.
Qed.

Lemma run_after (first : Run) K : box_begins K -> exists run : Run, is_box_run /\
  (forall k, (k <= K)%nat -> @states run k = @states first k) /\
  (forall k, (k < K)%nat -> @searches run k = @searches first k).
Proof.
  intros H. destruct (goes_on _ (begins_ready Hvalid K K H (le_n K))) as (s & r & Hjoin & Hrest).
  destruct H as (_ & Hstart & Hfirst).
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
