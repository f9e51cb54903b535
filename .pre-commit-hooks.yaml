- id: di-cycles
  name: di-cycles
  description: Refuses a commit with a dependency-injection cycle that the container cannot start.
  language: node
  entry: di-cycles check --staged
  # A cycle belongs to the whole program, and pre-commit leaves deleted files out of its list.
  # So the command asks git what is staged, and passes if the check reads none of that.
  pass_filenames: false
  always_run: true
