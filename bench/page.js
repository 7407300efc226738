// Rewrites the figures in docs/performance.md, and its chart.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import * as prettier from "prettier";
import { chart } from "./chart.js";
import { duration } from "./rows.js";

const FIGURES = /(?<=<!-- figures -->\n)[^]*(?=<!-- \/figures -->)/;

const line = (cells) => `| ${cells.join(" | ")} |\n`;

function table({ title, columns, rows }) {
  const body = rows.map(({ cells }) => line(cells)).join("");
  return `### ${title}\n\n${line(columns)}${line(columns.map(() => "---"))}${body}`;
}

function machine(nodeStart) {
  const version = (program) => /\d+(?:\.\d+)+/.exec(execFileSync(program, ["--version"], { encoding: "utf8" }))[0];
  const memory = `${(os.totalmem() / 2 ** 30).toFixed(0)} GiB of memory`;
  return (
    `Measured on ${os.availableParallelism()} cores (${os.cpus()[0]?.model.trim()}) with ${memory}: ` +
    `${os.type()} ${os.machine()}, Node ${process.versions.node}, git ${version("git")}, Python ${version("python")}.\n` +
    `A bare Node start took ${duration(nodeStart)}.\n`
  );
}

export async function writePage(file, groups, { nodeStart }) {
  const image = "performance.svg";
  const parts = [machine(nodeStart), `![Speed-ups from the tables below](${image})\n`, ...groups.map(table)];
  const old = fs.readFileSync(file, "utf8");
  if (!FIGURES.test(old)) throw new Error(`${file} lacks the comments between which the figures stand`);
  const page = old.replace(FIGURES, () => `\n${parts.join("\n")}\n`);
  fs.writeFileSync(file, await prettier.format(page, { ...(await prettier.resolveConfig(file)), filepath: file }));
  const bars = groups.flatMap(({ rows }) => rows.flatMap(({ bar }) => bar ?? []));
  fs.writeFileSync(path.join(path.dirname(file), image), chart(bars));
}
