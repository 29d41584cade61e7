% BaseRank for a base of literals, for clingo 5.4 and later.
%
%   clingo kb.lp base_rank.lp
%
% Takes   defeasible(X,Y).   X typically implies Y
%         classical(X,Y).    X implies Y, without exception
%         A literal is a term or its negation, such as -flies, and top is true.
% Shows   rank(m_implication(X,Y),N), with inf for the infinite rank
%         inconsistent, if no world is possible
%
% Implications between literals form a graph. Where they are consistent, they
% refute a literal just when a path leads from it to its opposite. So nothing is
% guessed: the grounder does all the work, and there is exactly one answer set.

#defined defeasible/2.
#defined classical/2.
#defined rank/2.

% Statements that come with a rank are ranked afresh.
rule(X,Y)   :- defeasible(X,Y).
rule(X,Y)   :- rank(m_implication(X,Y),N), N != inf, N != #sup.
strict(X,Y) :- classical(X,Y).
strict(X,Y) :- rank(m_implication(X,Y),(inf;#sup)).

% --- The graph

% The third implication is what makes top true.
implies(X,Y) :- rule(X,Y).
implies(X,Y) :- strict(X,Y).
implies(-top,top).

% To clingo, 0 and strings have no negation, so they are given one.
literal(X;Y) :- implies(X,Y).
negatable(X) :- literal(X), X != -X.
opposite(X,-X;-X,X) :- negatable(X).
opposite(X,(X,);(X,),X) :- literal(X), not negatable(X).

% arc(X,Y,P,Q): the implication from X to Y, or its contrapositive, leads from P to Q.
arc(X,Y,X,Y)       :- implies(X,Y).
arc(X,Y,NotY,NotX) :- implies(X,Y), opposite(X,NotX), opposite(Y,NotY).

% What each antecedent leads to, with all statements in force.
step(P,Q)  :- arc(_,_,P,Q).
leads(A,A) :- implies(A,_).
leads(A,Q) :- leads(A,P), step(P,Q).
refuted(A) :- leads(A,NotA), opposite(A,NotA).

% --- Consistency

% Statements are unsatisfiable when a literal and its opposite lead to each
% other, and every such cycle holds an antecedent. Then no rule is tolerated.
follows_opposite(A,NotA) :- refuted(A), opposite(A,NotA).
follows_opposite(A,Q)    :- follows_opposite(A,P), step(P,Q).
inconsistent             :- follows_opposite(A,A).

% --- Ranks

% remains(A,N): the rules with the antecedent A have rank N or above.
remains(A,0)   :- rule(A,_).
remains(A,1)   :- rule(A,_), refuted(A), not inconsistent.
remains(A,N+1) :- remains(A,N), exceptional(A,N), rounds(A,Most), N < Most.

% Only the rules of antecedents that A leads to can take part in refuting A. Each
% round ranks one of those antecedents at least, or else no later round does.
rounds(A,Most) :- rule(A,_), refuted(A), Most = #count{ B : leads(A,B), rule(B,_) }.
impossible(A)  :- remains(A,Most), rounds(A,Most).
impossible(A)  :- rule(A,_), inconsistent.

% in_force(P,Q,N): a statement of rank N or above leads from P to Q.
round(N)        :- remains(_,N), N > 0.
in_force(P,Q,N) :- round(N), arc(X,Y,P,Q), strict(X,Y).
in_force(P,Q,N) :- round(N), arc(-top,top,P,Q).
in_force(P,Q,N) :- round(N), arc(X,_,P,Q), impossible(X).
in_force(P,Q,N) :- round(N), arc(X,_,P,Q), remains(X,N).

% A path from A to its opposite turns somewhere: at a consequent whose opposite
% is a consequent too, or at its very end. Such pivots are few, so the paths are
% followed backwards from them. reaches(P,L,N): P leads to the pivot L.
consequent(Y) :- implies(_,Y).
pivot(L;NotL) :- consequent(L), opposite(L,NotL), consequent(NotL).
pivot(L;NotL) :- consequent(L), opposite(L,NotL), refuted(NotL).
reaches(L,L,N) :- pivot(L), round(N).
reaches(P,L,N) :- reaches(Q,L,N), in_force(P,Q,N).
exceptional(A,N) :- reaches(A,L,N), opposite(L,NotL), reaches(A,NotL,N).

ranked(X,Y,N)   :- rule(X,Y), remains(X,N), not remains(X,N+1), not impossible(X).
ranked(X,Y,inf) :- rule(X,Y), impossible(X).
ranked(X,Y,inf) :- strict(X,Y).

#show inconsistent/0.
#show rank(m_implication(X,Y),N) : ranked(X,Y,N).
