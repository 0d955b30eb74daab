// Unsaved drafts, kept in the browser under the folder they belong to and the address they were opened at.

const prefix = (folder) => `vigente.draft|${folder}|`;

export function keptDraft(folder, key) {
  try {
    const draft = JSON.parse(localStorage.getItem(prefix(folder) + key));
    return typeof draft?.text === "string" ? draft : null;
  } catch {
    return null;
  }
}

/** Gives false if the browser has no room for it, or keeps nothing. */
export function keepDraft(folder, key, draft) {
  try {
    localStorage.setItem(prefix(folder) + key, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

export function forgetDraft(folder, key) {
  localStorage.removeItem(prefix(folder) + key);
}

export function keptDrafts(folder) {
  const keys = Object.keys(localStorage).filter((name) => name.startsWith(prefix(folder)));
  return keys
    .map((name) => name.slice(prefix(folder).length))
    .map((key) => ({ key, ...keptDraft(folder, key) }))
    .filter((draft) => draft.text !== undefined)
    .map((draft) => ({ ...draft, title: draft.file ?? draft.text.match(/^id: *(.+)/m)?.[1] ?? draft.key }));
}
