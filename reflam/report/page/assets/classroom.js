// The knobs. Each combination is a recording, and they are unpacked once the page is up.
const classroom = { runs: [] };

async function unpackClassroom() {
  const bytes = Uint8Array.from(atob(DATA.classroom), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const [decoder, reader] = [new TextDecoder(), stream.getReader()];
  let text = "";
  for (let part; !(part = await reader.read()).done; ) text += decoder.decode(part.value, { stream: true });
  const { runs, grounds } = JSON.parse(text);
  classroom.runs = runs.map((run) => ({ ...run, ground: grounds[run.ground] }));
}

// The recordings with the same rules as this one, the most alike first.
function siblingsOf(run) {
  if (!run.choices) return [run];
  const unlike = ({ choices }) => Object.keys(choices).filter((name) => choices[name] !== run.choices[name]).length;
  return classroom.runs.filter((each) => each.variant === run.variant).sort((a, b) => unlike(a) - unlike(b));
}

const violatingSibling = (run) => siblingsOf(run).find((each) => newsIn(each).length);

function showKnobs(run) {
  for (const knob of all("[data-knob]")) {
    knob.parentNode.hidden = !run.choices;
    if (run.choices) knob.value = run.choices[knob.dataset.knob];
  }
  one("#choice").value = run.choices ? "classroom" : run.id;
  one("#to-classroom").hidden = one("#summary").hidden = Boolean(run.choices);
  one("#command").hidden = !run.choices;
  when(one("#player"), { elsewhere: run.variant && !newsIn(run).length && violatingSibling(run) });
}

const unpacked = unpackClassroom();

for (const knob of all("[data-knob]")) {
  knob.addEventListener("change", async () => {
    await unpacked;
    const matches = (run) => all("[data-knob]").every(({ dataset, value }) => run.choices[dataset.knob] === value);
    player.load(classroom.runs.find(matches));
    // The whole path shows what the change did.
    player.go(Infinity);
  });
}

for (const button of all("[data-elsewhere]")) {
  button.addEventListener("click", () => player.showViolation(violatingSibling(player.run)));
}
