import { patiently } from "../../../src/system/patience.ts";

function failing(code, times) {
  const act = () => {
    if (++act.calls <= times) throw Object.assign(new Error(code), { code });
    return "done";
  };
  act.calls = 0;
  return act;
}

test.each(["EPERM", "EBUSY", "EACCES"])("%s is waited out", (code) => {
  expect(patiently(failing(code, 3))).toBe("done");
});

test("a file that stays held gives its error in the end", () => {
  expect(() => patiently(failing("EBUSY", Infinity), 20)).toThrow("EBUSY");
});

test("another error is not tried again", () => {
  const act = failing("ENOENT", 1);
  expect(() => patiently(act)).toThrow("ENOENT");
  expect(act.calls).toBe(1);
});
