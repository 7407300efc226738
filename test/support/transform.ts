// `transform` on a notebook that stands in a scratch folder.
import { writeIpynb } from "../../src/notebook/write-ipynb.ts";
import { transform } from "../../src/transform/transform.ts";
import { code, ipynb, parsed } from "./notebooks.ts";

/** A string among `cells` is the source of a code cell. */
export async function transformed(box, cells, settings, { metadata = {}, file = "nb.ipynb", ...subject } = {}) {
  const given = parsed(
    ipynb(
      cells.map((cell) => (typeof cell === "string" ? code(cell) : cell)),
      { metadata },
    ),
  );
  process.env.XDG_CACHE_HOME = box.env.XDG_CACHE_HOME;
  const result = await transform(given, { file: box.path(file), formatOptions: {}, ...subject }, settings);
  return {
    ...result,
    isUnchanged: result.notebook === given,
    sources: result.notebook.cells.map(({ source }) => source),
    json: JSON.parse(Buffer.from(writeIpynb(result.notebook)).toString()),
  };
}

/** Cells in IPython's own syntax, and what a formatter must make of them. */
export const MAGICS = [
  ["%matplotlib inline\nx=1", "%matplotlib inline\nx = 1"],
  ["x=1\n%time  y=f( x )\nz=2", "x = 1\n%time  y=f( x )\nz = 2"],
  ["x=1\n!ls  -l 'it\nz=2", "x = 1\n!ls  -l 'it\nz = 2"],
  ["a,b = !echo  1", "a, b = !echo  1"],
  ["obj.x=%env  HOME", "obj.x = %env  HOME"],
  ["x=1\nlen?\n??len\nnp.*load*?", "x = 1\nlen?\n??len\nnp.*load*?"],
  ["x=1\n!pip install \\\n   numpy  scipy\ny=2", "x = 1\n!pip install \\\n   numpy  scipy\ny = 2"],
  ["if ok :\n  !make  all\nelse :\n  %cd ..", "if ok:\n    !make  all\nelse:\n    %cd .."],
  ["for f in g :\n  files = !ls {f}", "for f in g:\n    files = !ls {f}"],
  ["%%time\nx=[1,2]", "%%time\nx = [1, 2]"],
  ["%%capture  out\n%pwd\nx=[1,2]", "%%capture  out\n%pwd\nx = [1, 2]"],
  ["%%bash\nx=1\necho  $x", "%%bash\nx=1\necho  $x"],
  ["%%unheard_of\nx=1", "%%unheard_of\nx=1"],
  ["%sh\nDEPTH=1", "%sh\nDEPTH=1"],
  ["%sql\nselect * from t", "%sql\nselect * from t"],
  ["%sql select 1\nx=1", "%sql select 1\nx = 1"],
  ["ls -la", "ls -la"],
  ["plot( x );", "plot(x);"],
  ["plot( x ) ; # quiet", "plot(x);  # quiet"],
  ["x=(a\n% b\n!= c)", "x = a % b != c"],
  ['s="""\n%not magic\n!nor this\n"""', 's = """\n%not magic\n!nor this\n"""'],
  ["__nbpair_0__=0\n%pwd", "__nbpair_0__ = 0\n%pwd"],
];
