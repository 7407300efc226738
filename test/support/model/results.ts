// What must hold of outputs after each run of nbpair. A cell is { id, type, source, printed, count }.
import assert from "node:assert/strict";

const codeOf = ({ source }) => source.replaceAll(" ", "");
const codeCells = (cells) => cells.filter(({ type }) => type === "code");
const only = (cells, isIt) => (cells.filter(isIt).length === 1 ? cells.find(isIt) : undefined);

/** Each code cell by all the code down to it. */
function byPlace(cells) {
  let code = "";
  return new Map(codeCells(cells).map((cell) => [(code += `${codeOf(cell)}\n%%\n`), cell]));
}

export class Results {
  /** Each output with the code under which a kernel, an editor or git has left it counted. */
  #counted = new Set();
  /** What stood at each place when nbpair last took the place away, and under each code. */
  #atPlace = new Map();
  #underCode = new Map();
  returned = 0;

  beforeRun(cells) {
    for (const cell of codeCells(cells)) if (cell.count) this.#counted.add(`${cell.printed} ${codeOf(cell)}`);
  }

  /** `untouched` are the sources of the cells that nobody has edited. */
  afterRun(before, after, untouched) {
    for (const cell of codeCells(after).filter(({ count }) => count)) {
      assert.ok(
        this.#counted.has(`${cell.printed} ${codeOf(cell)}`),
        `${cell.printed} passes for a result of ${cell.source}`,
      );
    }
    const [old, now] = [byPlace(before), byPlace(after)];
    for (const [place, cell] of now) {
      const isOnce = !!only(codeCells(after), (each) => codeOf(each) === codeOf(cell));
      const isNewCode = !codeCells(before).some((each) => codeOf(each) === codeOf(cell));
      const kept = old.has(place) ? undefined : this.#atPlace.get(place);
      // A second copy takes nothing from a cell that is still there.
      const isCopy = !isNewCode && kept?.id !== cell.id && after.some(({ id }) => id === kept?.id) && !cell.printed;
      const due = isCopy ? undefined : kept;
      // A result that is still in view under another copy of the code is not shown twice.
      const isInView = due && after.some((each) => each.printed === due.printed && codeOf(each) === codeOf(cell));
      if (due && isOnce) {
        assert.deepEqual(
          [cell.printed, cell.count],
          [due.printed, due.count],
          `the result of ${cell.source} is not back`,
        );
        this.returned++;
      } else if (due) assert.ok(isInView, `the result of ${cell.source} is nowhere`);
      else if (isOnce && isNewCode && this.#underCode.has(codeOf(cell))) {
        assert.ok(cell.printed, `${cell.source} is back without its outputs`);
        this.returned++;
      } else if (isOnce && untouched.includes(cell.source)) this.#requireUnchanged(cell, before, old.has(place));
    }
    for (const [place, cell] of [...old].filter(([each]) => !now.has(each))) {
      if (cell.count) this.#atPlace.set(place, cell);
      else this.#atPlace.delete(place);
      if (cell.count) this.#underCode.set(codeOf(cell), cell);
      else if (!cell.printed) this.#underCode.delete(codeOf(cell));
    }
  }

  /** At a new place it may get what it once had there, which this model does not follow for uncounted cells. */
  #requireUnchanged(cell, before, isAtSamePlace) {
    const earlier = only(before, ({ source }) => source === cell.source);
    if (!earlier || (!isAtSamePlace && cell.printed && this.#underCode.has(codeOf(cell)))) return;
    assert.equal(cell.printed, earlier.printed, `the outputs of ${cell.source} changed`);
  }
}
