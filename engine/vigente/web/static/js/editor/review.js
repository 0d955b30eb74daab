// The panels beside the draft. An answer about an older text is dropped.
import { all, one, show } from "../shared.js";
import { setDiagnostics } from "../../vendor/codemirror.js";
import { positionAt } from "./places.js";

const PAUSE_BEFORE_CHECK = 250;
const PAUSE_BEFORE_EFFECT = 400;

const panel = (name) => one(`#${name} .findings`);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

function count(name, text, tone = "") {
  Object.assign(one(`[aria-controls=${name}] .tag`), { textContent: text, className: `tag ${tone}` });
}

function settle(name, answer) {
  const opened = all("details", panel(name)).map((fold) => fold.open);
  show(panel(name), answer);
  all("details", panel(name)).forEach((fold, position) => (fold.open = opened[position] ?? false));
  panel(name).ariaBusy = "false";
}

/** Gives a function that runs `job`. Calls made while it runs become one more run, afterwards. */
function oneAtATime(job) {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isWanted) {
        isWanted = false;
        await job();
      }
    } finally {
      isRunning = false;
    }
  };
}

export class Review {
  constructor(view, ask) {
    Object.assign(this, { view, ask, edition: 0, soundEdition: null, allExamples: false });
    // Two queues, so that a check never waits for the slower work on an older text.
    const followUp = oneAtATime(async () => {
      await pause(PAUSE_BEFORE_EFFECT);
      const ask = this.askingAbout(this.soundEdition);
      await this.effect(ask);
      await this.examples(ask);
    });
    this.run = oneAtATime(async () => {
      const { edition } = this;
      if (!(await this.check(this.askingAbout(edition)))) return;
      this.soundEdition = edition;
      followUp();
    });
  }

  /** Call on every change of the text. */
  restart({ allExamples = false } = {}) {
    this.edition++;
    this.allExamples = allExamples;
    for (const findings of all(".findings")) findings.ariaBusy = "true";
    clearTimeout(this.timer);
    this.timer = setTimeout(this.run, PAUSE_BEFORE_CHECK);
  }

  askingAbout(edition) {
    return async (job, extra) => {
      const answer = edition === this.edition ? await this.ask(job, extra) : null;
      return edition === this.edition ? answer : null;
    };
  }

  /** Gives true if the draft can be run. */
  async check(ask) {
    const answer = await ask("check");
    if (!answer) return false;
    settle("problems", answer);
    const { doc } = this.view.state;
    const marks = (answer.marks ?? []).map((mark) => ({
      from: positionAt(doc, mark.line, mark.column),
      to: positionAt(doc, mark.end_line, mark.end_column),
      severity: mark.severity,
      message: mark.message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
    count("problems", answer.count || "✓", answer.tone ?? "bad");
    if (answer.runs) return true;
    for (const name of ["cost", "changes", "examples"]) {
      settle(name, { html: one("#blocked").innerHTML });
      count(name, "");
    }
    return false;
  }

  async effect(ask) {
    const answer = await ask("effect");
    if (!answer) return;
    settle("cost", answer.cost ?? answer);
    settle("changes", answer.changes ?? answer);
    count("changes", answer.changes?.count ?? "");
  }

  /** They come a few at a time, so that typing is never kept waiting. */
  async examples(ask) {
    for (let progress = { start: 0, failed: [] }; progress; ) {
      const answer = await ask("examples", { ...progress, everything: this.allExamples });
      if (!answer) return;
      settle("examples", answer);
      progress = answer.next;
      count("examples", answer.count || (progress ? "…" : "✓"), answer.count ? "bad" : progress ? "" : "good");
    }
  }
}
