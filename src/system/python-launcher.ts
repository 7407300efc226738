const { NBPAIR_PYTHON_SCRIPTS } = process.env;
// A kernel or a pipe may start another nbpair, of which it would not be true.
delete process.env.NBPAIR_PYTHON_SCRIPTS;

/** If the Python package's command started this run: its folder, which holds the environment's other programs too. */
export const PYTHON_SCRIPTS: string | undefined = NBPAIR_PYTHON_SCRIPTS;
