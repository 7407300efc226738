# pre-commit passes no deleted files, so the sync hooks always run and read deletions from the index.
- id: nbpair
  name: nbpair
  description: Keep notebooks and their text twins in step.
  entry: nbpair hook
  language: node
  require_serial: true
  always_run: true

- id: nbpair-all
  name: nbpair (all pairs)
  description: Keep every pair in step on every commit, for notebooks that git ignores.
  entry: nbpair hook --all
  language: node
  require_serial: true
  always_run: true
  pass_filenames: false

- id: nbpair-follow
  name: nbpair (follow git)
  description: Let git-ignored notebooks follow a switch, a pull and a rebase.
  entry: nbpair sync --after-git
  language: node
  stages: [post-checkout, post-merge, post-rewrite]
  always_run: true
  pass_filenames: false
  verbose: true

- id: nbpair-check
  name: nbpair check
  description: Fail if any pair is out of step, and write nothing.
  entry: nbpair check
  language: node
  require_serial: true
  always_run: true
  pass_filenames: false

- id: nbpair-fmt
  name: nbpair fmt
  description: Keep pairs in step, and format the cells of notebooks, paired or not.
  entry: nbpair hook --fmt
  language: node
  require_serial: true
  always_run: true

- id: nbpair-strip
  name: nbpair strip
  description: Keep pairs in step, and remove outputs and noisy metadata from notebooks, paired or not.
  entry: nbpair hook --strip
  language: node
  require_serial: true
  always_run: true

- id: nbpair-run
  name: nbpair run
  description: Execute notebooks whose code changed, and fail if a cell does.
  entry: nbpair run --mode cache
  language: node
  require_serial: true
  files: (?i)\.ipynb$
