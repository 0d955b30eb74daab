// Lists the unsaved drafts, which only the browser has.
import { forgetDraft, keptDrafts } from "./drafts.js";
import { one } from "./shared.js";

const section = one("#unsaved");
const { folder } = section.dataset;

for (const draft of keptDrafts(folder)) {
  const row = one("template", section).content.firstElementChild.cloneNode(true);
  Object.assign(one("a", row), { textContent: draft.title, href: `/edit/draft?${draft.key}` });
  one("button", row).addEventListener("click", ({ target }) => {
    if (!confirm(target.dataset.question)) return;
    forgetDraft(folder, draft.key);
    row.remove();
  });
  one("ul", section).append(row);
  section.hidden = false;
}
