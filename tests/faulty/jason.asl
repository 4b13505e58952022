{ include("common.asl") }.
seen[source(self)].
+!a <- if (p) { b; c } else { d }.
+!b <- .send(bob, tell, hi).
-!b <- true.
+!c <- !!b.
@one[atomic] +!d.
+!e <- X = math.abs(3).
+?f(X) <- X = 1.
^!b[state(S)] <- true.
+!g(G) <- !G.
+!h <- X = 7 % 2.
+!i <- a |&| b.
+!j <- for (p(X)) { a }.
+!k <- while (p) { a }.
+!l : .member(X, [1]).
+!m <- ++p.
+!n <- p(X) =.. L.
+!o <- ns::p.
+!p <: done <- a.
+!q <- +p(a & b).
+!r <- a
+!s <- .print("no end).
@two +!t. @two +!u.
half(1 / 0).
