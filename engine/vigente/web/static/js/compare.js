// Offers the unsaved drafts, which only the browser has, beside the saved files.
import { keptDrafts } from "./drafts.js";
import { one, post, show } from "./shared.js";

const form = one("#drafts");
const unsaved = new Map(keptDrafts(form.dataset.folder).map((draft) => [new Option(draft.title), draft]));
one("#unsaved").append(...unsaved.keys());
one("#unsaved").hidden = unsaved.size === 0;

form.addEventListener("submit", async (event) => {
  const draft = unsaved.get(form.elements.file.selectedOptions[0]);
  if (!draft) return;
  event.preventDefault();
  const place = one("#comparison");
  place.ariaBusy = "true";
  const answer = await post("/edit/comparison", { text: draft.text, file: draft.file });
  place.ariaBusy = "false";
  if (answer) show(place, answer);
});
