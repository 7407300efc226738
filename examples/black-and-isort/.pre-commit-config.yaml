repos:
  - repo: NBPAIR_REPO # the git URL or path of nbpair
    rev: NBPAIR_REV # a tag or commit
    hooks:
      - id: nbpair
        # These are Jupytext's flags. black and isort come from PATH or the project's virtual environment.
        args:
          - --update-metadata
          - '{"jupytext":{"notebook_metadata_filter":"all", "cell_metadata_filter":"-all"}, "accelerator":"GPU"}'
          - --set-formats
          - nb_python//py:percent,colabs//ipynb
          - --pipe
          - black
          - --pipe
          - 'isort - --treat-comment-as-code "# %%"'
          - --pipe-fmt
          - py:percent
          - --sync
        files: ^(colabs|nb_python)/
