// Small conveniences on every page.
import { all, one } from "./shared.js";

for (const form of all("form[data-submit-on-change]")) {
  form.addEventListener("change", () => form.requestSubmit());
}

document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.closest("input, select, textarea, [contenteditable]")) {
    event.preventDefault();
    one("input[type=search]").focus();
  }
});
