repos:
  - repo: NBPAIR_REPO # the git URL or path of nbpair
    rev: NBPAIR_REV # a tag or commit
    hooks:
      # nbpair.toml turns formatting and stripping on, so one pass does it all.
      # Without that file, the ids nbpair-fmt and nbpair-strip each turn on one of them.
      - id: nbpair
