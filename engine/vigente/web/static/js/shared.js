// What the pages' scripts have in common.

export const one = (selector, root = document) => root.querySelector(selector);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];

/** Posts a form or an object. Gives the answer with `ok` added, or null if the server gave none. */
export async function post(path, body) {
  const address = new URL(path, location.href);
  address.searchParams.set("lang", document.documentElement.lang);
  const content =
    body instanceof FormData ? { body } : { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  try {
    const response = await fetch(address, { method: "POST", ...content });
    const answer = { ...(await response.json()), ok: response.ok };
    one("#offline").hidden = true;
    return answer;
  } catch {
    one("#offline").hidden = false;
    return null;
  }
}

/** `html` is made by the server's templates, which escape all that comes from files and users. */
export function show(place, { html, problems = [] }) {
  if (html !== undefined) {
    place.innerHTML = html;
    return;
  }
  const notice = (problem) =>
    Object.assign(document.createElement("p"), {
      className: "notice bad",
      textContent: [problem.message, problem.hint].filter(Boolean).join(": "),
    });
  place.replaceChildren(...problems.map(notice));
}

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
