// Offers the unsaved drafts, which only the browser has, beside the saved files, and sends a case of the user's own.
import { keptDrafts } from "./drafts.js";
import { one, post, show } from "./shared.js";

const form = one("#drafts");
const unsaved = new Map(keptDrafts(form.dataset.folder).map((draft) => [new Option(draft.title), draft]));
one("#unsaved").append(...unsaved.keys());
one("#unsaved").hidden = unsaved.size === 0;

async function compare(path, body) {
  const place = one("#comparison");
  place.ariaBusy = "true";
  const answer = await post(path, body);
  place.ariaBusy = "false";
  if (answer) show(place, answer);
}

for (const sides of [one("#dates"), form]) {
  sides.addEventListener("submit", (event) => {
    const draft = sides === form && unsaved.get(form.elements.file.selectedOptions[0]);
    const hasCase = one("#own").elements.case.files.length > 0;
    if (!draft && !hasCase) return;
    event.preventDefault();
    if (!hasCase) return compare("/edit/comparison", { text: draft.text, file: draft.file });
    const body = new FormData(one("#own"));
    if (draft) body.set("draft", draft.text);
    const query = draft ? { file: draft.file ?? "" } : new FormData(sides);
    return compare(`/compare?${new URLSearchParams(query)}`, body);
  });
}
