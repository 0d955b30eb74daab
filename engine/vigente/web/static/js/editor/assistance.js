// Completion, hover and pasting. `ask(job, extra)` sends the draft to the server with more fields.
import { EditorView, acceptCompletion, autocompletion, hoverTooltip, keymap } from "../../vendor/codemirror.js";
import { changeTo, fromServer, toServer } from "./places.js";

function completion(ask) {
  async function source(context) {
    const { doc } = context.state;
    // Figures are typed all the time, and have nothing to complete.
    if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\d_.-]*/u)) return null;
    const answer = await ask("complete", { offset: toServer(doc, context.pos) });
    if (!answer?.ok || !context.view.hasFocus) return null;
    const from = fromServer(doc, answer.start);
    // Once a word is whole, Enter should start a line.
    const isWhole = (typed) => !context.explicit && answer.options.some(({ label }) => label === typed);
    if (isWhole(doc.sliceString(from, context.pos))) return null;
    return { from, options: answer.options, validFor: (typed) => /^[\p{L}\d_-]+$/u.test(typed) && !isWhole(typed) };
  }
  return [autocompletion({ override: [source], icons: false }), keymap.of([{ key: "Tab", run: acceptCompletion }])];
}

function hover(ask) {
  return hoverTooltip(async (view, position) => {
    const answer = await ask("hover", { offset: toServer(view.state.doc, position) });
    if (!answer?.title) return null;
    const dom = Object.assign(document.createElement("div"), { className: "hover", textContent: answer.lines.join("\n") });
    dom.prepend(Object.assign(document.createElement("code"), { textContent: answer.title }));
    return { pos: position, above: true, create: () => ({ dom }) };
  });
}

/** As the server reads a file, so that both count the same characters. */
const plain = (text) =>
  text
    .normalize("NFC")
    .replace(/[\u00a0\u2007\u2009\u202f]/g, " ")
    .replace(/[\ufeff\u200b\u00ad]/g, "");

function pasting(ask, tell) {
  async function placeTable(view, pasted) {
    const { doc, selection } = view.state;
    const answer = await ask("paste", { offset: toServer(doc, selection.main.from), pasted });
    const isPlaced = answer?.text !== undefined && view.state.doc === doc;
    const change = isPlaced ? { changes: changeTo(doc, answer.text) } : view.state.replaceSelection(pasted);
    view.dispatch(change, { userEvent: "input.paste", scrollIntoView: true });
    if (answer && !answer.ok) tell(answer);
  }
  return [
    EditorView.clipboardInputFilter.of(plain),
    EditorView.domEventHandlers({
      paste(event, view) {
        const pasted = plain(event.clipboardData?.getData("text/plain") ?? "");
        if (!/\d/.test(pasted) || !pasted.trim().includes("\n")) return false;
        placeTable(view, pasted);
        return true;
      },
    }),
  ];
}

export const assistance = (ask, tell) => [completion(ask), hover(ask), pasting(ask, tell)];
