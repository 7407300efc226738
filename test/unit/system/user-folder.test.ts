import path from "node:path";
import { userFolder } from "../../../src/system/user-folder.ts";
import { Sandbox } from "../../support/sandbox.ts";

const homeIn = ({ root }) => ({ HOME: root, USERPROFILE: root });

test.each([
  ["linux", "cache", ".cache/nbpair"],
  ["linux", "state", ".local/state/nbpair"],
  ["darwin", "cache", "Library/Caches/nbpair"],
  ["darwin", "state", "Library/Application Support/nbpair"],
])("on %s, the %s is in ~/%s", (platform, kind, folder) => {
  const box = new Sandbox({ git: false });
  expect(userFolder(kind, homeIn(box), platform)).toBe(box.path(folder));
});

test("on macOS, the state of version 0.1 stays in use", () => {
  const box = new Sandbox({ git: false });
  box.write(".local/state/nbpair/records/one", "");
  expect(userFolder("state", homeIn(box), "darwin")).toBe(box.path(".local/state/nbpair"));
});

test("on Windows, both are in the local application data", () => {
  expect(userFolder("state", { LOCALAPPDATA: "local" }, "win32")).toBe(path.join("local", "nbpair", "state"));
});
