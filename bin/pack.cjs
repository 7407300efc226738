// The bundle's one file: the length of a JSON header, the header, then each chunk's code and, for some, V8's compiled form.
const fs = require("node:fs");
const path = require("node:path");
const loader = require("./load.cjs");

const { ROOT } = loader;

/** @typedef {{ files: string, stamp: string, digest: string }} Inputs A file is a line, and is relative to the package. */

/**
 * @typedef {object} Header
 * @property {Inputs[]} groups What each group of chunks was made from.
 * @property {number} size Of all chunks together.
 * @property {Record<string, [offset: number, length: number, codeLength: number, group: number]>} chunks
 */

/** @typedef {{ name: string, bytes: Buffer, codeLength: number }} Stored With no length of code, it is deflated. */

/** @type {(inputs: string[]) => string} */
exports.digest = (inputs) => {
  const hash = require("node:crypto").createHash("sha256");
  for (const file of inputs.map((input) => path.join(ROOT, input))) {
    hash.update(fs.existsSync(file) ? fs.readFileSync(file) : "missing").update("\0");
  }
  return hash.digest("hex");
};

/** @type {(file: string, groups: { inputs: Inputs, chunks: Stored[] }[]) => void} */
exports.write = (file, groups) => {
  /** @type {Header} */
  const header = { groups: groups.map(({ inputs }) => inputs), size: 0, chunks: {} };
  const body = [];
  for (const [group, { chunks }] of groups.entries()) {
    for (const { name, bytes, codeLength } of chunks) {
      header.chunks[name] = [header.size, bytes.length, codeLength, group];
      header.size += bytes.length;
      body.push(bytes);
    }
  }
  const text = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(3);
  length.writeUIntLE(text.length, 0, 3);
  fs.writeFileSync(file, Buffer.concat([length, text, ...body]), { flush: true });
};
