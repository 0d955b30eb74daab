// The editing page: the editor, the draft that outlives a reload, and saving.
import * as cm from "../../vendor/codemirror.js";
import { forgetDraft, keepDraft, keptDraft } from "../drafts.js";
import { download, one, post, show } from "../shared.js";
import { assistance } from "./assistance.js";
import { normLanguage } from "./language.js";
import { changeTo, positionAt } from "./places.js";
import { Review } from "./review.js";
import { openTab } from "./tabs.js";

const page = JSON.parse(one("#draft").textContent);
const kept = keptDraft(page.folder, page.key);
// A kept draft keeps the version it started from, so that a file changed since then is noticed.
const draft = { file: page.file, version: kept ? kept.version : page.version };
let { key, text: baseText, version: baseVersion } = page;
let isKept = true;

const text = () => view.state.doc.toString();
const ask = (job, extra = {}) => post(`/edit/${job}`, { text: text(), file: draft.file, ...extra });

function tell(answer) {
  show(one("#message"), answer);
}

function noteChange() {
  const isChanged = text() !== baseText;
  if (isChanged) isKept = keepDraft(page.folder, key, { ...draft, text: text() });
  else forgetDraft(page.folder, key);
  one("#unsaved").hidden = !isChanged && draft.file !== null;
  one("#saved").hidden = !one("#unsaved").hidden;
  one("#discard").disabled = !isChanged;
}

async function save({ version = draft.version, despite_errors = false } = {}) {
  const sent = text();
  const answer = await ask("save", { version, despite_errors });
  if (!answer) return;
  tell(answer);
  if (!answer.ok) return;
  forgetDraft(page.folder, key);
  Object.assign(draft, { file: answer.file, version: answer.version });
  [key, baseText, baseVersion] = [answer.key, sent, answer.version];
  history.replaceState(null, "", `?${key}`);
  one("h1").textContent = answer.file;
  noteChange();
}

async function format() {
  const { doc } = view.state;
  const answer = await ask("format");
  if (answer?.ok && view.state.doc === doc) view.dispatch({ changes: changeTo(doc, answer.text) });
  else if (answer) tell(answer);
}

function goTo(line, column) {
  const anchor = positionAt(view.state.doc, line, column);
  // A blank is selected, so that typing fills it.
  const head = view.state.sliceDoc(anchor, anchor + 1) === "?" ? anchor + 1 : anchor;
  view.dispatch({ selection: { anchor, head }, effects: cm.EditorView.scrollIntoView(anchor, { y: "center", x: "center" }) });
  view.focus();
}

const view = new cm.EditorView({
  parent: one("#editor"),
  doc: kept?.text ?? page.text,
  extensions: [
    cm.lineNumbers(),
    cm.lintGutter(),
    cm.highlightActiveLine(),
    cm.history(),
    cm.bracketMatching(),
    cm.indentUnit.of("  "),
    normLanguage,
    cm.syntaxHighlighting(cm.classHighlighter),
    assistance(ask, tell),
    cm.keymap.of([...cm.defaultKeymap, ...cm.historyKeymap, ...cm.searchKeymap, ...cm.lintKeymap]),
    cm.EditorState.phrases.of(page.phrases),
    cm.EditorView.contentAttributes.of({ "aria-label": page.label }),
    cm.EditorView.updateListener.of((update) => {
      if (!update.docChanged) return;
      actions.dismiss();
      noteChange();
      review.restart();
    }),
  ],
});
const review = new Review(view, ask);

const actions = {
  save: () => save(),
  "save-despite-errors": ({ version }) => save({ version: version || null, despite_errors: true }),
  "save-over": ({ version }) => save({ version }),
  format,
  download: () => download(draft.file?.split("/").at(-1) ?? `${text().match(/^id: *([\w-]+)/m)?.[1] ?? "draft"}.norm`, text()),
  // An ordinary change, so that it can be undone.
  discard() {
    draft.version = baseVersion;
    view.dispatch({ changes: changeTo(view.state.doc, baseText) });
    view.focus();
  },
  "all-examples": () => review.restart({ allExamples: true }),
  dismiss: () => one("#message").replaceChildren(),
  problems: () => openTab("problems"),
};

document.addEventListener("click", ({ target }) => {
  const data = target.closest("button")?.dataset ?? {};
  if (data.line) goTo(Number(data.line), Number(data.column));
  actions[data.action]?.(data);
});
document.addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key === "s") {
    event.preventDefault();
    save();
  }
});
addEventListener("beforeunload", (event) => isKept || text() === baseText || event.preventDefault());

if (kept) tell({ html: one("#restored").innerHTML });
if (page.line) goTo(page.line);
noteChange();
review.restart();
