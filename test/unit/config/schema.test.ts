import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { parse } from "smol-toml";
import { Configs } from "../../../src/config/config.ts";
import { configSchema } from "../../../src/config/schema.ts";
import { PROJECT, Sandbox } from "../../support/sandbox.ts";

const read = (...names) => fs.readFileSync(path.join(PROJECT, ...names), "utf8");
const published = JSON.parse(read("nbpair.schema.json"));
const validate = new Ajv().compile(published);
const plain = (toml) => JSON.parse(JSON.stringify(parse(toml)));

function load(toml) {
  const box = new Sandbox({ git: false });
  box.write("nbpair.toml", toml);
  return new Configs({ JUPYTEXT_CEILING_DIRECTORIES: box.root }).for(box.root);
}

const examples = fs
  .readdirSync(path.join(PROJECT, "examples"), { recursive: true })
  .filter((file) => /(nbpair|jupytext)\.toml$/.test(file))
  .map((file) => [`examples/${file}`, read("examples", file)]);
const manual = read("docs", "configuration.md");
const samples = [...manual.matchAll(/^```toml\n([^`]*)```/gm)].map(([, toml], i) => [`sample ${i + 1}`, toml]);

test("nbpair.schema.json is current (npm run schema writes it)", () => {
  expect(published).toEqual(configSchema());
});

test.each([...examples, ...samples])("the schema and nbpair both accept %s", async (_, toml) => {
  validate(plain(toml));
  expect(validate.errors).toBeNull();
  expect((await load(toml)).files).toHaveLength(1);
});

test.each([
  'stratgy = "text"',
  'strategy = "newest"',
  'pipe = "black"',
  "formats = 1",
  "run = { jobs = 0 }",
  "guards = { errors = true }",
  "[[overrides]]\nfmt = true",
])("the schema and nbpair both refuse %j", async (toml) => {
  expect(validate(plain(toml))).toBe(false);
  await expect(load(toml)).rejects.toMatchObject({ name: "Problem" });
});

test("the manual names every top-level key", () => {
  expect(Object.keys(published.properties).filter((key) => !manual.includes(`\`${key}\``))).toEqual([]);
});
