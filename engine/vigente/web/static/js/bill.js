// The bill form: examples, values that change over time, and sending it.
import { all, download, one, post, show } from "./shared.js";

const form = one("#case");
const result = one("#result");
const calculation = form.elements.calculate.value;
const storageKey = `vigente.bill.${document.documentElement.lang}.${calculation}`;
let computed = null; // the form as it was for the result on show
let latestRequest = 0;

function reveal(control) {
  for (let fold = control.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

function addVersion(field) {
  const versions = all(".version", field);
  const added = versions[0].cloneNode(true);
  for (const control of all("[name]", added)) {
    const parts = control.name.split("|");
    parts[2] = versions.length;
    control.name = parts.join("|");
    control.value = "";
  }
  field.append(added);
  one(".since", added).hidden = false;
  return added;
}

function fill(values) {
  for (const [name, value] of Object.entries(values)) {
    const [role, input, version] = name.split("|");
    const field = form.elements[`from|${input}|0`]?.closest(".field");
    while (role !== "expect" && field && all(".version", field).length <= Number(version)) addVersion(field);
    const control = form.elements[name];
    if (!control) continue;
    control[control.type === "checkbox" ? "checked" : "value"] = value;
    reveal(control);
  }
}

function markFaults(names) {
  for (const control of all("[aria-invalid]", form)) control.removeAttribute("aria-invalid");
  for (const control of form.elements) {
    const isAtFault = (name) => control.name === name || (control.name.startsWith(`${name}|`) && !control.value);
    if (control.name && names.some(isAtFault)) {
      control.setAttribute("aria-invalid", "true");
      reveal(control);
    }
  }
}

async function compute() {
  const data = new FormData(form);
  const bytes = [...data.values()].reduce((sum, value) => sum + (value.size ?? 0), 0);
  one("#too-large").hidden = bytes < Number(form.dataset.mostBytes);
  if (!one("#too-large").hidden) return;
  const request = ++latestRequest;
  result.ariaBusy = "true";
  const answer = await post("/bill", data);
  if (request !== latestRequest) return;
  result.ariaBusy = "false";
  if (!answer) return;
  computed = answer.ok ? data : null;
  show(result, answer);
  markFaults(answer.fields ?? []);
  one("#result-tools").hidden = !answer.ok;
  one("#stale").hidden = true;
  result.focus({ preventScroll: true });
  const { top } = result.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) result.scrollIntoView();
}

function remember() {
  const typed = [...new FormData(form)].filter(([, value]) => typeof value === "string" && value);
  sessionStorage.setItem(storageKey, JSON.stringify(Object.fromEntries(typed)));
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  compute();
});
form.addEventListener("input", ({ target }) => {
  target.removeAttribute("aria-invalid");
  target.classList.toggle("chosen", target.files?.length > 0);
  one("#stale").hidden = false;
  remember();
});
form.addEventListener("reset", () => {
  for (const version of all(".version + .version", form)) version.remove();
  for (const chosen of all(".chosen", form)) chosen.classList.remove("chosen");
  markFaults([]);
  one("#stale").hidden = false;
  sessionStorage.removeItem(storageKey);
});
form.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add-change]")) one("input", addVersion(target.closest(".field"))).focus();
});
one("#sample")?.addEventListener("change", ({ target }) => {
  const chosen = target.value;
  if (!chosen) return;
  form.reset();
  target.value = chosen;
  fill(JSON.parse(chosen));
  remember();
  compute();
});
one("#print").addEventListener("click", () => print());
for (const button of all("[data-download]")) {
  button.addEventListener("click", async () => {
    const answer = await post("/bill?download=true", computed);
    const kind = button.dataset.download;
    if (answer?.ok) download(`${calculation}.${kind}`, answer[kind]);
    else if (answer) show(result, answer);
  });
}

fill(JSON.parse(sessionStorage.getItem(storageKey) ?? "{}"));
