// Step through the iteration. The slider has a stop for each round, and one for the limit.

import { answersTo, roundShown } from "./answers.js";
import { byId } from "./dom.js";
import { changeView, showAgain, store } from "./store.js";

/** While it plays, a round is shown for so many milliseconds. */
const ROUND_TIME = 800;

// While it plays: the timer, and the answers whose rounds it shows. Or else null.
let playback = null;

/** Let the controls of the rounds do their work. */
export function watchRounds() {
  byId("round").addEventListener("input", (event) => stopAt(event.target.valueAsNumber));
  byId("round-back").addEventListener("click", () => stopAt(byId("round").valueAsNumber - 1));
  byId("round-on").addEventListener("click", () => stopAt(nextStop()));
  byId("play").addEventListener("click", () => {
    if (playback === null) {
      playback = { timer: setInterval(playOn, ROUND_TIME), answers: answersTo(store.state) };
      playOn();
    } else {
      stopPlaying();
      showAgain();
    }
  });
}

/** The stop after the current one. After the limit comes the first round. */
function nextStop() {
  return store.state.round === null ? 1 : byId("round").valueAsNumber + 1;
}

/** Show the next round. */
function playOn() {
  const stop = nextStop();
  if (stop > playback.answers.roundCount) {
    stopPlaying();
  }
  goToStop(stop);
}

/** Stop playing, if it plays. */
function stopPlaying() {
  clearInterval(playback?.timer);
  playback = null;
}

/** Stop playing, and go to a stop of the slider. */
function stopAt(stop) {
  stopPlaying();
  goToStop(stop);
}

/** Show a round, or past the last one the limit. */
function goToStop(stop) {
  const isLimit = stop > answersTo(store.state).roundCount;
  changeView({ round: isLimit ? null : Math.max(stop, 1) });
}

/** Show the controls. */
export function showRounds(state, answers) {
  // Whoever edits or draws has stopped watching.
  if (playback !== null && (playback.answers !== answers || store.drawing !== null)) {
    stopPlaying();
  }
  const round = roundShown(state, answers);
  const count = answers.roundCount ?? 1;
  const name = round === null ? "All rounds" : `Round ${round} of ${count}`;
  byId("rounds").disabled = answers.obstacle !== null;
  byId("round").max = count + 1;
  byId("round").value = round ?? count + 1;
  byId("round").ariaValueText = name;
  byId("round-name").textContent = name;
  byId("play").textContent = playback === null ? "Watch it spread" : "Pause";
}
