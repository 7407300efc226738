import { objectIn } from "../../../src/execute/protocol.ts";

test.each([
  ["a byte that is not UTF-8", '{"text": "caf\xe9 au lait"}', { text: "caf\ufffd au lait" }],
  ["half of a character", '{"text": "a\xf0\x9f"}', { text: "a\ufffd" }],
  ["an escaped lone surrogate", '{"text": "a\\udce9"}', { text: "a\udce9" }],
  ["no JSON", "{", {}],
])("a message with %s", (_, latin1, content) => {
  expect(objectIn(Buffer.from(latin1, "latin1"))).toEqual(content);
});
