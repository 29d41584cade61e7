% Rational Closure for a base of literals. It works on the ranks of base_rank.lp.
%
%   clingo kb.lp base_rank.lp rational_closure.lp
%
% Takes   query(X,Y).   does X typically imply Y?
%         query(Y).     the same as query(top,Y)
% Shows   entailed(true) or entailed(false), for a single query
%         entailed(X,Y,true) or entailed(X,Y,false), for each of several

#defined query/1.
#defined query/2.

asked(X,Y)   :- query(X,Y).
asked(top,Y) :- query(Y).

% A query's literals need their opposites too.
literal(X;Y) :- asked(X,Y).

% kept(P,Q,N): a statement of rank N or above leads from P to Q. To clingo, inf is above every number.
level(N)         :- asked(_,_), ranked(_,_,N).
level(inf)       :- asked(_,_).
kept(P,Q,N)      :- level(N), ranked(X,Y,Rank), Rank >= N, arc(X,Y,P,Q).
kept(-top,top,N) :- level(N).

% forces(P,Q,N): those statements classically entail P -> Q by a path.
start(X;NotY)  :- asked(X,Y), opposite(Y,NotY).
forces(P,P,N)  :- start(P), level(N).
forces(P,R,N)  :- forces(P,Q,N), kept(Q,R,N).
excluded(P,N)  :- forces(P,NotP,N), opposite(P,NotP).

% What holds at some level where X is possible also holds at the lowest such
% level, which is the rank of X, as that keeps more statements.
holds(X,Y) :- asked(X,Y), forces(X,Y,N), not excluded(X,N).
holds(X,Y) :- asked(X,Y), opposite(Y,NotY), excluded(NotY,N), not excluded(X,N).

% Anything holds, vacuously, of what is impossible.
holds(X,Y) :- asked(X,Y), excluded(X,inf).
holds(X,Y) :- asked(X,Y), inconsistent.

% Without base_rank.lp there are no opposites, and so no answer rather than a wrong one.
answer(X,Y,true)  :- asked(X,Y), opposite(X,_), holds(X,Y).
answer(X,Y,false) :- asked(X,Y), opposite(X,_), not holds(X,Y).
several :- #count{ X,Y : asked(X,Y) } > 1.

#show.
#show entailed(Answer)     : answer(_,_,Answer), not several.
#show entailed(X,Y,Answer) : answer(X,Y,Answer), several.
#show missing("base_rank.lp") : not opposite(top,-top).
