% Keeps the worlds of the asked antecedent that no rival beats. A closure's program
% tells, by deriving `unbeaten`, when a rival world is no better than the world of `holds`.
%
% "For every rival" is said by saturation: a rival that fails becomes all rivals at once,
% and that is a minimal model only if each one fails. Nothing here may use `not` on
% the rival, so its formulas are evaluated both ways.

:- question(asked,A,_), not holds(A).
broken(R) :- rank(R,_), defeasible(R,A,B), holds(A), not holds(B).

true(F) ; false(F) :- atom(F).

true(F)  :- negation(F,G), false(G).
false(F) :- negation(F,G), true(G).
true(F)  :- conjunction(F), true(G) : operand(F,G).
false(F) :- conjunction(F), operand(F,G), false(G).
true(F)  :- disjunction(F), operand(F,G), true(G).
false(F) :- disjunction(F), false(G) : operand(F,G).
true(F)  :- equivalence(F,G,H), true(G), true(H).
true(F)  :- equivalence(F,G,H), false(G), false(H).
false(F) :- equivalence(F,G,H), true(G), false(H).
false(F) :- equivalence(F,G,H), false(G), true(H).
true(F)  :- at_most_one(F), member(F,N,_), not member(F,N+1,_), #count { I : member(F,I,G), false(G) } >= N-1.
false(F) :- at_most_one(F), #count { I : member(F,I,G), true(G) } >= 2.

rival_breaks(R) :- defeasible(R,A,B), true(A), false(B).

% On a rule, the rival may do worse than the world, or at least no better.
loss(R)    :- rank(R,_), rival_breaks(R), not broken(R).
no_gain(R) :- rank(R,_), rival_breaks(R).
no_gain(R) :- rank(R,_), not broken(R).

% A rival must be a possible world of the antecedent.
unbeaten :- classical(F), false(F).
unbeaten :- rival_breaks(R), not ranked(R).
unbeaten :- question(asked,A,_), false(A).

true(F)  :- unbeaten, atom(F).
false(F) :- unbeaten, atom(F).
:- not unbeaten.

% With --heuristic=Domain, the worlds that are hardest to beat are tried first.
#heuristic broken(R) : rank(R,N). [N+2,false]
