export const HELP = `Usage: qpwasm FILE [options]
       qpwasm convert IN OUT [--to mps|lp|json]

Solves the quadratic program in FILE: MPS, QPS, LP, QPLIB or JSON, plain or
gzipped. A file named - is standard input or output. Ctrl-C stops the solve
and prints the best point so far.

Input and output
  --format NAME           read as mps, lp, qplib or json, whatever the content
  -o, --output FILE       write the whole result to a .json or .csv file, or
                          to - instead of the report
  --to json|csv           the format of --output, whatever its name; json for -
  --json                  print the result as JSON instead of the report
  --plot FILE.svg         draw the convergence, or the closing gap
  --show N|all            the most lines in a table of the report (10)
  --progress              print each iteration on standard error

Solver
  --method NAME           auto, interior-point, active-set, dual-active-set,
                          reflective-newton, augmented-lagrangian, or
                          branch-and-bound, which proves a global optimum
  --absolute-tolerance X  each residual must be within absolute + relative
  --relative-tolerance X  times its size; by default, about eight digits
  --time-limit SECONDS
  --iteration-limit N
  --starts N              the best of N local searches, if nonconvex
  --seed N                the seed of those searches
  --threads N             factor large sparse matrices on N threads
  --no-presolve           solve the problem as it is written
  --convexify             add to P the least multiple of its diagonal that
                          makes it semidefinite
  --set METHOD.KEY=VALUE  a method's own setting; may be repeated, as in
                          --set branch-and-bound.relative-gap=0.01

  -h, --help              print this text
  -v, --version           print the version

Exit codes: 0 solved, 2 bad input, 3 infeasible, 4 unbounded, 5 a limit,
stalled or stopped.`;
