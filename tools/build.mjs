// Each file in static/pages becomes one script, and one style sheet, in the bundle.
import { copyFileSync, readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";

const outdir = "webui/bundle";
rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: readdirSync("static/pages").map((name) => `static/pages/${name}`),
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  target: ["es2022", "safari16"],
  minify: true,
  loader: { ".woff2": "file" },
  logLevel: "warning",
});
copyFileSync("static/icon.svg", `${outdir}/icon.svg`);
