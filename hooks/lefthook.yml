pre-commit:
  commands:
    nbpair:
      run: node_modules/.bin/nbpair hook
post-checkout:
  commands:
    nbpair:
      run: node_modules/.bin/nbpair sync --after-git {0} || true
post-merge:
  commands:
    nbpair:
      run: node_modules/.bin/nbpair sync --after-git {0} || true
post-rewrite:
  commands:
    nbpair:
      run: node_modules/.bin/nbpair sync --after-git {0} || true
