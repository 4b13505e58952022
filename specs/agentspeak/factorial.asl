// A subgoal returns a value, since heads unify.

!main.

+!main <- !factorial(5, F); +result(F); .print("5! = ", F).

+!factorial(0, 1).
+!factorial(N, F) : N > 0 <- !factorial(N - 1, G); F = N * G.
