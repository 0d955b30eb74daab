// Highlighting of rule files. It only colours: the server decides what is right.
import { StreamLanguage } from "../../vendor/codemirror.js";

const HEADING = /^(?:article|section|annex|convention|(?:additional|transitional|repealing|final) +provision)\b[^"#]*/;
const STATEMENT =
  /^(?:input|parameter|table|rule|line|requirement|notice|calculation|set|replace|override|repeal|prolong|list|extend|example)\b/;
const CLAUSE =
  /^(?:note|source|secondary|open|unverified|prose|when|default|at least|at most|at|series of|period|time zone|round lines to|check|add|show|group|calculate|known on|given|expect|refused)\b/;
const KEYWORD =
  /^(?:if|then|else|and|or|not|in|for|each|stretch|of|on|during|from|to|until|among top|by|while in force|with|amends|unknown|yes|no)(?![\p{L}\d_])/u;
const UNIT = /^ ?(?:[€$£%]|[kMG]?(?:Wh?|V|var|VAr)h?\b)(?:(?:[/·]| y )\(?[\p{L}€·]+\)?)*/u;

function headerToken(stream, state) {
  if (stream.sol() && stream.match(/^---\s*$/)) {
    state.fences += 1;
    return "punctuation";
  }
  if (stream.sol() && stream.match(/^\w+(?=:)/)) return "propertyName";
  if (stream.match(/^(?:^|\s)#.*/)) return "comment";
  stream.match(/^\S+/) || stream.next();
  return null;
}

function stringToken(stream, state) {
  state.inString = !stream.skipTo('"');
  if (state.inString) stream.skipToEnd();
  else stream.next();
  return "string";
}

function bodyToken(stream, state) {
  if (stream.sol() && stream.match(HEADING)) {
    state.inString = false;
    return "heading";
  }
  if (state.inString) return stringToken(stream, state);
  if (stream.eatSpace()) return null;
  const isFirst = stream.string.slice(0, stream.pos).trim() === "";
  if (stream.eat('"')) return stringToken(stream, state);
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^[|–]/)) return "punctuation";
  if (isFirst && (stream.match(STATEMENT) || stream.match(CLAUSE))) return "keyword";
  if (stream.match(KEYWORD)) return "keyword";
  if (stream.match(/^\d[\d.,]*[A-Z]+\b/)) return null;
  if (stream.match(/^\d{4}-\d\d-\d\d/) || stream.match(/^\d+(?:[.,]\d+)*/)) return "number";
  if (stream.match(UNIT)) return "typeName";
  stream.match(/^[\p{L}_][\p{L}\d_]*/u) || stream.next();
  return null;
}

export const normLanguage = StreamLanguage.define({
  startState: () => ({ fences: 0, inString: false }),
  token: (stream, state) => (state.fences < 2 ? headerToken : bodyToken)(stream, state),
  languageData: { commentTokens: { line: "#" } },
});
