packages:
  - apps/*
  - packages/*
  - migrations
  - bench
  - test
onlyBuiltDependencies:
  - better-sqlite3
  - esbuild
engineStrict: true
overrides:
  # Later versions need a later Node.
  light-my-request>cookie: ^1
