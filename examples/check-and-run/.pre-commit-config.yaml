repos:
  - repo: NBPAIR_REPO # the git URL or path of nbpair
    rev: NBPAIR_REV # a tag or commit
    hooks:
      - id: nbpair-check
      - id: nbpair-run
