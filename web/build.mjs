// Bundles the front end into the server's static folder, which is flat, and copies the print fonts.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const outdir = "../server/replate_server/static";
const printFonts = "../engine/replate/_typeset/fonts";

/** The screen's faces again as TrueType, since Typst reads no WOFF2. */
const PRINT_FACES = {
  inter: ["400Regular", "600SemiBold"],
  "playfair-display": ["800ExtraBold"],
  "source-serif-4": ["400Regular", "400Regular_Italic", "700Bold"],
};

/** Every supported browser reads WOFF2, so the older copy of each font stays out of the wheel. */
const woff2Only = {
  name: "woff2-only",
  setup(bundler) {
    bundler.onLoad({ filter: /@fontsource.*\.css$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll(/, url\([^)]*\.woff\) format\('woff'\)/g, ""),
      loader: "css",
    }));
  },
};

/** The licence of each package that has a file among `inputs`. */
function notices(inputs) {
  const folders = inputs.map((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0]);
  const texts = [...new Set(folders.filter(Boolean))].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file`);
    return `${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, "utf8").trim()}\n`;
  });
  return ["Replate's front end bundles these packages.\n", ...texts].join(`\n${"-".repeat(72)}\n`);
}

for (const [family, faces] of Object.entries(PRINT_FACES)) {
  const folder = `node_modules/@expo-google-fonts/${family}`;
  cpSync(`${folder}/LICENSE_FONT`, `${printFonts}/${family}-licence.txt`);
  for (const face of faces) {
    const file = readdirSync(`${folder}/${face}`).find((name) => name.endsWith(".ttf"));
    cpSync(`${folder}/${face}/${file}`, `${printFonts}/${file}`);
  }
}

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { app: "src/main.tsx" },
  outdir,
  bundle: true,
  minify: true,
  metafile: true,
  target: ["chrome111", "firefox121", "safari16.4"], // as start-failure.js tells people
  legalComments: "none",
  loader: { ".woff2": "file" },
  assetNames: "[name]",
  plugins: [woff2Only],
});
writeFileSync(`${outdir}/notices.txt`, notices(Object.keys(metafile.inputs)));
for (const file of ["icon.svg", "start-failure.js"]) cpSync(file, `${outdir}/${file}`);
// Last, because make takes this file to mean that the bundle is whole.
writeFileSync(`${outdir}/index.html`, readFileSync("index.html"));
