import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const NODE = ["node:*", "execa", "simple-git", "iconv-lite"];
const folders = (...names) => names.map((name) => `**/${name}/*`);
const forbid = (files, group, message) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: [{ group, message }] }] },
});

export default defineConfig(
  { ignores: ["dist/", ".cache/", "lib/*.d.*"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  { files: ["test/**"], languageOptions: { globals: globals.jest } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  forbid(["src/*/**"], folders("commands"), "Nothing imports commands/."),
  { files: ["src/commands/**"], rules: { "no-restricted-imports": "off" } },
  forbid(["src/notebook/**"], [...NODE, "../*"], "notebook/ stands alone."),
  forbid(
    ["src/formats/**", "src/sync/**"],
    [...NODE, ...folders("commands", "execute", "git", "pairing", "render", "transform", "workspace")],
    "formats/ and sync/ touch no disk, git or terminal.",
  ),
);
