pre-commit:
  commands:
    nbpair:
      run: node_modules/.bin/nbpair hook
post-checkout:
  commands:
    nbpair:
      run: test {3} != 1 || node_modules/.bin/nbpair sync --since {1} || true
      skip: rebase
post-merge:
  commands:
    nbpair:
      run: node_modules/.bin/nbpair sync --since ORIG_HEAD || true
