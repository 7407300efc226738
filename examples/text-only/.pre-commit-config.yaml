default_install_hook_types: [pre-commit, post-checkout, post-merge, post-rewrite]
default_stages: [pre-commit]
repos:
  - repo: NBPAIR_REPO # the git URL or path of nbpair
    rev: NBPAIR_REV # a tag or commit
    hooks:
      - id: nbpair-all
      - id: nbpair-follow
