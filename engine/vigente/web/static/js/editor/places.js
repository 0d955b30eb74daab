// The server counts characters; the browser counts UTF-16 units.

export const toServer = (doc, position) => [...doc.sliceString(0, position)].length;

export const fromServer = (doc, offset) => [...doc.toString()].slice(0, offset).join("").length;

/** Lines and columns count from 1. */
export function positionAt(doc, line, column = 1) {
  const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  return from + [...text].slice(0, column - 1).join("").length;
}

/** The smallest change that turns the document into `text`, so that the cursor and the scroll stay. */
export function changeTo(doc, text) {
  const old = doc.toString();
  let start = 0;
  let end = 0;
  const most = Math.min(old.length, text.length);
  while (start < most && old[start] === text[start]) start++;
  while (end < most - start && old.at(-1 - end) === text.at(-1 - end)) end++;
  return { from: start, to: old.length - end, insert: text.slice(start, text.length - end) };
}
