// Small conveniences on every page.
import { all, one } from "./shared.js";

for (const form of all("form[data-submit-on-change]")) {
  // Going through a list with the keys changes it at every step: wait for Enter, or for the focus to leave.
  let isStepping = false;
  let isPending = false;
  form.addEventListener("keydown", ({ key }) => {
    isStepping = key !== "Enter";
    if (!isStepping && isPending) form.requestSubmit();
  });
  form.addEventListener("keyup", () => (isStepping = false));
  form.addEventListener("change", () => (isStepping ? (isPending = true) : form.requestSubmit()));
  form.addEventListener("focusout", () => isPending && form.requestSubmit());
}

document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.closest("input, select, textarea, [contenteditable]")) {
    event.preventDefault();
    one("input[type=search]").focus();
  }
});
