// Run here: npm install && npm run build
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const target = "../../engine/vigente/web/static/vendor";
const { metafile } = await build({
  entryPoints: ["entry.js"],
  outfile: `${target}/codemirror.js`,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2020",
  metafile: true,
  banner: { js: "/* CodeMirror 6, built by scripts/codemirror. Licences: codemirror.LICENSE.txt */" },
});

const folders = Object.keys(metafile.inputs).flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
const notices = [...new Set(folders)].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  return `${name} ${version}\n\n${readFileSync(`${folder}/LICENSE`, "utf8").trim()}\n`;
});
writeFileSync(`${target}/codemirror.LICENSE.txt`, notices.join(`\n${"-".repeat(78)}\n\n`));
