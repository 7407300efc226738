/** Runs pdflatex on `name`.tex in a sandbox, and gives its first errors and the number of images that it placed. */
export function typeset(box, name) {
  const env = { max_print_line: "1000" };
  const { stdout } = box.spawn(["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", `${name}.tex`], { env });
  return {
    errors: stdout.match(/^!.*(\n.*){0,8}/gm)?.slice(0, 5) ?? [],
    isPdf: box.exists(`${name}.pdf`),
    images: stdout.match(/<\.\/\w+\//g)?.length ?? 0,
    log: stdout,
  };
}
