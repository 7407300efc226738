format: jb-book
root: index
parts:
  - caption: The tide
    chapters:
      - file: theory
      - file: harbour
  - caption: Back matter
    chapters:
      - file: sources
