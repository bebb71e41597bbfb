// Runs ruff's linter and formatter on the given files. With --format it rewrites them.
const fs = require("node:fs");
const { PositionEncoding, Workspace } = require("@astral-sh/ruff-wasm-nodejs");
const { parse } = require("smol-toml");

const settings = parse(fs.readFileSync(`${__dirname}/ruff.toml`, "utf8"));
const ruff = new Workspace(settings, PositionEncoding.Utf16);
const words = process.argv.slice(2);

function complain(message) {
  console.error(message);
  process.exitCode = 1;
}

for (const file of words.filter((word) => word !== "--format")) {
  const source = fs.readFileSync(file, "utf8");
  const formatted = ruff.format(source);
  if (words.includes("--format")) {
    fs.writeFileSync(file, formatted);
  } else if (formatted !== source) {
    complain(`${file}: not formatted; run bench/check --format`);
  }
  for (const { start_location, code, message } of ruff.check(formatted)) {
    complain(`${file}:${start_location.row}: ${code} ${message}`);
  }
}
