price(tea, 2).  price(coffee, 3.5).  price(cake, 6).
money(5).

affordable(X) :- price(X, P) & money(M) & P <= M.

!shop.

@buy   +!shop : affordable(X) <- ?price(X, P); ?money(M); -+money(M - P); +bought(X).
@leave +!shop <- +~bought(anything).

+bought(X) : X \== tea <- +awake.
